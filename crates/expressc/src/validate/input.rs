//! Reads a file or standard input, and unpacks gzip and zip. The first bytes tell which it is, not the name.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;
use std::time::{Duration, Instant};

use expressc_runtime::__private::internal::{Store, read_from};
use expressc_runtime::ReadOptions;
use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::folder;
use crate::outcome::Failure;

pub struct Reader {
    pub options: ReadOptions,
    pub max_unpacked_mb: u64,
}

/// One exchange file, or why it could not be read.
pub struct Document {
    pub name: String,
    pub store: Result<Store, String>,
    pub time: Duration,
    /// Whether its archive holds further files.
    pub has_sequel: bool,
}

type Visit<'v> = &'v mut dyn FnMut(Document) -> Result<(), Failure>;

trait Archive: Read + Seek {}

impl<T: Read + Seek> Archive for T {}

enum Opened {
    Plain(Box<dyn Read>),
    Gzip(Box<dyn Read>),
    /// With the positions and names of the members to read.
    Zip(ZipArchive<Box<dyn Archive>>, Vec<(usize, String)>),
}

impl Reader {
    /// Fails only if `visit` does.
    pub fn for_each_document(&self, path: &Path, visit: Visit<'_>) -> Result<(), Failure> {
        let (name, start, mut room) = (path.display().to_string(), Instant::now(), self.room());
        let store = match self.open(path) {
            Ok(Opened::Plain(input)) => self.read(input),
            Ok(Opened::Gzip(input)) => {
                self.read(self.limited(MultiGzDecoder::new(input), &mut room))
            }
            Ok(Opened::Zip(archive, members)) => {
                return self.for_each_member(&name, archive, &members, visit);
            }
            Err(error) => Err(format!("cannot read it: {error}")),
        };
        visit(Document {
            name,
            store,
            time: start.elapsed(),
            has_sequel: false,
        })
    }

    fn for_each_member(
        &self,
        name: &str,
        mut archive: ZipArchive<Box<dyn Archive>>,
        members: &[(usize, String)],
        visit: Visit<'_>,
    ) -> Result<(), Failure> {
        let mut room = self.room();
        for (position, (index, member)) in members.iter().enumerate() {
            let start = Instant::now();
            let store = match archive.by_index(*index) {
                Ok(input) => self.read(self.limited(input, &mut room)),
                Err(error) => Err(format!("cannot unpack `{member}`: {error}")),
            };
            let name = if members.len() == 1 {
                name.to_owned()
            } else {
                format!("{name}/{member}")
            };
            visit(Document {
                name,
                store,
                time: start.elapsed(),
                has_sequel: position + 1 < members.len(),
            })?;
        }
        Ok(())
    }

    fn open(&self, path: &Path) -> io::Result<Opened> {
        let is_stdin = path == Path::new("-");
        let mut input: Box<dyn Read> = if is_stdin {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path)?)
        };
        let mut magic = Vec::new();
        input.by_ref().take(4).read_to_end(&mut magic)?;
        let input = Cursor::new(magic.clone()).chain(input);
        let archive: Box<dyn Archive> = match magic[..] {
            [0x1F, 0x8B, ..] => return Ok(Opened::Gzip(Box::new(input))),
            [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6] if !is_stdin && path.is_file() => {
                Box::new(File::open(path)?)
            }
            // A zip's directory is at its end, and a pipe cannot seek.
            [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6] => {
                let mut bytes = Vec::new();
                self.limited(input, &mut self.room())
                    .read_to_end(&mut bytes)?;
                Box::new(Cursor::new(bytes))
            }
            _ => return Ok(Opened::Plain(Box::new(input))),
        };
        let archive = ZipArchive::new(archive)?;
        let members = exchange_files(&archive)?;
        Ok(Opened::Zip(archive, members))
    }

    fn read(&self, input: impl Read) -> Result<Store, String> {
        let describe = |error: expressc_runtime::Error| match error.io_error() {
            Some(cause) => format!("cannot read it: {cause}"),
            None => error.to_string(),
        };
        read_from(input, &self.options).map_err(describe)
    }

    fn room(&self) -> u64 {
        self.max_unpacked_mb.saturating_mul(1_000_000)
    }

    fn limited<'r, R>(&self, input: R, room: &'r mut u64) -> Limited<'r, R> {
        Limited {
            input,
            room,
            limit_mb: self.max_unpacked_mb,
        }
    }
}

/// Those with a telling name, or else the only file.
fn exchange_files(archive: &ZipArchive<Box<dyn Archive>>) -> io::Result<Vec<(usize, String)>> {
    let names = (0..archive.len())
        .filter_map(|index| Some((index, archive.name_for_index(index)?.ok()?.into_owned())));
    let (named, others): (Vec<_>, Vec<_>) = names
        .filter(|(_, name)| !name.ends_with('/'))
        .partition(|(_, name)| folder::is_exchange_file(Path::new(name)));
    match (named.is_empty(), others.len()) {
        (false, _) => Ok(named),
        (true, 1) => Ok(others),
        _ => Err(io::Error::other(format!(
            "the zip archive holds no exchange file ({})",
            folder::patterns()
        ))),
    }
}

/// Fails once it has given more than there is room for.
struct Limited<'r, R> {
    input: R,
    room: &'r mut u64,
    limit_mb: u64,
}

impl<R: Read> Read for Limited<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error: io::Error| {
            io::Error::new(
                error.kind(),
                format!("its packed data is damaged ({error})"),
            )
        };
        let count = self.input.read(buffer).map_err(damaged)?;
        if count as u64 > *self.room {
            *self.room = 0;
            let message = format!(
                "it unpacks to more than {} MB; --max-unpacked raises that limit",
                self.limit_mb
            );
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        *self.room -= count as u64;
        Ok(count)
    }
}
