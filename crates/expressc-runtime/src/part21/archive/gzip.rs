//! Unpacks gzip data: one or more members, each perhaps followed by padding.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

const BUFFER_SIZE: usize = 64 << 10;

pub struct GzipReader<'a> {
    /// Gone once the input has ended.
    member: Option<GzDecoder<BufReader<&'a mut dyn Read>>>,
    /// Set if something other than padding follows the last member.
    has_leftover: &'a Cell<bool>,
}

impl<'a> GzipReader<'a> {
    pub fn new(input: &'a mut dyn Read, has_leftover: &'a Cell<bool>) -> Self {
        let input = BufReader::with_capacity(BUFFER_SIZE, input);
        Self {
            member: Some(GzDecoder::new(input)),
            has_leftover,
        }
    }

    fn start_next_member(&mut self) -> io::Result<()> {
        let Some(finished) = self.member.take() else {
            return Ok(());
        };
        let mut input = finished.into_inner();
        match skip_padding(&mut input)? {
            None => {}
            Some(0x1F) => self.member = Some(GzDecoder::new(input)),
            Some(_) => self.has_leftover.set(true),
        }
        Ok(())
    }
}

impl Read for GzipReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            self.start_next_member()?;
        }
        Ok(0)
    }
}

/// Skips what tapes, transfers and editors append, and returns the byte after it without taking it.
fn skip_padding(input: &mut impl BufRead) -> io::Result<Option<u8>> {
    loop {
        let bytes = match input.fill_buf() {
            Ok([]) => return Ok(None),
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let is_padding = |byte: &&u8| matches!(byte, 0 | 0x1A) || byte.is_ascii_whitespace();
        let length = bytes.iter().take_while(is_padding).count();
        let next = bytes.get(length).copied();
        input.consume(length);
        if next.is_some() {
            return Ok(next);
        }
    }
}
