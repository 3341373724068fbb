//! Parses each spelling of a unit once.

use std::collections::HashMap;

use super::TableError;
use crate::unit::Unit;

/// Each different unit costs a search of the model.
const MAX_UNITS: usize = 1000;

#[derive(Default)]
pub(super) struct Units {
    by_spelling: HashMap<String, Unit>,
}

impl Units {
    pub fn read(&mut self, spelling: &str) -> Result<Unit, String> {
        if let Some(known) = self.by_spelling.get(spelling) {
            return Ok(known.clone());
        }
        let unit = Unit::from_data_sheet(spelling).map_err(|error| error.problem())?;
        self.by_spelling.insert(spelling.to_owned(), unit.clone());
        Ok(unit)
    }

    pub fn check_count(&self) -> Result<(), TableError> {
        if self.by_spelling.len() > MAX_UNITS {
            return Err(TableError::too_large(&format!(
                "{MAX_UNITS} different units"
            )));
        }
        Ok(())
    }
}
