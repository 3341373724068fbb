//! Where in an exchange structure the parser is.

/// All that the meaning of a statement depends on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    pub section: Section,
    /// The names of the instances whose scopes are open.
    pub scopes: Vec<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    /// Before `ISO-10303-21;`.
    #[default]
    Start,
    BeforeHeader,
    Header,
    /// After an `ENDSEC;`.
    Between,
    Anchor,
    Reference,
    Data,
    /// After `END-ISO-10303-21;`, where signatures may follow.
    End,
    /// In whatever else follows the end.
    Trailer,
}

impl State {
    pub fn in_data() -> Self {
        Self {
            section: Section::Data,
            scopes: Vec::new(),
        }
    }
}
