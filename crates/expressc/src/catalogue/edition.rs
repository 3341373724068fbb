//! One published edition of a schema, and the table of them all.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::sync::LazyLock;

use sha2::{Digest, Sha256};

/// The editions of one schema stand in the order of their publication.
const TABLE: &str = include_str!("../../data/catalogue.tsv");

/// Names a table to use in place of ours. Tests need it, since they may hold no published schema.
const TABLE_FOR_TESTS: &str = "EXPRESSC_TEST_CATALOGUE";

#[derive(Debug, PartialEq, Eq)]
pub struct Edition {
    /// What users type, such as `ap214-ed1`.
    pub id: String,
    /// What people call it, such as `AP214 edition 1`.
    pub title: String,
    /// The name that the schema declares, in upper case.
    pub schema: String,
    /// What else files call it in FILE_SCHEMA.
    pub other_names: Vec<String>,
    /// The object identifiers that mean this edition.
    pub versions: Vec<Version>,
    /// Known where it helps to tell the editions of one schema apart.
    pub year: Option<i64>,
    pub bytes: u64,
    /// In lower-case hexadecimal.
    pub sha256: String,
    /// Where a copy with exactly that hash is.
    pub address: String,
    /// The publisher's own address, which may serve the schema packed, or with other line ends.
    pub publisher: Option<String>,
}

/// The two numbers after `10303` in an object identifier: 214 and 3 in `{ 1 0 10303 214 3 1 1 }`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    pub part: i64,
    /// `None` stands for every version.
    pub number: Option<i64>,
}

pub fn editions() -> &'static [Edition] {
    static EDITIONS: LazyLock<Vec<Edition>> = LazyLock::new(|| {
        let replacement = std::env::var_os(TABLE_FOR_TESTS).map(std::fs::read_to_string);
        match replacement {
            Some(Ok(table)) => parse(&table),
            _ => parse(TABLE),
        }
    });
    &EDITIONS
}

pub fn by_id(id: &str) -> Option<&'static Edition> {
    editions()
        .iter()
        .find(|edition| edition.id.eq_ignore_ascii_case(id))
}

/// The ids that someone may have meant who typed `ap214`, or the name of a schema.
pub fn ids_like(text: &str) -> Vec<&'static str> {
    let start = format!("{}-", text.to_ascii_lowercase());
    editions()
        .iter()
        .filter(|edition| edition.id.starts_with(&start) || edition.answers_to(text))
        .map(|edition| edition.id.as_str())
        .collect()
}

/// Each other name that files use for a schema, with the name that the schema declares.
pub fn other_names() -> Vec<(&'static str, &'static str)> {
    let mut names = Vec::new();
    for edition in editions() {
        for other in &edition.other_names {
            names.push((other.as_str(), edition.schema.as_str()));
        }
    }
    names
}

/// The edition whose bytes this file has. Only a file of the right size is read.
pub fn identify(path: &Path) -> Option<&'static Edition> {
    editions().iter().find(|edition| edition.is_at(path))
}

impl Edition {
    /// Whether FILE_SCHEMA may call it that.
    pub fn answers_to(&self, name: &str) -> bool {
        if self.schema.eq_ignore_ascii_case(name) {
            return true;
        }
        self.other_names
            .iter()
            .any(|other| other.eq_ignore_ascii_case(name))
    }

    pub fn is_at(&self, path: &Path) -> bool {
        let has_right_size = path.metadata().is_ok_and(|file| file.len() == self.bytes);
        has_right_size && sha256_of_file(path).is_ok_and(|hash| hash == self.sha256)
    }
}

pub(super) fn sha256(content: &[u8]) -> String {
    hexadecimal(&Sha256::digest(content))
}

/// Piece by piece, since fresh memory for the whole file would take longer than the hash does.
fn sha256_of_file(path: &Path) -> io::Result<String> {
    let mut reader = BufReader::with_capacity(64 << 10, File::open(path)?);
    let mut hasher = Sha256::new();
    loop {
        let piece = reader.fill_buf()?;
        let length = piece.len();
        if length == 0 {
            return Ok(hexadecimal(&hasher.finalize()));
        }
        hasher.update(piece);
        reader.consume(length);
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    let mut text = String::new();
    for byte in bytes {
        write!(text, "{byte:02x}").expect("a string takes any text");
    }
    text
}

/// A test makes sure that no row of our own table is passed over.
fn parse(table: &str) -> Vec<Edition> {
    table.lines().skip(1).filter_map(parse_row).collect()
}

fn parse_row(row: &str) -> Option<Edition> {
    let mut cells = row.split('\t');
    let mut next = || cells.next().unwrap_or_default();
    Some(Edition {
        id: next().to_owned(),
        title: next().to_owned(),
        schema: next().to_owned(),
        other_names: next().split_whitespace().map(str::to_owned).collect(),
        versions: next().split(", ").filter_map(parse_version).collect(),
        year: next().parse().ok(),
        bytes: next().parse().ok()?,
        sha256: next().to_owned(),
        address: next().to_owned(),
        publisher: match next() {
            "" => None,
            address => Some(address.to_owned()),
        },
    })
}

/// Reads `214 3`, or `403 *`.
fn parse_version(text: &str) -> Option<Version> {
    let (part, number) = text.split_once(' ')?;
    Some(Version {
        part: part.parse().ok()?,
        number: number.parse().ok(),
    })
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn every_row_is_whole_and_pinned() {
        let editions = parse(TABLE);
        assert_eq!(editions.len(), TABLE.lines().count() - 1);
        for edition in &editions {
            assert_eq!(edition.sha256.len(), 64, "{}", edition.id);
            assert!(edition.address.starts_with("https://"), "{}", edition.id);
        }
        let ids: HashSet<_> = editions.iter().map(|edition| &edition.id).collect();
        assert_eq!(ids.len(), editions.len());
    }

    #[test]
    fn the_hash_is_sha_256() {
        assert_eq!(
            sha256(b"abc"),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
        );
    }
}
