//! Decodes the strings that hold bytes outside ASCII, in the encoding that was chosen or that fits them all.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::escape;
use super::oddity::{Oddities, Oddity, Site};
use super::string::RawString;
use crate::part21::store::Store;

/// The detector has settled long before this many bytes.
const SAMPLE_SIZE: usize = 1 << 20;

pub fn decode(
    strings: &[(RawString, Site)],
    chosen: Option<&'static Encoding>,
    store: &mut Store,
    odd: &mut Oddities,
) {
    let of_file = chosen.unwrap_or_else(|| detect(strings));
    // Text in a single-byte page is hardly ever valid UTF-8 by chance, so such a string came from another program.
    let may_mix = chosen.is_none() && of_file.is_single_byte();
    let mut decoded = String::new();
    for (RawString { id, bytes }, site) in strings {
        let encoding = if may_mix && str::from_utf8(bytes).is_ok() {
            UTF_8
        } else {
            of_file
        };
        let (text, oddity) =
            match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
                Some(text) => (text, Oddity::RawText(encoding.name())),
                // It gives each byte a character of its own, so nothing is lost.
                None => (
                    WINDOWS_1252.decode_without_bom_handling(bytes).0,
                    Oddity::Undecodable(encoding.name()),
                ),
            };
        odd.note(oddity, *site);
        // Escapes come second, as the last byte of a Shift-JIS or GBK character may look like a backslash.
        if !escape::decode(&text, &mut decoded) {
            odd.note(Oddity::Backslash, *site);
        }
        store.set_text(*id, &decoded);
    }
}

fn detect(strings: &[(RawString, Site)]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut sampled = 0;
    for bytes in strings
        .iter()
        .map(|(string, _)| &string.bytes)
        .filter(|bytes| str::from_utf8(bytes).is_err())
    {
        detector.feed(bytes, false);
        detector.feed(b" ", false);
        sampled += bytes.len();
        if sampled > SAMPLE_SIZE {
            break;
        }
    }
    detector.feed(b"", true);
    if sampled == 0 {
        UTF_8
    } else {
        detector.guess(None, Utf8Detection::Deny)
    }
}
