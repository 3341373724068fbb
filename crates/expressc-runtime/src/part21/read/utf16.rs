//! Presents a UTF-16 stream as UTF-8.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, Encoding};

pub struct Utf16Reader<R> {
    input: BufReader<R>,
    /// Gone once the input has ended.
    decoder: Option<Decoder>,
    decoded: io::Cursor<Vec<u8>>,
}

impl<R: Read> Utf16Reader<R> {
    pub fn new(input: R, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_with_bom_removal());
        Self {
            input: BufReader::with_capacity(64 << 10, input),
            decoder,
            decoded: io::Cursor::default(),
        }
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else {
                break;
            };
            let bytes = self.input.fill_buf()?;
            let decoded = self.decoded.get_mut();
            decoded.resize(bytes.len() * 2 + 16, 0);
            let (_, read, written, _) = decoder.decode_to_utf8(bytes, decoded, bytes.is_empty());
            decoded.truncate(written);
            self.decoded.set_position(0);
            if bytes.is_empty() {
                self.decoder = None;
            }
            self.input.consume(read);
        }
        self.decoded.read(buffer)
    }
}
