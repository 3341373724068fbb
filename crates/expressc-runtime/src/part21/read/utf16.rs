//! Presents a UTF-16 stream as UTF-8.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, Encoding};

const BUFFER_SIZE: usize = 64 << 10;

pub struct Utf16Reader<R> {
    input: BufReader<R>,
    decoder: Decoder,
    decoded: io::Cursor<Vec<u8>>,
    has_ended: bool,
    has_replaced: bool,
}

impl<R: Read> Utf16Reader<R> {
    pub fn new(input: R, encoding: &'static Encoding) -> Self {
        Self {
            input: BufReader::with_capacity(BUFFER_SIZE, input),
            decoder: encoding.new_decoder_with_bom_removal(),
            decoded: io::Cursor::default(),
            has_ended: false,
            has_replaced: false,
        }
    }

    /// Whether an unpaired surrogate or an odd last byte has become U+FFFD.
    pub fn has_replaced(&self) -> bool {
        self.has_replaced
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let bytes = self.input.fill_buf()?;
        self.has_ended = bytes.is_empty();
        let decoded = self.decoded.get_mut();
        // Two bytes become three at most, and a few may be left over from the call before.
        decoded.resize(bytes.len() * 2 + 16, 0);
        let (_, read, written, has_replaced) =
            self.decoder.decode_to_utf8(bytes, decoded, self.has_ended);
        decoded.truncate(written);
        self.decoded.set_position(0);
        self.has_replaced |= has_replaced;
        self.input.consume(read);
        Ok(())
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended && self.decoded.fill_buf()?.is_empty() {
            self.decode_more()?;
        }
        self.decoded.read(buffer)
    }
}
