//! Warns of records that a comment seems to have swallowed.

use crate::part21::read::parse::HiddenRecords;
use crate::part21::read::site::Site;
use crate::part21::store::Store;

/// A record may be commented out on purpose, so the warning needs a further sign. Such a file is sound as far as its
/// syntax goes, so it stays a warning when reading is strict.
pub fn check(store: &mut Store, comments: &[(Site, HiddenRecords)]) {
    for (site, hidden) in comments {
        let missed = hidden
            .names
            .iter()
            .find(|&&name| store.names.is_missed(name));
        let sign = if hidden.has_second_start {
            "the comment holds a second `/*`, so it may lack its `*/`".to_owned()
        } else if let Some(name) = missed {
            format!("the file still refers to #{name}")
        } else {
            continue;
        };
        let subject = match hidden.names[..] {
            [only] => format!("#{only} stands"),
            [first, second] => format!("#{first} and #{second} stand"),
            _ => format!(
                "#{} and {} more records stand",
                hidden.names[0],
                hidden.names.len() - 1
            ),
        };
        let message = format!("{subject} inside a comment, which is not read; {sign}");
        store.findings.push(site.suspicion(message));
    }
}
