//! Packs a model again when it is written back to a packed file.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use flate2::write::{DeflateEncoder, GzEncoder};
use flate2::{Compression, Crc};

use super::{Format, zip};
use crate::error::Error;
use crate::part21::store::{Packing, Store};
use crate::part21::write::Destination;

/// How to pack the store for `path`: as its input was packed if the file there is such a file, or is named like one.
pub fn packing_for<'s>(
    store: &'s Store,
    path: &Path,
    destination: &Destination,
) -> Result<&'s [Packing], Error> {
    let packing = store.origin.packing.as_slice();
    let format = match packing.first() {
        None => return Ok(&[]),
        Some(Packing::Gzip) => Format::Gzip,
        Some(Packing::Zip { .. }) => Format::Zip,
    };
    let replaces_such_a_file = format_of_file(path) == Some(format);
    if replaces_such_a_file && packing.iter().any(has_other_members) {
        return Err(destination.refused(
            "the model is one of several files in a zip archive; write it to another path",
        ));
    }
    if replaces_such_a_file || is_named_for(format, path) {
        return Ok(packing);
    }
    Ok(&[])
}

fn has_other_members(packing: &Packing) -> bool {
    match packing {
        Packing::Gzip => false,
        Packing::Zip {
            has_other_members, ..
        } => *has_other_members,
    }
}

fn format_of_file(path: &Path) -> Option<Format> {
    // Reading from a pipe would block.
    if !path.is_file() {
        return None;
    }
    let mut start = [0; 4];
    File::open(path).ok()?.read_exact(&mut start).ok()?;
    Format::of(&start)
}

fn is_named_for(format: Format, path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        // Exporters use this one for both.
        Some("stpz") => true,
        Some("gz") => format == Format::Gzip,
        Some("zip" | "ifczip") => format == Format::Zip,
        _ => false,
    }
}

/// Packs what `write_text` writes. `layers` go from the outside in.
pub fn pack(
    layers: &[Packing],
    output: &mut dyn Write,
    write_text: &dyn Fn(&mut dyn Write) -> Result<(), Error>,
    destination: &Destination,
) -> Result<(), Error> {
    let Some((outermost, inner)) = layers.split_first() else {
        return write_text(output);
    };
    let finished = match outermost {
        Packing::Gzip => {
            let mut encoder = GzEncoder::new(output, Compression::default());
            pack(inner, &mut encoder, write_text, destination)?;
            encoder.try_finish()
        }
        Packing::Zip { member, .. } => {
            let mut encoder = MemberEncoder::new();
            pack(inner, &mut encoder, write_text, destination)?;
            encoder.finish(member, output)
        }
    };
    finished.map_err(|cause| destination.failed(cause))
}

/// Deflates a member in memory, because its sizes stand before it in the archive.
struct MemberEncoder {
    deflated: DeflateEncoder<Vec<u8>>,
    content: Crc,
}

impl MemberEncoder {
    fn new() -> Self {
        Self {
            deflated: DeflateEncoder::new(Vec::new(), Compression::default()),
            content: Crc::new(),
        }
    }

    fn finish(self, name: &str, output: &mut dyn Write) -> io::Result<()> {
        if self.deflated.total_in() >= u64::from(u32::MAX) {
            let message = "a member of 4 GiB or more cannot be written to a zip archive";
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        zip::write_archive(name, &self.deflated.finish()?, &self.content, output)
    }
}

impl Write for MemberEncoder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.deflated.write(bytes)?;
        self.content.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.deflated.flush()
    }
}
