//! One difference between the editions.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Added,
    Removed,
    Changed,
}

impl Kind {
    pub fn as_str(self) -> &'static str {
        match self {
            Kind::Added => "added",
            Kind::Removed => "removed",
            Kind::Changed => "changed",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Change {
    pub kind: Kind,
    /// In lower case, by its name in the new edition if it has one.
    pub schema: String,
    /// `declaration` or `declaration.part`, in lower case.
    pub item: String,
    pub description: String,
    /// How a file that was valid can now be invalid, if it can.
    pub breakage: Option<String>,
    /// Where the item is: in the old edition if it is gone, and otherwise in the new.
    pub file: String,
    pub line: u32,
}

impl Change {
    pub fn is_breaking(&self) -> bool {
        self.breakage.is_some()
    }

    pub fn message(&self) -> String {
        match &self.breakage {
            Some(breakage) => format!("{}; {breakage}", self.description),
            None => self.description.clone(),
        }
    }
}
