//! Runs one global rule on chosen instances, outside validation.

use super::checker::{STEPS_PER_INSTANCE, Test, verdict};
use crate::dictionary::RuleId;
use crate::express::{Context, Environment, PATIENCE, Value};
use crate::stack;

/// Records, in the order in which they were asked about.
#[derive(Debug, Default)]
pub struct Answers {
    /// The rule is TRUE or UNKNOWN.
    pub passed: Vec<u32>,
    /// The rule is FALSE, or could not be evaluated.
    pub failed: Vec<u32>,
}

impl Environment {
    /// For a rule of the form `SIZEOF(QUERY(x <* entity | fault)) = 0`, named in lower case. Records of other entities
    /// get no answer, and for any other rule none does.
    #[must_use]
    pub fn ask(&self, rule: &str, records: &[u32]) -> Answers {
        let mut rules = self.dictionary().rules.iter();
        match rules.position(|one| one.name == rule) {
            Some(position) => stack::with_room(|| self.answers(RuleId(position as u32), records)),
            None => Answers::default(),
        }
    }

    fn answers(&self, rule: RuleId, records: &[u32]) -> Answers {
        let cx = Context::new(self);
        let mut answers = Answers::default();
        // As in validation, a rule that keeps meeting a limit is given up.
        let mut cost_of_limits = 0;
        for &record in records {
            if !self.layout(record).global_rules.contains(&rule) {
                continue;
            }
            if cost_of_limits >= PATIENCE {
                answers.failed.push(record);
                continue;
            }
            let test = Test {
                rule,
                record: Some(record),
                this: Value::instance(record),
            };
            match cx.evaluate(STEPS_PER_INSTANCE, || verdict(&cx, test)) {
                Ok(value) if !value.is_false() => answers.passed.push(record),
                Ok(_) => answers.failed.push(record),
                Err(failure) => {
                    cost_of_limits += failure.limit.map_or(0, |limit| limit.cost());
                    answers.failed.push(record);
                }
            }
        }
        answers
    }
}
