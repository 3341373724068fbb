//! Scans and spells eight bytes at a time. Tokens are too short for `memchr` to pay, and a loop over their bytes
//! mispredicts its last branch.
//!
//! A `u64` serves as eight lanes of one byte, the first byte of the text in the lowest. A test leaves the high bit set in
//! each lane that passes it, and the trailing zeros of the result then give the first such byte:
//!
//! ```text
//! text          P  O  I  N  T  (  '  '
//! below '0'     00 00 00 00 00 80 80 80     47 trailing zeros: byte 5
//! ```

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = ONES * 0x80;
const ZERO_DIGITS: u64 = ONES * b'0' as u64;

/// Marks each byte below `limit`, which is at most 128. A marked lane borrows from the next, so only the first mark is
/// exact.
#[inline(always)]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & HIGH_BITS
}

#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * u64::from(byte)), 1)
}

/// The position of the first byte that `marks` marks, or the length.
#[inline(always)]
fn first_marked(bytes: &[u8], marks: impl Fn(u64) -> u64) -> usize {
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let marked = marks(u64::from_le_bytes(word));
        if marked != 0 {
            return index * 8 + marked.trailing_zeros() as usize / 8;
        }
    }
    let is_unmarked = |&&byte: &&u8| marks(u64::from(byte)) & 0x80 == 0;
    words.len() * 8 + rest.iter().take_while(is_unmarked).count()
}

/// How many bytes at the start stand for themselves in a string: printable ASCII but `'` and `\`.
#[inline(always)]
pub fn plain_length(bytes: &[u8]) -> usize {
    first_marked(bytes, |word| {
        let above_tilde = (word.wrapping_add(ONES) | word) & HIGH_BITS;
        below(word, b' ') | above_tilde | equal(word, b'\'') | equal(word, b'\\')
    })
}

/// The position of the first byte below `0`, such as the `(`, `.` or blank that ends a keyword.
#[inline(always)]
pub fn punctuation(bytes: &[u8]) -> usize {
    first_marked(bytes, |word| below(word, b'0'))
}

#[derive(Debug, PartialEq, Eq)]
pub struct ShortNumber {
    pub value: u64,
    pub length: usize,
}

/// The number at the start, if it has from one to seven digits and there are eight bytes to look at.
#[inline(always)]
pub fn short_number(bytes: &[u8]) -> Option<ShortNumber> {
    let digits = u64::from_le_bytes(*bytes.first_chunk()?) ^ ZERO_DIGITS;
    let above_nine = (digits.wrapping_add(ONES * (0x80 - 10)) | digits) & HIGH_BITS;
    let length = above_nine.trailing_zeros() as usize / 8;
    if !(1..8).contains(&length) {
        return None;
    }
    // The shift gives leading zeros. Each product then joins neighbouring lanes: 0 0 0 0 1 2 3 4, 00 00 12 34, 0000 1234.
    let digits = digits << (64 - length * 8);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    let value = quads.wrapping_mul(10_000 << 32 | 1) >> 32;
    Some(ShortNumber { value, length })
}

/// Pushes `number` in decimal.
#[inline(always)]
pub fn push_number(number: u64, out: &mut Vec<u8>) {
    if !(1..100_000_000).contains(&number) {
        out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        return;
    }
    // Each step divides all lanes at once, by multiplying with a reciprocal, and halves their width.
    let quads = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((quads * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | ((quads - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = tens | ((pairs - tens * 10) << 8);

    // Pushing all eight bytes and taking some back is faster than a copy of varying length.
    let leading_zeros = digits.trailing_zeros() as usize / 8;
    let text = (digits | ZERO_DIGITS) >> (leading_zeros * 8);
    out.extend_from_slice(&text.to_le_bytes());
    out.truncate(out.len() - leading_zeros);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_scans_agree_with_loops(bytes: &[u8]) {
        let run = |wanted: fn(u8) -> bool| bytes.iter().take_while(|&&byte| wanted(byte)).count();
        let is_plain = |byte| matches!(byte, b' '..=b'~') && byte != b'\'' && byte != b'\\';
        assert_eq!(plain_length(bytes), run(is_plain));
        assert_eq!(punctuation(bytes), run(|byte| byte >= b'0'));

        let length = run(|byte| byte.is_ascii_digit());
        if !(1..8).contains(&length) {
            assert_eq!(short_number(bytes), None);
            return;
        }
        let value = str::from_utf8(&bytes[..length]).unwrap().parse().unwrap();
        assert_eq!(short_number(bytes), Some(ShortNumber { value, length }));
    }

    #[test]
    fn scans_agree_with_a_loop_for_every_byte_at_every_position() {
        for filler in *b"07~" {
            for position in 0..11 {
                for byte in 0..=255 {
                    let mut bytes = [filler; 11];
                    bytes[position] = byte;
                    assert_scans_agree_with_loops(&bytes);
                }
            }
        }
    }

    #[test]
    fn numbers_are_spelled_and_read() {
        // Lanes do not interact, so this gives each of them every value.
        for quad in 0..=10_000 {
            for number in [quad, quad * 10_000, quad * 10_001] {
                let mut text = Vec::new();
                push_number(number, &mut text);
                assert_eq!(text, number.to_string().as_bytes());
                text.extend(b",9999999");
                assert_scans_agree_with_loops(&text);
            }
        }
    }
}
