//! Measures runs of word characters and of white space, which are most of a schema, eight bytes at a time.
//!
//! Eight bytes are one `u64`, and one addition compares them all. An ASCII byte plus `0x80 - b'a'` has its high bit
//! set just if it is at least `b'a'`, and no sum carries into the next byte:
//!
//! ```text
//! bytes               c  o  i  l  ;
//! in a..=z            80 80 80 80 00
//! outside the run     00 00 00 00 80    the first set bit tells the length, 4
//! ```

/// Times a byte, that byte eight times.
const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = EACH_BYTE * 0x80;
/// The bits that make letters lower case.
const CASE_BITS: u64 = EACH_BYTE * 0x20;

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

#[inline]
pub(super) fn word_length(bytes: &[u8]) -> usize {
    run_length(bytes, |eight| {
        let letters = within(eight | CASE_BITS, b'a', b'z');
        letters | within(eight, b'0', b'9') | within(eight, b'_', b'_')
    })
}

#[inline]
pub(super) fn space_length(bytes: &[u8]) -> usize {
    run_length(bytes, |eight| {
        within(eight, b' ', b' ') | within(eight, b'\t', b'\r')
    })
}

/// Sets the high bit of each byte that lies in the range. All eight must be ASCII.
fn within(eight: u64, low: u8, high: u8) -> u64 {
    let at_least_low = eight + EACH_BYTE * u64::from(0x80 - low);
    let above_high = eight + EACH_BYTE * u64::from(0x7f - high);
    at_least_low & !above_high
}

/// `mark_members` sets the high bit of each of eight ASCII bytes that can be in the run.
#[inline]
fn run_length(bytes: &[u8], mark_members: impl Fn(u64) -> u64) -> usize {
    let leading_members = |chunk: [u8; 8]| {
        let eight = u64::from_le_bytes(chunk);
        let not_ascii = eight & HIGH_BITS;
        let not_members = !mark_members(eight & !HIGH_BITS) & HIGH_BITS;
        (not_ascii | not_members).trailing_zeros() as usize / 8
    };
    let (chunks, tail) = bytes.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        let length = leading_members(chunk);
        if length < 8 {
            return 8 * index + length;
        }
    }
    // NUL is in no run.
    let mut padded = [0; 8];
    padded[..tail.len()].copy_from_slice(tail);
    8 * chunks.len() + leading_members(padded)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two whole chunks and a tail.
    const LENGTH: usize = 19;

    #[test]
    fn every_byte_at_every_position() {
        for byte in 0..=255 {
            for position in 0..LENGTH {
                let run_with_byte = |filler| {
                    let mut bytes = [filler; LENGTH];
                    bytes[position] = byte;
                    bytes
                };
                let length_if = |is_member| if is_member { LENGTH } else { position };
                let is_space = b" \t\n\x0b\x0c\r".contains(&byte);
                assert_eq!(
                    word_length(&run_with_byte(b'Z')),
                    length_if(is_word_byte(byte))
                );
                assert_eq!(space_length(&run_with_byte(b'\n')), length_if(is_space));
            }
        }
    }
}
