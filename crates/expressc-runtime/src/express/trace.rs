//! Remembers calls whose result depends on one argument only through tests against other instances.
//!
//! Each result is kept with the instances that were tested. The optimiser proves which functions qualify.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::value::{Kind, Space, Value};

/// Among tested instances: there were others, which are not known.
pub(super) const UNKNOWN: u32 = u32::MAX;
/// Tested instances that one context keeps.
const CAPACITY: usize = 16_000_000;
/// Looking at every element of a larger set, at every level of a recursion, would cost more than it saves.
const LARGEST_VISITED: usize = 64;

/// One of the two uses of tracing.
#[derive(Default)]
pub(super) struct Trace {
    /// What the calls under way have tested so far.
    pub tested: Vec<u32>,
    results: FxHashMap<Key, Entry>,
    /// The sorted instances of all entries.
    kept: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Traces {
    visits: Trace,
    pub witness: Trace,
    /// Lets a string be part of a key.
    strings: FxHashMap<String, Value>,
}

pub(super) type Key = (u32, [Value; 3]);

#[derive(Clone)]
struct Entry {
    result: Value,
    in_doubt: bool,
    tested: Range<u32>,
}

type Body<'b> = &'b mut dyn FnMut() -> Value;

impl Context<'_> {
    /// [`call`](Self::call), for a recursive function that only adds to the aggregate at `position`, hands it on to
    /// itself, and asks it whether an instance was [`visited`](Self::visited).
    ///
    /// All aggregates that have none of those instances then give the same result. So a walk over a graph that guards
    /// against cycles visits each node once, and not once for each path to it.
    pub fn call_guarded(&self, function: u32, arguments: &[Value], position: usize, body: Body<'_>) -> Value {
        let visited = arguments[position];
        let is_plain = visited.is(Kind::Aggregate)
            && visited.len() <= LARGEST_VISITED
            && self.elements(visited).all(|element| element.is(Kind::Instance));
        let key = is_plain.then(|| self.trace_key(function, arguments, Some(position))).flatten();
        let avoids = |tested: &[u32]| self.elements(visited).all(|e| tested.binary_search(&(e.body() as u32)).is_err());

        let (is_outermost, start) = (self.function.get() != Some(function), self.traces.borrow().visits.tested.len());
        let result = self.traced(|traces| &mut traces.visits, function, arguments, key, &avoids, body);
        if is_outermost {
            self.traces.borrow_mut().visits.tested.truncate(start);
        }
        result
    }

    /// Notes the left operand of such a function's IN.
    #[inline]
    pub fn visited(&self, value: Value) -> Value {
        self.traces.borrow_mut().visits.tested.extend(value.as_instance());
        value
    }

    /// `applies` says whether a result with those tested instances holds for these arguments.
    pub(super) fn traced(
        &self,
        trace: fn(&mut Traces) -> &mut Trace,
        function: u32,
        arguments: &[Value],
        key: Option<Key>,
        applies: &dyn Fn(&[u32]) -> bool,
        body: Body<'_>,
    ) -> Value {
        let start = {
            let mut traces = self.traces.borrow_mut();
            let Trace { tested, results, kept } = trace(&mut traces);
            if let Some(entry) = key.and_then(|key| results.get(&key)) {
                let earlier = &kept[entry.tested.start as usize..entry.tested.end as usize];
                if applies(earlier) && self.spend(1 + earlier.len() / 16) {
                    tested.extend_from_slice(earlier);
                    self.in_doubt.set(self.in_doubt.get() | entry.in_doubt);
                    return entry.result;
                }
            }
            tested.len()
        };
        let mut has_run = false;
        let result = self.call(function, arguments, &mut || {
            has_run = true;
            let result = body();
            key.and_then(|key| self.record(trace, start, key, result, applies)).unwrap_or(result)
        });
        if !has_run {
            trace(&mut self.traces.borrow_mut()).tested.push(UNKNOWN);
        }
        result
    }

    fn record(
        &self,
        trace: fn(&mut Traces) -> &mut Trace,
        start: usize,
        key: Key,
        result: Value,
        applies: &dyn Fn(&[u32]) -> bool,
    ) -> Option<Value> {
        let mut traces = self.traces.borrow_mut();
        let Trace { tested, results, kept } = trace(&mut traces);
        let mut own = tested.split_off(start);
        own.sort_unstable();
        own.dedup();
        tested.extend_from_slice(&own);
        let is_general = own.last() != Some(&UNKNOWN) && applies(&own);
        if !is_general || kept.len() + own.len() > CAPACITY || !self.is_sound(result) || !self.may_remember() {
            return None;
        }
        let result = self.keep(result, false)?;
        let tested = kept.len() as u32..(kept.len() + own.len()) as u32;
        kept.extend(own);
        results.insert(key, Entry { result, in_doubt: self.in_doubt.get(), tested });
        self.count_remembered();
        Some(result)
    }

    /// Without the content of the argument at `ignored`.
    pub(super) fn trace_key(&self, function: u32, arguments: &[Value], ignored: Option<usize>) -> Option<Key> {
        let mut key = [Value::UNSET; 3];
        for (position, &argument) in arguments.iter().enumerate() {
            *key.get_mut(position)? = match argument.space() {
                _ if Some(position) == ignored => Value::empty(argument.ty()),
                Space::Scratch if argument.is(Kind::String) => self.interned(argument)?.typed(argument.ty()),
                Space::Scratch => return None,
                Space::Model | Space::Kept => argument,
            };
        }
        Some((function, key))
    }

    fn interned(&self, string: Value) -> Option<Value> {
        let known = self.with_text(string, |text| self.traces.borrow().strings.get(text).copied());
        known.or_else(|| {
            let kept = self.may_remember().then(|| self.keep(string, false))??;
            self.traces.borrow_mut().strings.insert(self.with_text(kept, str::to_owned), kept);
            Some(kept)
        })
    }
}
