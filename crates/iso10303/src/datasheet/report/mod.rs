//! A page for people: compositions and properties against their limits, with plots.

mod axis;
mod curves;
mod plot;
mod summary;
mod table;
mod text;

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

use self::text::{Escaped, typeset};
use super::entry::Verdict;
use super::{Datasheet, Entry};

const STYLE: &str = include_str!("style.css");

/// A page of HTML about the datasheets of one or more files. It displays as that page, which loads nothing.
///
/// Values outside their limits are marked. A property gets a plot if it is given at several temperatures, or as a
/// table of Part 51.
///
/// ```
/// use iso10303::datasheet::{Datasheet, Report};
/// # let model = iso10303::mim::Model::new();
///
/// let page = Report::new().section("plate.stp", Datasheet::of(&model)).to_string();
/// assert!(page.starts_with("<!DOCTYPE html>"));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Report {
    sections: Vec<(String, Datasheet)>,
}

impl Report {
    /// A report without sections.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a datasheet, with the name of the file that it is from.
    pub fn section(mut self, source: impl Into<String>, datasheet: Datasheet) -> Self {
        self.sections.push((source.into(), datasheet));
        self
    }

    /// All entries, each with the number that its row has as an anchor.
    fn numbered(&self) -> impl Iterator<Item = Numbered<'_>> {
        let entries = self
            .sections
            .iter()
            .flat_map(|(_, datasheet)| datasheet.entries());
        entries
            .enumerate()
            .map(|(number, entry)| Numbered { number, entry })
    }
}

#[derive(Clone, Copy)]
struct Numbered<'e> {
    number: usize,
    entry: &'e Entry,
}

impl Numbered<'_> {
    fn is_outside(&self) -> bool {
        matches!(self.entry.verdict(), Some(Verdict::Below | Verdict::Above))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sources: Vec<_> = self
            .sections
            .iter()
            .map(|(source, _)| source.as_str())
            .collect();
        let sources = sources.join(", ");
        writeln!(
            f,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>Materials of {0}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <h1>Material report</h1>\n<p class=\"source\">{0}</p>",
            Escaped(&sources)
        )?;
        summary::write(f, self.numbered())?;
        let mut numbered = self.numbered();
        for (source, datasheet) in &self.sections {
            let rows: Vec<_> = numbered.by_ref().take(datasheet.entries().len()).collect();
            for warning in datasheet.warnings() {
                writeln!(
                    f,
                    "<p class=\"warning\">{}: {}</p>",
                    Escaped(source),
                    Escaped(warning)
                )?;
            }
            if rows.is_empty() {
                writeln!(f, "<p>{} says nothing of materials.</p>", Escaped(source))?;
            }
            let is_one_of_several = self.sections.len() > 1;
            let shown_source = is_one_of_several.then_some(source.as_str());
            for product in grouped(rows, |row| {
                (row.entry.owner(), &row.entry.subject.product_id)
            }) {
                write_product(f, &product, shown_source)?;
            }
        }
        writeln!(f, "</body>\n</html>")
    }
}

fn write_product(
    f: &mut fmt::Formatter<'_>,
    rows: &[Numbered<'_>],
    source: Option<&str>,
) -> fmt::Result {
    write!(f, "<section>\n<h2>{}", Escaped(rows[0].entry.owner()))?;
    if let Some(source) = source {
        write!(f, " <span class=\"source\">{}</span>", Escaped(source))?;
    }
    writeln!(f, "</h2>")?;
    for batch in grouped(rows.iter().copied(), |row| &row.entry.subject) {
        writeln!(f, "<div class=\"batch\">")?;
        write_batch(f, &batch)?;
        writeln!(f, "</div>")?;
    }
    writeln!(f, "<div class=\"plots\">")?;
    for chart in curves::charts(rows.iter().map(|row| row.entry)) {
        plot::write(f, &chart)?;
    }
    writeln!(f, "</div>\n</section>")
}

fn write_batch(f: &mut fmt::Formatter<'_>, rows: &[Numbered<'_>]) -> fmt::Result {
    let subject = &rows[0].entry.subject;
    let mut facts = Vec::new();
    facts.extend(subject.batch.clone().map(|batch| ("Batch", batch)));
    if subject.product.is_some() {
        facts.extend(subject.region.clone().map(|region| ("Region", region)));
    }
    for same in grouped(rows, |row| &row.entry.material) {
        facts.extend(
            same[0]
                .entry
                .shown_material()
                .map(|material| ("Material", material)),
        );
    }
    if !facts.is_empty() {
        write!(f, "<h3>")?;
        for (label, text) in facts {
            write!(f, "<span><small>{label}</small> {}</span> ", Escaped(&text))?;
        }
        writeln!(f, "</h3>")?;
    }
    let constituents = rows.iter().filter(|row| row.entry.constituent.is_some());
    table::write(f, "Constituent", &constituents.collect::<Vec<_>>())?;
    let properties = rows.iter().filter(|row| row.entry.property.is_some());
    table::write(f, "Property", &properties.collect::<Vec<_>>())
}

/// The items that have the same key, in the order in which the keys first come. No group is empty.
fn grouped<T, K: Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut positions = HashMap::new();
    for item in items {
        let position = *positions.entry(key(&item)).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(item);
    }
    groups
}
