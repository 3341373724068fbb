//! What a caller can choose about reading.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::parse::Keeping;
use crate::error::{Error, ErrorKind};

const DEFAULT_MAX_UNPACKED_MB: u64 = 2000;

/// How to read an exchange file. [`Model::read_from`](crate::Model::read_from) has an example.
#[derive(Clone, Debug)]
pub struct ReadOptions {
    strict: bool,
    encoding: Option<String>,
    #[cfg_attr(not(feature = "archives"), allow(dead_code))]
    max_unpacked_mb: u64,
    keeping: Keeping,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            strict: false,
            encoding: None,
            max_unpacked_mb: DEFAULT_MAX_UNPACKED_MB,
            keeping: Keeping::default(),
        }
    }
}

impl ReadOptions {
    /// Tolerant, with the encoding detected.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes errors of the departures from ISO 10303-21 that are otherwise warnings. It changes no value that is read.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Names the encoding of the bytes outside ASCII, which is otherwise detected.
    ///
    /// The labels are those of the WHATWG Encoding Standard, such as `utf-8`, `windows-1251`, `shift_jis` and `gbk`.
    /// Reading fails with [`ErrorKind::Encoding`] on an unknown one.
    #[must_use]
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    /// The most that a gzip or zip file may unpack to, in millions of bytes. The default is 2,000.
    ///
    /// Reading fails with [`ErrorKind::Limit`] beyond it. A small file can unpack to a thousand times its size, so lower
    /// the limit for files from strangers.
    #[must_use]
    pub fn max_unpacked_mb(mut self, megabytes: u64) -> Self {
        self.max_unpacked_mb = megabytes;
        self
    }

    /// Keeps the file's text, so that saving changes only what was edited. It takes the file's size in memory.
    ///
    /// Comments, layout, the encoding and the spelling of values are written back byte for byte. In a changed record,
    /// only the changed values are spelt anew. New records get the file's line ends.
    ///
    /// ```
    /// use expressc_runtime::{ReadOptions, WriteOptions};
    /// # use iso10303::mim::{Model, TypeQualifier};
    ///
    /// let file = "ISO-10303-21; DATA; #1 = TYPE_QUALIFIER( 'maximum' ); /* as ordered */ ENDSEC; END-ISO-10303-21;";
    /// let mut model = Model::read_from(file.as_bytes(), &ReadOptions::new().keep_text(true))?;
    /// let qualifier = model.all::<TypeQualifier>().next().unwrap();
    /// model.update(qualifier, |qualifier| qualifier.name = "minimum".into())?;
    ///
    /// let mut saved = Vec::new();
    /// model.write_to(&mut saved, &WriteOptions::new())?;
    /// assert_eq!(saved, file.replace("maximum", "minimum").as_bytes());
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn keep_text(mut self, keeps_text: bool) -> Self {
        self.keeping.text = keeps_text;
        self
    }

    /// Keeps the text of records, so that the command's reports can show them as written.
    #[doc(hidden)]
    #[must_use]
    pub fn keep_spelling(mut self, keeps_spelling: bool) -> Self {
        self.keeping.spelling = keeps_spelling;
        self
    }

    pub(super) fn is_strict(&self) -> bool {
        self.strict
    }

    pub(super) fn keeping(&self) -> Keeping {
        self.keeping
    }

    #[cfg(feature = "archives")]
    pub(in crate::part21) fn max_unpacked_bytes(&self) -> u64 {
        self.max_unpacked_mb.saturating_mul(1_000_000)
    }

    pub(super) fn chosen_encoding(&self) -> Result<Option<&'static Encoding>, Error> {
        let Some(label) = &self.encoding else {
            return Ok(None);
        };
        let problem = match Encoding::for_label(label.as_bytes()) {
            Some(encoding) if is_readable(encoding) => return Ok(Some(encoding)),
            Some(_) => "an exchange file cannot have the encoding",
            None => "unknown encoding",
        };
        let message =
            format!("{problem} `{label}`; try utf-8, windows-1252, windows-1251, shift_jis or gbk");
        Err(Error::new(ErrorKind::Encoding, message))
    }
}

fn is_readable(encoding: &'static Encoding) -> bool {
    encoding.is_ascii_compatible() || encoding == UTF_16LE || encoding == UTF_16BE
}
