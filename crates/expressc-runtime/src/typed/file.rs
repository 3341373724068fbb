//! Reading and writing a model as an exchange file.

use std::io::{Read, Write};
use std::path::Path;

use super::{Model, Schema};
use crate::dictionary::Dictionary;
use crate::error::Error;
use crate::finding::Finding;
use crate::part21::{self, EntityKeywords, ReadOptions};

/// How a model is written.
///
/// ```
/// use expressc_runtime::WriteOptions;
/// # use iso10303::mim::{Model, TypeQualifier};
///
/// let mut model = Model::new();
/// model.add(TypeQualifier { name: "maximum".into() });
/// let mut file = Vec::new();
/// model.write_to(&mut file, &WriteOptions::new().short_names(true))?;
/// assert!(String::from_utf8_lossy(&file).contains("#1=TYPQLF('maximum');"));
/// # Ok::<(), expressc_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    short_names: bool,
}

impl WriteOptions {
    /// Long entity names.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes the short name of each entity that has one. Text that [`ReadOptions::keep_text`] has kept stays as it is.
    #[must_use]
    pub fn short_names(mut self, short_names: bool) -> Self {
        self.short_names = short_names;
        self
    }

    fn keywords(&self, dictionary: &Dictionary, as_read: &str) -> Option<EntityKeywords> {
        let entity = *dictionary.keywords.get(as_read)?;
        let declaration = dictionary[entity].declaration.as_ref()?;
        let written = match &declaration.short_name {
            Some(short_name) if self.short_names => short_name,
            _ => &declaration.keyword,
        };
        Some(EntityKeywords {
            long_name: declaration.keyword.clone(),
            written: written.clone(),
        })
    }
}

impl<S: Schema> Model<S> {
    /// Reads an ISO 10303-21 file. With the feature `archives`, it may be packed with gzip or zip.
    ///
    /// It succeeds even if the file is cut short or is no exchange file at all, so check
    /// [`read_findings`](Self::read_findings):
    ///
    /// ```no_run
    /// use expressc_runtime::Severity;
    /// # use iso10303::mim::Model;
    ///
    /// let model = Model::read("part.stp")?;
    /// for finding in model.read_findings() {
    ///     if finding.severity == Severity::Error {
    ///         return Err(finding.to_string().into());
    ///     }
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, or exceeds a limit.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// [`read`](Self::read), with options.
    ///
    /// # Errors
    /// If the file cannot be read, or the options name an unknown encoding.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        part21::read_path(path.as_ref(), options).map(Self::from_store)
    }

    /// [`read`](Self::read), from memory.
    ///
    /// # Errors
    /// If the input exceeds a limit.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        part21::read_bytes(bytes.as_ref(), &ReadOptions::default()).map(Self::from_store)
    }

    /// [`read_with`](Self::read_with), from any source. It needs no buffering.
    ///
    /// ```
    /// use expressc_runtime::{ReadOptions, Severity};
    /// # use iso10303::mim::{Model, TypeQualifier};
    ///
    /// let file = b"ISO-10303-21; DATA; #1=TYPE_QUALIFIER('\xEC\xE8\xED'); ENDSEC; END-ISO-10303-21;";
    /// let model = Model::read_from(&file[..], &ReadOptions::default().encoding("windows-1251"))?;
    /// assert!(model.read_findings().iter().all(|finding| finding.severity == Severity::Warning));
    /// let qualifier = model.all::<TypeQualifier>().next().unwrap();
    /// assert_eq!(model.get(qualifier)?.name.as_str(), "мин");
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the source fails, or the options name an unknown encoding.
    pub fn read_from(source: impl Read, options: &ReadOptions) -> Result<Self, Error> {
        part21::read_from(source, options).map(Self::from_store)
    }

    /// What reading found, without validating: that the input is no exchange file, that it is cut short, or that a
    /// record could not be parsed. Check it after reading, since reading succeeds whatever the input holds.
    ///
    /// ```
    /// use expressc_runtime::Severity;
    /// # use iso10303::mim::Model;
    ///
    /// let model = Model::from_bytes("<?xml version='1.0'?>")?;
    /// let finding = &model.read_findings()[0];
    /// assert_eq!(finding.severity, Severity::Error);
    /// assert!(finding.message.contains("it is XML"));
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    ///
    /// The findings describe the input, so edits do not change them. A new model has none.
    #[must_use]
    pub fn read_findings(&self) -> &[Finding] {
        self.instances.population.store().findings()
    }

    /// Writes an ISO 10303-21 file, valid or not. It replaces the file at once, so a failure leaves the old one.
    ///
    /// A model that was read from a gzip or zip file is packed in the same way if `path` is such a file, or is named
    /// like one. Text that could not be parsed is written back as it was. With [`ReadOptions::keep_text`], so is all that
    /// has not been edited.
    ///
    /// # Errors
    /// If the file cannot be written, or a real is NaN or infinite. The error is
    /// [`ErrorKind::DataLoss`](crate::ErrorKind::DataLoss) if the model lacks some of what it was read from, as it does
    /// when that was XML or a damaged archive.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.write_with(path, &WriteOptions::default())
    }

    /// [`write`](Self::write), with options.
    ///
    /// # Errors
    /// As `write`.
    pub fn write_with(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<(), Error> {
        let population = &self.instances.population;
        part21::write_path(population.store(), path.as_ref(), &|keyword| {
            options.keywords(population.dictionary(), keyword)
        })
    }

    /// [`write_with`](Self::write_with), to any sink, and never packed. It needs no buffering.
    ///
    /// # Errors
    /// If the sink fails, and otherwise as `write`.
    pub fn write_to(&self, mut sink: impl Write, options: &WriteOptions) -> Result<(), Error> {
        let population = &self.instances.population;
        part21::write_to(population.store(), &mut sink, &|keyword| {
            options.keywords(population.dictionary(), keyword)
        })
    }
}
