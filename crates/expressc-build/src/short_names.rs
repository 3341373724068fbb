//! Reads lists of short names.

use std::path::PathBuf;

use crate::error::Error;

/// Each entity's name with its short name: the bundled ones, then those of the files. Later pairs win.
pub fn read_short_names(paths: &[PathBuf]) -> Result<Vec<(String, String)>, Error> {
    let mut pairs: Vec<_> = expressc_schemas::short_names()
        .map(|(long, short)| (long.into(), short.into()))
        .collect();
    for path in paths {
        let bytes = std::fs::read(path).map_err(|error| Error::io("read", path, &error))?;
        for (number, line) in (1..).zip(expressc_syntax::decode(bytes).text.lines()) {
            let content = line.split_once('#').map_or(line, |(content, _)| content);
            let words = content
                .split(|c: char| c.is_whitespace() || c == ',')
                .filter(|word| !word.is_empty());
            match words.collect::<Vec<_>>()[..] {
                [] => {}
                [long, short] if is_name(long) && is_name(short) => {
                    pairs.push((long.to_owned(), short.to_owned()))
                }
                _ => {
                    let expected =
                        "an entity's name and its short name, as in `DATA_ENVIRONMENT DTENV`";
                    return Err(Error::usage(format!(
                        "{}:{number}: expected {expected}",
                        path.display()
                    )));
                }
            }
        }
    }
    Ok(pairs)
}

fn is_name(word: &str) -> bool {
    word.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
