//! Reads tables of short names, which an exchange file may write in place of the names of entities.
//!
//! ```text
//! # A comment.
//! DATA_ENVIRONMENT DTENV
//! PROJECT, PRJCT
//! ```

use std::fs;
use std::path::PathBuf;

use expressc_syntax::decode;

use super::LoadError;

/// Each entity's name with its short name: the bundled ones, then those of the files. Later pairs win.
pub fn read_short_names(paths: &[PathBuf]) -> Result<Vec<(String, String)>, LoadError> {
    let mut pairs = Vec::new();
    for (long, short) in expressc_schemas::short_names() {
        pairs.push((long.to_owned(), short.to_owned()));
    }
    for path in paths {
        let bytes = fs::read(path).map_err(LoadError::unreadable(path))?;
        for (index, line) in decode(bytes).text.lines().enumerate() {
            match words(line)[..] {
                [] => {}
                [long, short] if is_name(long) && is_name(short) => {
                    pairs.push((long.to_owned(), short.to_owned()));
                }
                _ => {
                    return Err(LoadError::FaultyShortName {
                        path: path.clone(),
                        line: index + 1,
                    });
                }
            }
        }
    }
    Ok(pairs)
}

fn words(line: &str) -> Vec<&str> {
    let before_comment = line.split_once('#').map_or(line, |(before, _)| before);
    before_comment
        .split(|c: char| c.is_whitespace() || c == ',')
        .filter(|word| !word.is_empty())
        .collect()
}

fn is_name(word: &str) -> bool {
    word.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
