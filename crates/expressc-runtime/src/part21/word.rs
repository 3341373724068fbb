//! Scans and spells eight bytes at a time. Tokens are too short for `memchr` to pay, and a loop over their bytes
//! mispredicts its last branch.

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = ONES * 0x80;
const ZEROS: u64 = ONES * b'0' as u64;

/// Marks the high bit of each byte below `limit`, which is at most 128. Only the first mark is exact.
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
    words.len() * 8
        + rest
            .iter()
            .take_while(|&&byte| marks(u64::from(byte)) & 0x80 == 0)
            .count()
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

/// The value and the number of the digits at the start, if there are from one to seven.
#[inline(always)]
pub fn short_number(bytes: &[u8]) -> Option<(u64, usize)> {
    let digits = u64::from_le_bytes(*bytes.first_chunk()?) ^ ZEROS;
    let others = (digits.wrapping_add(ONES * (0x80 - 10)) | digits) & HIGH_BITS;
    let count = others.trailing_zeros() as usize / 8;
    if !(1..8).contains(&count) {
        return None;
    }
    let digits = digits << (64 - count * 8);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some((quads.wrapping_mul(10_000 << 32 | 1) >> 32, count))
}

/// Pushes `number` in decimal.
#[inline(always)]
pub fn push_number(number: u64, out: &mut Vec<u8>) {
    if !(1..100_000_000).contains(&number) {
        return out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    // Each step divides all lanes at once, by multiplying with a reciprocal, and halves their width.
    let quads = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((quads * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | ((quads - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = tens | ((pairs - tens * 10) << 8);
    let leading_zeros = digits.trailing_zeros() as usize / 8;
    out.extend_from_slice(&((digits | ZEROS) >> (leading_zeros * 8)).to_le_bytes());
    out.truncate(out.len() - leading_zeros);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scans_agree_with_a_loop_for_every_byte_at_every_position() {
        for (byte, position, filler) in
            (0..=255u8).flat_map(|b| (0..11).flat_map(move |p| b"07~".map(|f| (b, p, f))))
        {
            let mut bytes = [filler; 11];
            bytes[position] = byte;
            let length = |wanted: fn(&u8) -> bool| bytes.into_iter().take_while(wanted).count();
            assert_eq!(
                plain_length(&bytes),
                length(|byte| matches!(byte, b' '..=b'~') && !b"'\\".contains(byte))
            );
            assert_eq!(punctuation(&bytes), length(|&byte| byte >= b'0'));
            let digits = str::from_utf8(&bytes[..length(u8::is_ascii_digit)]).unwrap();
            let number = digits.parse().ok().filter(|_| digits.len() < 8);
            assert_eq!(
                short_number(&bytes),
                number.map(|number| (number, digits.len()))
            );
        }
    }

    #[test]
    fn numbers_are_spelled_and_read() {
        // Lanes do not interact, so this gives each of them every value.
        for number in (0..=10_000).flat_map(|n| [n, n * 10_000, n * 10_001]) {
            let mut text = Vec::new();
            push_number(number, &mut text);
            assert_eq!(text, number.to_string().as_bytes());
            let expected = (text.len() < 8).then_some((number, text.len()));
            text.extend(b",9999999");
            assert_eq!(short_number(&text), expected);
        }
    }
}
