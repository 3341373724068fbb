//! Recognises the lines that version control leaves in a file when a merge fails.

/// Git's markers are this long, or longer where conflicts nest.
const MARKER_LENGTH: usize = 7;

pub const MESSAGE: &str =
    "version control has left a marker of a merge conflict here; resolve the conflict";

/// The position of the first line that is `<<<<<<< ours`, `||||||| base`, `=======` or `>>>>>>> theirs`.
pub fn first_marker(text: &[u8]) -> Option<usize> {
    let later_lines = memchr::memchr2_iter(b'\n', b'\r', text).map(|line_end| line_end + 1);
    let mut line_starts = std::iter::once(0).chain(later_lines);
    line_starts.find(|&start| starts_with_marker(&text[start..]))
}

fn starts_with_marker(text: &[u8]) -> bool {
    let Some(&sign @ (b'<' | b'|' | b'=' | b'>')) = text.first() else {
        return false;
    };
    let length = text.iter().take_while(|&&byte| byte == sign).count();
    let stands_alone = text.get(length).is_none_or(u8::is_ascii_whitespace);
    // A longer row of `=` is more likely an ornament.
    let is_ornament = sign == b'=' && length > MARKER_LENGTH;
    length >= MARKER_LENGTH && stands_alone && !is_ornament
}
