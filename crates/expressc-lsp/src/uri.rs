//! Between `file:` URIs (RFC 8089) and paths.

use std::path::{Path, PathBuf};

/// `None` for another scheme, such as `untitled:`.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let local = rest
        .strip_prefix("//localhost")
        .or_else(|| rest.strip_prefix("//"));
    // With a host, the two slashes stay: `//server/share` is a path on Windows.
    let path = unescape(local.filter(|path| path.starts_with('/')).unwrap_or(rest));
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(PathBuf::from(if has_drive { &path[1..] } else { &path }))
}

fn unescape(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).map(|digits| u8::from_str_radix(digits, 16)) {
            Some(Ok(byte)) => {
                bytes.push(byte);
                bytes.extend(piece[2..].bytes());
            }
            _ => {
                bytes.push(b'%');
                bytes.extend(piece.bytes());
            }
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub(crate) fn of_path(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut text = absolute.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = text.replace('\\', "/");
    }
    let mut uri = String::from(match text.as_bytes() {
        [b'/', b'/', ..] if cfg!(windows) => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    });
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            uri.push(char::from(byte));
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn paths_go_there_and_back() {
        let path = Path::new("/a b/größe #1%.exp");
        assert_eq!(of_path(path), "file:///a%20b/gr%C3%B6%C3%9Fe%20%231%25.exp");
        assert_eq!(to_path(&of_path(path)).unwrap(), path);
        for uri in ["file:/a%", "file://localhost/a%25"] {
            assert_eq!(to_path(uri).unwrap(), Path::new("/a%"));
        }
        assert_eq!(to_path("untitled:Untitled-1"), None);
    }
}
