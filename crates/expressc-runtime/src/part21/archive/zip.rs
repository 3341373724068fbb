//! The zip format, as far as exchange files need it (PKWARE's APPNOTE, section 4).
//!
//! ```text
//! local header, data │ local header, data │ … │ directory │ zip64 end, its locator │ end
//! ```
//!
//! An archive is read from its end, which says where the directory is. The directory lists the members, and may list
//! two of one name. Libraries that index members by name hide one of those, and it would go unchecked.

use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};

use deflate64::Deflate64Decoder;
use flate2::read::DeflateDecoder;
use flate2::{Crc, CrcReader};
use memchr::memmem;

use crate::part21::calendar::DateTime;

const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
const ZIP64_END: &[u8] = b"PK\x06\x06";
const ZIP64_LOCATOR: &[u8] = b"PK\x06\x07";
const END: &[u8] = b"PK\x05\x06";

const END_SIZE: usize = 22;
const ZIP64_LOCATOR_SIZE: usize = 20;
/// A comment of up to 64 KiB may follow the end, and then padding.
const END_SEARCHED: u64 = 1 << 20;

const STORED: u16 = 0;
const DEFLATE: u16 = 8;
const DEFLATE64: u16 = 9;

const IS_ENCRYPTED: u16 = 1;
const NAME_IS_UTF_8: u16 = 1 << 11;

/// In a field of 32 bits, it says that the value is in the entry's zip64 field.
const SEE_ZIP64: u32 = u32::MAX;
const ZIP64_FIELD: u16 = 1;

/// The bytes from 0x80 on in code page 437, which names have unless they are UTF-8.
const CODE_PAGE_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                             └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

pub trait Archive: Read + Seek {}

impl<T: Read + Seek> Archive for T {}

/// A file in an archive.
pub struct Member {
    pub name: String,
    flags: u16,
    method: u16,
    checksum: u32,
    packed_size: u64,
    local_header: u64,
}

/// The files of an archive in the order of its directory, without its folders.
pub fn members(archive: &mut dyn Archive) -> io::Result<Vec<Member>> {
    let length = archive.seek(SeekFrom::End(0))?;
    let directory = read_directory(archive, length)?;
    let mut entries = Fields(&directory);
    let mut members = Vec::new();
    let mut packed_size = 0u64;
    while !entries.0.is_empty() {
        let member = Member::parse(&mut entries)?;
        packed_size = packed_size.saturating_add(member.packed_size);
        // Members that share their data could keep the reader busy out of all proportion.
        if packed_size > length || member.local_header > length {
            return Err(invalid("its members take more room than it has"));
        }
        if !member.name.ends_with(['/', '\\']) {
            members.push(member);
        }
    }
    Ok(members)
}

fn read_directory(archive: &mut dyn Archive, length: u64) -> io::Result<Vec<u8>> {
    let tail_start = length.saturating_sub(END_SEARCHED);
    let tail = read_at(archive, tail_start, length - tail_start)?;
    // A signature that is too near the last byte has no room for its fields, and is data.
    let size_of_fields = END_SIZE - END.len();
    let searched = &tail[..tail.len().saturating_sub(size_of_fields)];
    let end = memmem::rfind(searched, END).ok_or_else(|| invalid("its directory is missing"))?;

    let mut fields = Fields(&tail[end..]);
    fields.expect(END)?;
    fields.skip(8)?; // disk numbers and counts
    let mut size = u64::from(fields.u32()?);
    let mut start = u64::from(fields.u32()?);

    let mut locator = Fields(&tail[end.saturating_sub(ZIP64_LOCATOR_SIZE)..end]);
    if locator.expect(ZIP64_LOCATOR).is_ok() {
        locator.skip(4)?; // a disk number
        let zip64_end = read_at(archive, locator.u64()?.min(length), 56)?;
        let mut fields = Fields(&zip64_end);
        fields.expect(ZIP64_END)?;
        fields.skip(36)?; // its size, versions, disk numbers and counts
        size = fields.u64()?;
        start = fields.u64()?;
    }
    read_at(archive, start.min(length), size)
}

impl Member {
    fn parse(entry: &mut Fields) -> io::Result<Self> {
        entry.expect(DIRECTORY_ENTRY)?;
        entry.skip(4)?; // versions
        let flags = entry.u16()?;
        let method = entry.u16()?;
        entry.skip(4)?; // the time and the date
        let checksum = entry.u32()?;
        let packed_size = entry.u32()?;
        let size = entry.u32()?;
        let name_length = entry.u16()?;
        let extra_length = entry.u16()?;
        let comment_length = entry.u16()?;
        entry.skip(8)?; // a disk number and attributes
        let local_header = entry.u32()?;
        let name = decode_name(entry.take(name_length.into())?);
        let extra = Fields(entry.take(extra_length.into())?);
        entry.skip(comment_length.into())?;

        // The zip64 field holds only the values that did not fit, in this order.
        let mut zip64 = zip64_field(extra).unwrap_or(Fields(&[]));
        let mut widen = |value: u32| match value {
            SEE_ZIP64 => zip64.u64(),
            _ => Ok(u64::from(value)),
        };
        widen(size)?;
        let packed_size = widen(packed_size)?;
        let local_header = widen(local_header)?;
        Ok(Self {
            name,
            flags,
            method,
            checksum,
            packed_size,
            local_header,
        })
    }

    /// Its unpacked content. Reading that to its end fails if the checksum is wrong.
    pub fn open<'a>(&self, archive: &'a mut dyn Archive) -> io::Result<impl Read + use<'a>> {
        if self.flags & IS_ENCRYPTED != 0 {
            return Err(unsupported("it is encrypted".to_owned()));
        }
        let header = read_at(archive, self.local_header, 30)?;
        let mut header = Fields(&header);
        header.expect(LOCAL_HEADER)?;
        header.skip(22)?; // what the directory repeats
        let name_length = header.u16()?;
        let extra_length = header.u16()?;
        archive.seek_relative(i64::from(name_length) + i64::from(extra_length))?;

        let packed = archive.take(self.packed_size);
        let content: Box<dyn Read + 'a> = match self.method {
            STORED => Box::new(packed),
            DEFLATE => Box::new(DeflateDecoder::new(packed)),
            DEFLATE64 => Box::new(Deflate64Decoder::with_buffer(BufReader::new(packed))),
            other => {
                let message = format!("it is packed with method {other}, and only deflate is read");
                return Err(unsupported(message));
            }
        };
        Ok(Checked {
            content: CrcReader::new(content),
            checksum: self.checksum,
        })
    }
}

fn zip64_field(mut extra: Fields<'_>) -> io::Result<Fields<'_>> {
    loop {
        let id = extra.u16()?;
        let length = extra.u16()?;
        let content = extra.take(length.into())?;
        if id == ZIP64_FIELD {
            return Ok(Fields(content));
        }
    }
}

/// Many programs write UTF-8 without setting the flag for it.
fn decode_name(bytes: &[u8]) -> String {
    if let Ok(name) = str::from_utf8(bytes) {
        return name.to_owned();
    }
    let upper_half: Vec<char> = CODE_PAGE_437.chars().collect();
    let decode = |&byte: &u8| match byte {
        0..0x80 => char::from(byte),
        _ => upper_half[usize::from(byte - 0x80)],
    };
    bytes.iter().map(decode).collect()
}

struct Checked<R> {
    content: CrcReader<R>,
    checksum: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer)?;
        let has_ended = count == 0 && !buffer.is_empty();
        if has_ended && self.content.crc().sum() != self.checksum {
            return Err(invalid("the checksum is wrong"));
        }
        Ok(count)
    }
}

/// Writes an archive of one member. `content` has the checksum and the size of what was `deflated`.
pub fn write_archive(
    name: &str,
    deflated: &[u8],
    content: &Crc,
    output: &mut dyn Write,
) -> io::Result<()> {
    let too_large = |_| io::Error::new(io::ErrorKind::FileTooLarge, "it is too large for zip");
    let name_length = u16::try_from(name.len()).map_err(too_large)?;
    let packed_size = u32::try_from(deflated.len()).map_err(too_large)?;
    let version = 20u16.to_le_bytes();

    // The local header and the directory's entry have these fields in common.
    let mut description = Vec::new();
    description.extend(version);
    description.extend(NAME_IS_UTF_8.to_le_bytes());
    description.extend(DEFLATE.to_le_bytes());
    description.extend(dos_time(&DateTime::now()).to_le_bytes());
    description.extend(content.sum().to_le_bytes());
    description.extend(packed_size.to_le_bytes());
    description.extend(content.amount().to_le_bytes());
    description.extend(name_length.to_le_bytes());
    description.extend([0; 2]); // no extra fields

    let header = [LOCAL_HEADER, &description, name.as_bytes()].concat();
    // The entry has no comment and no attributes, and its local header is at offset 0.
    let entry = [
        DIRECTORY_ENTRY,
        &version,
        &description,
        &[0; 14],
        name.as_bytes(),
    ]
    .concat();
    let directory_start = u32::try_from(header.len() + deflated.len()).map_err(too_large)?;

    let mut end = END.to_vec();
    end.extend([0; 4]); // disk numbers
    end.extend(1u16.to_le_bytes()); // members on this disk
    end.extend(1u16.to_le_bytes()); // members in all
    end.extend((entry.len() as u32).to_le_bytes());
    end.extend(directory_start.to_le_bytes());
    end.extend([0; 2]); // no comment

    for piece in [&header, deflated, &entry, &end] {
        output.write_all(piece)?;
    }
    Ok(())
}

fn dos_time(moment: &DateTime) -> u32 {
    let date = moment.year.saturating_sub(1980) << 9 | moment.month << 5 | moment.day;
    let time = moment.hour << 11 | moment.minute << 5 | (moment.second / 2);
    (date << 16 | time) as u32
}

/// The little-endian fields of a record that are still to be read.
struct Fields<'b>(&'b [u8]);

impl<'b> Fields<'b> {
    fn take(&mut self, length: usize) -> io::Result<&'b [u8]> {
        let taken = self.0.split_off(..length);
        taken.ok_or_else(|| invalid("one of its headers is incomplete"))
    }

    fn skip(&mut self, length: usize) -> io::Result<()> {
        self.take(length)?;
        Ok(())
    }

    fn expect(&mut self, signature: &[u8]) -> io::Result<()> {
        if self.take(signature.len())? != signature {
            return Err(invalid("one of its headers is not where it should be"));
        }
        Ok(())
    }

    fn array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        bytes.copy_from_slice(self.take(N)?);
        Ok(bytes)
    }

    fn u16(&mut self) -> io::Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    fn u32(&mut self) -> io::Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    fn u64(&mut self) -> io::Result<u64> {
        self.array().map(u64::from_le_bytes)
    }
}

/// Memory is taken only for the bytes that are there, whatever `length` claims.
fn read_at(archive: &mut dyn Archive, start: u64, length: u64) -> io::Result<Vec<u8>> {
    archive.seek(SeekFrom::Start(start))?;
    let mut bytes = Vec::new();
    archive.take(length).read_to_end(&mut bytes)?;
    if (bytes.len() as u64) < length {
        return Err(invalid("it ends too early"));
    }
    Ok(bytes)
}

fn invalid(message: &'static str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

fn unsupported(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_utf_8_or_code_page_437() {
        assert_eq!(decode_name("Tür.ifc".as_bytes()), "Tür.ifc");
        assert_eq!(decode_name(b"T\x81r\xE1\xFF.ifc"), "Türß\u{A0}.ifc");
    }
}
