//! Remembers calls whose result depends on one argument only through tests against instances.
//!
//! ```text
//! FUNCTION ancestors (item : node; seen : SET OF node) : SET OF node;
//!   … IF NOT (parent IN seen) THEN result := result + ancestors(parent, seen + parent); …
//! ```
//!
//! `seen` differs at each call, so no two calls look alike, and the walk runs once for each path
//! through the graph. Here each result is kept with its *trace*: the instances that the call, and
//! the calls inside it, tested with IN.
//!
//! If each test said no, then another `seen` that holds none of those instances would get the same
//! answers, and so the same result. A test that says yes has met a cycle, and spoils the trace of
//! each call under way. The optimiser proves that the function uses `seen` in no other way.
//!
//! A witness needs the same: a remembered call must still tell what it compared the witness with.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::call::Body;
use super::context::Context;
use super::keep::Entities;
use super::memo::MAX_ARGUMENTS;
use super::value::{Kind, Space, Value};

/// The runs that one trace holds of finished calls, and also of the calls under way.
const CAPACITY: usize = 8_000_000;

#[derive(Default)]
pub(super) struct Traces {
    guard: Trace,
    pub witness: Trace,
    /// Lets a string be part of a key.
    strings: FxHashMap<String, Value>,
}

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// The argument at this position holds the instances that a walk has passed.
    Guard(usize),
    Witness,
}

impl Traces {
    fn of(&mut self, purpose: Purpose) -> &mut Trace {
        match purpose {
            Purpose::Guard(_) => &mut self.guard,
            Purpose::Witness => &mut self.witness,
        }
    }
}

/// Instances are numbered as they are first tested. What one walk reaches is then a few runs of
/// numbers, however long the walk is.
#[derive(Default)]
pub(super) struct Trace {
    number_of_record: FxHashMap<u32, u32>,
    record_of_number: Vec<u32>,
    /// What the calls under way have tested so far, the outermost first.
    tested: Vec<Run>,
    /// Whether `tested` has been too long to take a run.
    has_overflowed: bool,
    results: FxHashMap<Key, Entry>,
    /// The runs of all entries.
    kept: Vec<Run>,
}

/// Consecutive numbers of tested instances.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    first: u32,
    last: u32,
}

impl Run {
    /// Says that the result depends on more than the runs tell. It sorts last.
    const UNKNOWN: Self = Self {
        first: u32::MAX,
        last: u32::MAX,
    };
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    function: u32,
    arguments: [Value; MAX_ARGUMENTS],
}

#[derive(Clone)]
struct Entry {
    result: Value,
    in_doubt: bool,
    /// Where its sorted runs are in `Trace::kept`.
    tested: Range<usize>,
}

impl Trace {
    #[inline]
    pub fn note(&mut self, record: u32) {
        let number = *self.number_of_record.entry(record).or_insert_with(|| {
            self.record_of_number.push(record);
            self.record_of_number.len() as u32 - 1
        });
        self.note_run(Run {
            first: number,
            last: number,
        });
    }

    pub fn note_unknown(&mut self) {
        self.note_run(Run::UNKNOWN);
    }

    #[inline]
    fn note_run(&mut self, run: Run) {
        self.has_overflowed |= self.tested.len() >= CAPACITY;
        if !self.has_overflowed {
            self.tested.push(run);
        }
    }

    /// Notes what a remembered call has tested, as if it had run again.
    fn note_entry(&mut self, entry: &Entry) {
        self.has_overflowed |= self.tested.len() >= CAPACITY;
        if !self.has_overflowed {
            let runs = &self.kept[entry.tested.clone()];
            self.tested.extend_from_slice(runs);
        }
    }

    fn forget_from(&mut self, start: usize) {
        self.tested.truncate(start);
        if start == 0 {
            self.has_overflowed = false;
        }
    }

    /// Ends a trace, and gives the records that were tested, if they are known.
    pub fn finish(&mut self) -> Option<Vec<u32>> {
        let mut records = None;
        if self.merge_from(0) {
            let of_run = |run: &Run| &self.record_of_number[run.first as usize..=run.last as usize];
            records = Some(self.tested.iter().flat_map(of_run).copied().collect());
        }
        self.forget_from(0);
        records
    }

    /// Sorts and joins the runs from `start` on, and says whether they tell all.
    fn merge_from(&mut self, start: usize) -> bool {
        if self.has_overflowed {
            return false;
        }
        let runs = &mut self.tested[start..];
        runs.sort_unstable();
        if runs.last() == Some(&Run::UNKNOWN) {
            self.tested.truncate(start);
            self.tested.push(Run::UNKNOWN);
            return false;
        }
        let mut merged = 0;
        for next in 0..runs.len() {
            let run = runs[next];
            match runs[..merged].last_mut() {
                Some(previous) if run.first <= previous.last + 1 => {
                    previous.last = previous.last.max(run.last);
                }
                _ => {
                    runs[merged] = run;
                    merged += 1;
                }
            }
        }
        self.tested.truncate(start + merged);
        true
    }

    fn has_tested(&self, entry: &Entry, record: u32) -> bool {
        let Some(&number) = self.number_of_record.get(&record) else {
            return false;
        };
        let runs = &self.kept[entry.tested.clone()];
        let position = runs.partition_point(|run| run.last < number);
        runs.get(position).is_some_and(|run| run.first <= number)
    }
}

impl Context<'_> {
    /// [`call`](Self::call), for a recursive function that only adds to the aggregate at `position`,
    /// hands it on to itself, and asks it whether an instance was [`visited`](Self::visited).
    pub fn call_guarded(
        &self,
        function: u32,
        arguments: &[Value],
        position: usize,
        body: Body<'_>,
    ) -> Value {
        let is_outermost = self.function.get() != Some(function);
        let start = self.traces.borrow().guard.tested.len();
        let result = self.call_traced(Purpose::Guard(position), function, arguments, body);
        if is_outermost {
            self.traces.borrow_mut().guard.forget_from(start);
        }
        result
    }

    /// Such a function's IN.
    #[inline]
    pub fn visited(&self, value: Value, visited: Value) -> Value {
        let answer = self.member(value, visited);
        let trace = &mut self.traces.borrow_mut().guard;
        match value.as_instance() {
            Some(record) if answer.is_false() => trace.note(record),
            _ => trace.note_unknown(),
        }
        answer
    }

    pub(super) fn call_traced(
        &self,
        purpose: Purpose,
        function: u32,
        arguments: &[Value],
        body: Body<'_>,
    ) -> Value {
        let key = self.trace_key(purpose, function, arguments);
        if let Some(key) = &key
            && let Some(result) = self.recall_traced(purpose, key, arguments)
        {
            return result;
        }
        let start = self.traces.borrow_mut().of(purpose).tested.len();
        let mut has_run = false;
        let result = self.call(function, arguments, &mut || {
            has_run = true;
            let result = body();
            let kept = key.and_then(|key| self.remember_traced(purpose, key, start, result));
            kept.unwrap_or(result)
        });
        // The plain memory of results has answered, and it keeps no trace.
        if !has_run {
            self.traces.borrow_mut().of(purpose).note_unknown();
        }
        result
    }

    /// A remembered result, if its call has tested none of the instances that are passed now.
    fn recall_traced(&self, purpose: Purpose, key: &Key, arguments: &[Value]) -> Option<Value> {
        let passed = match purpose {
            Purpose::Guard(position) => arguments[position],
            Purpose::Witness => Value::EMPTY,
        };
        let mut traces = self.traces.borrow_mut();
        let trace = traces.of(purpose);
        let entry = trace.results.get(key)?.clone();
        if !self.spend(1 + (passed.len() + entry.tested.len()) / 8) {
            return None;
        }
        for element in self.elements(passed) {
            if trace.has_tested(&entry, element.as_instance()?) {
                return None;
            }
        }
        trace.note_entry(&entry);
        self.inherit_doubt(entry.in_doubt);
        self.has_read_model.set(true);
        Some(entry.result)
    }

    /// The call's own tests are the runs from `start` on.
    fn remember_traced(
        &self,
        purpose: Purpose,
        key: Key,
        start: usize,
        result: Value,
    ) -> Option<Value> {
        let mut traces = self.traces.borrow_mut();
        let trace = traces.of(purpose);
        if !trace.merge_from(start) {
            return None;
        }
        if trace.kept.len() > CAPACITY || !self.is_sound(result) || !self.may_remember() {
            return None;
        }
        let result = self.keep(result, Entities::Refuse)?;
        let first = trace.kept.len();
        trace.kept.extend_from_slice(&trace.tested[start..]);
        let entry = Entry {
            result,
            in_doubt: self.in_doubt.get(),
            tested: first..trace.kept.len(),
        };
        trace.results.insert(key, entry);
        self.count_remembered();
        Some(result)
    }

    /// Of a guard, only the type is in the key.
    fn trace_key(&self, purpose: Purpose, function: u32, given: &[Value]) -> Option<Key> {
        if given.len() > MAX_ARGUMENTS {
            return None;
        }
        let mut arguments = [Value::UNSET; MAX_ARGUMENTS];
        for (position, &argument) in given.iter().enumerate() {
            let is_guard = matches!(purpose, Purpose::Guard(guard) if guard == position);
            arguments[position] = match argument.kind() {
                Kind::Aggregate if is_guard => Value::empty(argument.ty()),
                _ if is_guard => return None,
                _ if argument.space() != Space::Scratch => argument,
                Kind::String => self.interned(argument)?.typed(argument.ty()),
                _ => return None,
            };
        }
        Some(Key {
            function,
            arguments,
        })
    }

    /// The one kept string with this text.
    fn interned(&self, string: Value) -> Option<Value> {
        let strings = &mut self.traces.borrow_mut().strings;
        if let Some(known) = self.with_text(string, |text| strings.get(text).copied()) {
            return Some(known);
        }
        if !self.may_remember() {
            return None;
        }
        let kept = self.keep(string, Entities::Refuse)?;
        strings.insert(self.with_text(kept, str::to_owned), kept);
        self.count_remembered();
        Some(kept)
    }
}
