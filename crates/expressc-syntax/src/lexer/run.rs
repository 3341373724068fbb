//! Measures runs of word characters and of white space, which are most of a schema, eight bytes at a time.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES * 0x80;

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

#[inline]
pub(super) fn word_length(bytes: &[u8]) -> usize {
    run_length(bytes, |eight| {
        within(eight | (ONES * 0x20), b'a', b'z')
            | within(eight, b'0', b'9')
            | within(eight, b'_', b'_')
    })
}

#[inline]
pub(super) fn space_length(bytes: &[u8]) -> usize {
    run_length(bytes, |eight| {
        within(eight, b' ', b' ') | within(eight, b'\t', b'\r')
    })
}

/// Sets the high bit of each byte that lies in the range. All eight must be ASCII, so that no sum carries.
fn within(eight: u64, low: u8, high: u8) -> u64 {
    (eight + ONES * u64::from(0x80 - low)) & !(eight + ONES * u64::from(0x7f - high))
}

#[inline]
fn run_length(bytes: &[u8], members: impl Fn(u64) -> u64) -> usize {
    let leading = |eight: [u8; 8]| {
        let eight = u64::from_le_bytes(eight);
        ((!members(eight & !HIGH_BITS) | eight) & HIGH_BITS).trailing_zeros() as usize / 8
    };
    let (chunks, tail) = bytes.as_chunks();
    for (position, &chunk) in chunks.iter().enumerate() {
        if let length @ ..8 = leading(chunk) {
            return 8 * position + length;
        }
    }
    let mut padded = [0; 8];
    padded[..tail.len()].copy_from_slice(tail);
    8 * chunks.len() + leading(padded)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_position() {
        for (byte, position) in
            (0..=255).flat_map(|byte| (0..19).map(move |position| (byte, position)))
        {
            let (mut word, mut space) = ([b'Z'; 19], [b'\n'; 19]);
            (word[position], space[position]) = (byte, byte);
            assert_eq!(
                word_length(&word),
                if is_word_byte(byte) { 19 } else { position }
            );
            assert_eq!(
                space_length(&space),
                if b" \t\n\x0b\x0c\r".contains(&byte) {
                    19
                } else {
                    position
                }
            );
        }
    }
}
