//! Remembers calls whose result depends on one argument only through tests against other instances.
//!
//! Each result is kept with the instances that were tested. The optimiser proves which functions qualify.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::value::{Kind, Space, Value};

/// Runs that one context keeps.
const CAPACITY: usize = 8_000_000;
/// Says that the result depends on more than the runs tell.
const UNKNOWN: Run = (u32::MAX, u32::MAX);

/// The first and the last number of some tested instances.
type Run = (u32, u32);
pub(super) type Key = (u32, [Value; 3]);
type Body<'b> = &'b mut dyn FnMut() -> Value;

/// One of the two uses of tracing.
///
/// Instances are numbered as they are first tested. What one walk reaches is then a few runs, however long it is.
#[derive(Default)]
pub(super) struct Trace {
    numbers: FxHashMap<u32, u32>,
    records: Vec<u32>,
    /// What the calls under way have tested so far.
    tested: Vec<Run>,
    results: FxHashMap<Key, Entry>,
    /// The sorted runs of all entries.
    kept: Vec<Run>,
}

#[derive(Default)]
pub(super) struct Traces {
    visits: Trace,
    pub witness: Trace,
    /// Lets a string be part of a key.
    strings: FxHashMap<String, Value>,
}

struct Entry {
    result: Value,
    in_doubt: bool,
    tested: Range<usize>,
}

impl Trace {
    #[inline]
    pub fn note(&mut self, record: u32) {
        let number = *self.numbers.entry(record).or_insert_with(|| {
            self.records.push(record);
            self.records.len() as u32 - 1
        });
        self.tested.push((number, number));
    }

    pub fn note_unknown(&mut self) {
        self.tested.push(UNKNOWN);
    }

    /// Ends a trace, and gives the records that were tested, if they are known.
    pub fn finish(&mut self) -> Option<Vec<u32>> {
        let is_known = self.merge_from(0);
        let runs = self.tested.drain(..).filter(|_| is_known);
        let records = runs
            .flat_map(|(first, last)| &self.records[first as usize..=last as usize])
            .copied()
            .collect();
        is_known.then_some(records)
    }

    /// Sorts and joins the runs from `start` on, and says whether they tell all.
    fn merge_from(&mut self, start: usize) -> bool {
        self.tested[start..].sort_unstable();
        let mut end = start;
        for next in start..self.tested.len() {
            let run = self.tested[next];
            if end > start && run.0 <= self.tested[end - 1].1.saturating_add(1) {
                self.tested[end - 1].1 = self.tested[end - 1].1.max(run.1);
            } else {
                self.tested[end] = run;
                end += 1;
            }
        }
        self.tested.truncate(end);
        self.tested[start..].last() != Some(&UNKNOWN)
    }

    fn has_tested(&self, entry: &Entry, record: u32) -> bool {
        let runs = &self.kept[entry.tested.clone()];
        let run_at = |number| runs.get(runs.partition_point(|run| run.1 < number));
        self.numbers
            .get(&record)
            .is_some_and(|&number| run_at(number).is_some_and(|run| run.0 <= number))
    }
}

impl Context<'_> {
    /// [`call`](Self::call), for a recursive function that only adds to the aggregate at `position`, hands it on to
    /// itself, and asks it whether an instance was [`visited`](Self::visited).
    ///
    /// If the answer was always no, any aggregate without those instances gives the same result. So a walk over a
    /// graph that guards against cycles visits each node once, and not once for each path to it.
    pub fn call_guarded(
        &self,
        function: u32,
        arguments: &[Value],
        position: usize,
        body: Body<'_>,
    ) -> Value {
        let visited = arguments[position];
        let key = visited
            .is(Kind::Aggregate)
            .then(|| self.trace_key(function, arguments, Some(position)))
            .flatten();
        let (is_outermost, start) = (
            self.function.get() != Some(function),
            self.traces.borrow().visits.tested.len(),
        );
        let result = self.traced(
            |traces| &mut traces.visits,
            function,
            arguments,
            key,
            visited,
            body,
        );
        if is_outermost {
            self.traces.borrow_mut().visits.tested.truncate(start);
        }
        result
    }

    /// Such a function's IN.
    #[inline]
    pub fn visited(&self, value: Value, visited: Value) -> Value {
        let answer = self.member(value, visited);
        let visits = &mut self.traces.borrow_mut().visits;
        match value.as_instance().filter(|_| answer.is_false()) {
            Some(record) => visits.note(record),
            None => visits.note_unknown(),
        }
        answer
    }

    /// A remembered result is used if it has tested none of the elements of `avoided`.
    pub(super) fn traced(
        &self,
        trace: fn(&mut Traces) -> &mut Trace,
        function: u32,
        arguments: &[Value],
        key: Option<Key>,
        avoided: Value,
        body: Body<'_>,
    ) -> Value {
        let start = {
            let mut traces = self.traces.borrow_mut();
            let trace = trace(&mut traces);
            if let Some(entry) = key.and_then(|key| trace.results.get(&key))
                && self.spend(1 + (avoided.len() + entry.tested.len()) / 8)
                && self.elements(avoided).all(|e| {
                    e.as_instance()
                        .is_some_and(|record| !trace.has_tested(entry, record))
                })
            {
                trace
                    .tested
                    .extend_from_slice(&trace.kept[entry.tested.clone()]);
                self.in_doubt.set(self.in_doubt.get() | entry.in_doubt);
                return entry.result;
            }
            trace.tested.len()
        };
        let mut has_run = false;
        let result = self.call(function, arguments, &mut || {
            has_run = true;
            let result = body();
            key.and_then(|key| {
                self.record(trace(&mut self.traces.borrow_mut()), start, key, result)
            })
            .unwrap_or(result)
        });
        if !has_run {
            trace(&mut self.traces.borrow_mut()).note_unknown();
        }
        result
    }

    fn record(&self, trace: &mut Trace, start: usize, key: Key, result: Value) -> Option<Value> {
        if !trace.merge_from(start) {
            trace.tested.drain(start..trace.tested.len() - 1);
            return None;
        }
        if trace.kept.len() > CAPACITY || !self.is_sound(result) || !self.may_remember() {
            return None;
        }
        let (result, first) = (self.keep(result, false)?, trace.kept.len());
        trace.kept.extend_from_slice(&trace.tested[start..]);
        trace.results.insert(
            key,
            Entry {
                result,
                in_doubt: self.in_doubt.get(),
                tested: first..trace.kept.len(),
            },
        );
        self.count_remembered();
        Some(result)
    }

    /// Without the content of the argument at `ignored`.
    pub(super) fn trace_key(
        &self,
        function: u32,
        arguments: &[Value],
        ignored: Option<usize>,
    ) -> Option<Key> {
        let mut key = [Value::UNSET; 3];
        for (position, &argument) in arguments.iter().enumerate() {
            *key.get_mut(position)? = match argument.space() {
                _ if Some(position) == ignored => Value::empty(argument.ty()),
                Space::Scratch if argument.is(Kind::String) => {
                    self.interned(argument)?.typed(argument.ty())
                }
                Space::Scratch => return None,
                Space::Model | Space::Kept => argument,
            };
        }
        Some((function, key))
    }

    fn interned(&self, string: Value) -> Option<Value> {
        let known = self.with_text(string, |text| {
            self.traces.borrow().strings.get(text).copied()
        });
        known.or_else(|| {
            let kept = self.may_remember().then(|| self.keep(string, false))??;
            self.traces
                .borrow_mut()
                .strings
                .insert(self.with_text(kept, str::to_owned), kept);
            Some(kept)
        })
    }
}
