//! Finds the exchange files in an input that may be packed, and reads each.
//!
//! Packings nest: `parts.zip` may hold `bolt.stpZ`, which is gzip. So each layer is taken off in turn, until the first
//! bytes are those of no packing. Everything is streamed, except a zip archive that is no file of its own: its directory
//! is at its end.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;

use super::gzip::GzipReader;
use super::zip::{self, Archive, Member};
use super::{EXTENSIONS, Format, is_exchange_file, is_metadata};
use crate::error::{Error, ErrorKind};
use crate::finding::{Finding, FindingKind, Severity};
use crate::part21::read::{Document, Input, Reader, Visit, Wanted};
use crate::part21::store::{Packing, Store};

/// An archive can be made to hold itself.
const MAX_LAYERS: usize = 4;

/// The member at which an archive of several exchange files starts (ISO 10303-21:2016, A.4).
const ROOT_MEMBER: &str = "ISO-10303.p21";

/// A message lists no more members than this.
const MEMBERS_NAMED: usize = 3;

pub fn unpack(input: Input, reader: &Reader, visit: Visit) {
    let unpacker = Unpacker {
        reader,
        room: Cell::new(reader.options.max_unpacked_bytes()),
        damage: RefCell::new(None),
        has_leftover: Cell::new(false),
    };
    let outside = Position::default();
    let _there_is_no_more = match input {
        Input::File(mut file) if file.metadata().is_ok_and(|metadata| metadata.is_file()) => {
            let mut for_seeking = file;
            unpacker.open(&mut file, Some(&mut for_seeking), &outside, visit)
        }
        Input::File(mut pipe) => unpacker.open(&mut pipe, None, &outside, visit),
        Input::Stream(stream) => unpacker.open(stream, None, &outside, visit),
    };
}

/// The state that all layers share.
struct Unpacker<'a> {
    reader: &'a Reader<'a>,
    /// How many more bytes may be unpacked.
    room: Cell<u64>,
    /// What has ended the current document's data early.
    damage: RefCell<Option<String>>,
    /// Whether unknown bytes follow the current document's gzip data.
    has_leftover: Cell<bool>,
}

/// Where some data lies in the input.
#[derive(Clone, Default)]
struct Position {
    packing: Vec<Packing>,
    /// Its name in each archive around it that holds several exchange files.
    members: Vec<String>,
    has_sequel: bool,
}

impl Position {
    fn inside(&self, packing: Packing) -> Self {
        let mut inner = self.clone();
        inner.packing.push(packing);
        inner
    }
}

impl Unpacker<'_> {
    /// `seekable` is the same data as `input`, where that can seek.
    fn open(
        &self,
        input: &mut dyn Read,
        seekable: Option<&mut dyn Archive>,
        position: &Position,
        visit: Visit,
    ) -> ControlFlow<()> {
        let mut start = Vec::new();
        if let Err(cause) = input.take(4).read_to_end(&mut start) {
            return self.deliver(Err(self.reader.failed(cause)), position, visit);
        }
        let mut input = start.as_slice().chain(input);
        let Some(format) = Format::of(&start) else {
            return self.deliver(self.reader.read_text(&mut input), position, visit);
        };
        if position.packing.len() == MAX_LAYERS {
            let fault = format!("it is packed more than {MAX_LAYERS} times over");
            return self.give_up(fault, position, visit);
        }
        match (format, seekable) {
            (Format::Gzip, _) => {
                let content = GzipReader::new(&mut input, &self.has_leftover);
                let mut content = self.guard(content, "gzip");
                self.open(&mut content, None, &position.inside(Packing::Gzip), visit)
            }
            (Format::Zip, Some(archive)) => self.open_zip(archive, position, visit),
            (Format::Zip, None) => match self.load(&mut input, position) {
                Ok(bytes) => self.open_zip(&mut Cursor::new(bytes), position, visit),
                Err(cause) => self.deliver(Err(self.reader.failed(cause)), position, visit),
            },
        }
    }

    /// Reads an archive into memory, within the limit.
    fn load(&self, input: &mut dyn Read, position: &Position) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if !position.packing.is_empty() {
            // The layer around it keeps to the limit already.
            input.read_to_end(&mut bytes)?;
            return Ok(bytes);
        }
        let room = self.room.get();
        input.take(room.saturating_add(1)).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > room {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        Ok(bytes)
    }

    fn open_zip(
        &self,
        archive: &mut dyn Archive,
        position: &Position,
        visit: Visit,
    ) -> ControlFlow<()> {
        let all = match zip::members(archive) {
            Ok(members) => members,
            Err(cause) => {
                return self.fail(
                    cause,
                    "the zip archive is damaged or cut short",
                    position,
                    visit,
                );
            }
        };
        let files: Vec<&Member> = all
            .iter()
            .filter(|member| !is_metadata(Path::new(&member.name)))
            .collect();
        let chosen = match choose(&files, self.reader.wanted) {
            Ok(chosen) => chosen,
            Err(fault) => return self.give_up(fault, position, visit),
        };

        let mut times_seen = HashMap::new();
        for (number, member) in chosen.iter().enumerate() {
            let mut inner = position.inside(Packing::Zip {
                member: member.name.clone(),
                has_other_members: files.len() > 1,
            });
            inner.has_sequel |= number + 1 < chosen.len();
            if chosen.len() > 1 {
                inner
                    .members
                    .push(distinct_name(&member.name, &mut times_seen));
            }
            match member.open(archive) {
                Ok(content) => self.open(&mut self.guard(content, "zip"), None, &inner, visit)?,
                Err(cause) => {
                    let failure =
                        format!("`{}` cannot be unpacked from the zip archive", member.name);
                    self.fail(cause, &failure, &inner, visit)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn guard<R: Read>(&self, content: R, format: &'static str) -> Guarded<'_, R> {
        Guarded {
            content: Some(content),
            format,
            room: &self.room,
            damage: &self.damage,
        }
    }

    /// Faulty data gives a finding, as it does in a plain file. Only a failure to get the data is an error.
    fn fail(
        &self,
        cause: io::Error,
        failure: &str,
        position: &Position,
        visit: Visit,
    ) -> ControlFlow<()> {
        if is_fault_of_data(&cause) {
            return self.give_up(format!("{failure}: {cause}"), position, visit);
        }
        self.deliver(Err(self.reader.failed(cause)), position, visit)
    }

    /// Delivers a store that holds nothing but the fault.
    fn give_up(&self, fault: String, position: &Position, visit: Visit) -> ControlFlow<()> {
        // Damage to an outer layer is the cause of whatever is wrong inside it.
        self.damage.borrow_mut().get_or_insert(fault);
        let mut store = Store::default();
        store.origin.is_foreign = true;
        self.deliver(Ok(store), position, visit)
    }

    fn deliver(
        &self,
        store: Result<Store, Error>,
        position: &Position,
        visit: Visit,
    ) -> ControlFlow<()> {
        let damage = self.damage.take();
        let has_leftover = self.has_leftover.take();
        let mut store = store.map_err(|error| self.explain_limit(error));
        if let Ok(store) = &mut store {
            store.origin.packing.clone_from(&position.packing);
            if let Some(damage) = damage {
                note_damage(store, damage);
            } else if has_leftover {
                note_loss(
                    store,
                    "further bytes follow the gzip data, and are not read".to_owned(),
                );
            }
        }
        visit(Document {
            members: position.members.clone(),
            store,
            has_sequel: position.has_sequel,
        })
    }

    fn explain_limit(&self, error: Error) -> Error {
        if error.io_error().map(io::Error::kind) != Some(io::ErrorKind::FileTooLarge) {
            return error;
        }
        let message = format!(
            "it unpacks to more than {} MB; `--max-unpacked` or `ReadOptions::max_unpacked_mb` raises that limit",
            self.reader.options.max_unpacked_bytes() / 1_000_000
        );
        Error::new(ErrorKind::Limit, message)
    }
}

/// The members to read: those with a telling name, or else the only file.
fn choose<'m>(files: &[&'m Member], wanted: Wanted) -> Result<Vec<&'m Member>, String> {
    let mut named = files.to_vec();
    if files.len() != 1 {
        named.retain(|member| is_exchange_file(Path::new(&member.name)));
    }
    if named.is_empty() {
        let patterns = EXTENSIONS.join(", *.");
        return Err(format!(
            "the zip archive holds no exchange file (*.{patterns})"
        ));
    }
    if named.len() == 1 || wanted == Wanted::Each {
        return Ok(named);
    }

    let mut roots = named.clone();
    roots.retain(|member| member.name == ROOT_MEMBER);
    if roots.len() == 1 {
        return Ok(roots);
    }
    let mut names: Vec<&str> = named.iter().map(|member| member.name.as_str()).collect();
    if names.len() > MEMBERS_NAMED {
        names.truncate(MEMBERS_NAMED);
        names.push("…");
    }
    Err(format!(
        "the zip archive holds {} exchange files ({}); unpack the one to read",
        named.len(),
        names.join(", ")
    ))
}

/// The second member that is named `a.stp` is reported as `a.stp (2)`.
fn distinct_name<'m>(name: &'m str, times_seen: &mut HashMap<&'m str, usize>) -> String {
    let times = times_seen.entry(name).or_insert(0);
    *times += 1;
    match *times {
        1 => name.to_owned(),
        _ => format!("{name} ({times})"),
    }
}

fn note_damage(store: &mut Store, damage: String) {
    // What little came out of damaged data says nothing about the file's format.
    if store.is_foreign() {
        store.findings.clear();
    }
    store.origin.unpacking_fault = Some(damage.clone());
    note_loss(store, damage);
}

fn note_loss(store: &mut Store, message: String) {
    store.origin.loss = Some(message.clone());
    let finding = Finding::new(Severity::Error, FindingKind::Syntax, message);
    store.findings.insert(0, finding);
}

fn is_fault_of_data(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof, Unsupported};
    matches!(
        error.kind(),
        InvalidData | InvalidInput | UnexpectedEof | Unsupported
    )
}

/// Unpacked data that fails beyond the limit, and ends where it is damaged, so that the records up to there are read.
struct Guarded<'u, R> {
    /// Gone once damage has been met.
    content: Option<R>,
    format: &'static str,
    room: &'u Cell<u64>,
    damage: &'u RefCell<Option<String>>,
}

impl<R: Read> Read for Guarded<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(content) = &mut self.content else {
            return Ok(0);
        };
        let count = match content.read(buffer) {
            Ok(count) => count,
            Err(cause) if is_fault_of_data(&cause) => {
                let damage = format!("the {} data is damaged or cut short: {cause}", self.format);
                self.damage.borrow_mut().get_or_insert(damage);
                self.content = None;
                return Ok(0);
            }
            Err(cause) => return Err(cause),
        };
        let room = self.room.get();
        self.room.set(room.saturating_sub(count as u64));
        if count as u64 > room {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        Ok(count)
    }
}
