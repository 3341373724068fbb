//! The encoding of the bytes outside ASCII that a file's strings hold.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// The detector has settled long before this many bytes.
const SAMPLE_SIZE: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Charset {
    encoding: &'static Encoding,
    /// Whether it was detected, and neither chosen by the user nor declared by the file.
    pub is_guessed: bool,
}

pub struct Decoded<'b> {
    pub text: Cow<'b, str>,
    /// The encoding that the bytes were taken to have.
    pub encoding: &'static Encoding,
    /// If they are not valid in it, the text is that of windows-1252.
    pub is_valid: bool,
}

impl Default for Charset {
    fn default() -> Self {
        Self::known(UTF_8)
    }
}

impl Charset {
    pub fn known(encoding: &'static Encoding) -> Self {
        Self {
            encoding,
            is_guessed: false,
        }
    }

    /// UTF-8 if all the strings are that, and otherwise the encoding that fits the others best.
    pub fn guess<'b>(strings: impl Iterator<Item = &'b [u8]>) -> Self {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let mut sampled = 0;
        for bytes in strings {
            if str::from_utf8(bytes).is_ok() {
                continue;
            }
            detector.feed(bytes, false);
            detector.feed(b" ", false);
            sampled += bytes.len();
            if sampled > SAMPLE_SIZE {
                break;
            }
        }
        detector.feed(b"", true);
        let encoding = match sampled {
            0 => UTF_8,
            _ => detector.guess(None, Utf8Detection::Deny),
        };
        Self {
            encoding,
            is_guessed: true,
        }
    }

    /// The name of the encoding, unless that is only a guess.
    pub fn known_name(self) -> Option<&'static str> {
        if self.is_guessed {
            return None;
        }
        Some(self.encoding.name())
    }

    pub fn decode(self, bytes: &[u8]) -> Decoded<'_> {
        let encoding = self.encoding_of(bytes);
        let valid = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        let is_valid = valid.is_some();
        // windows-1252 gives each byte a character of its own, so nothing is lost.
        let text = valid.unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0);
        Decoded {
            text,
            encoding,
            is_valid,
        }
    }

    /// Text in a single-byte encoding is hardly ever valid UTF-8 by chance, so such a string came from another program.
    fn encoding_of(self, bytes: &[u8]) -> &'static Encoding {
        let may_be_mixed = self.is_guessed && self.encoding.is_single_byte();
        if may_be_mixed && str::from_utf8(bytes).is_ok() {
            return UTF_8;
        }
        self.encoding
    }
}
