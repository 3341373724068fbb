//! Decodes the strings that hold bytes outside ASCII, in the encoding that was chosen or that fits them all.

use encoding_rs::Encoding;

use crate::part21::charset::Charset;
use crate::part21::read::oddity::{Oddities, Oddity};
use crate::part21::read::parse::{RawString, decode_escapes};
use crate::part21::read::site::Site;
use crate::part21::store::Store;

pub fn decode(
    store: &mut Store,
    strings: &[(Site, RawString)],
    chosen: Option<&'static Encoding>,
    oddities: &mut Oddities,
) {
    let charset = match chosen {
        Some(encoding) => Charset::known(encoding),
        None => Charset::guess(strings.iter().map(|(_, string)| &*string.bytes)),
    };
    store.origin.charset = charset;

    let mut value = String::new();
    for (site, string) in strings {
        let decoded = charset.decode(&string.bytes);
        let encoding = decoded.encoding.name();
        let oddity = if decoded.is_valid {
            Oddity::RawText {
                encoding,
                is_guessed: charset.is_guessed,
            }
        } else {
            Oddity::Undecodable { encoding }
        };
        oddities.note(oddity, *site);
        // Escapes come second, as the last byte of a Shift-JIS or GBK character may look like a backslash.
        let is_well_formed = decode_escapes(&decoded.text, &mut value);
        if !is_well_formed {
            oddities.note(Oddity::Backslash, *site);
        }
        store.set_text(string.id, &value);
    }
}
