//! Keeps what an algorithm does to its parameters inside its call (9.5.1 d, 9.5.2).
//!
//! ```text
//! FUNCTION doubled (b : box) : box;  b.n := 2 * b.n;  RETURN (b);  END_FUNCTION;
//! mine := box(1);  other := doubled(mine);        -- mine.n is 1, and other.n is 2
//! ```
//!
//! Copying each argument would be slow, and would make `b :=: mine` FALSE. So the function assigns
//! to the caller's own entity, and the heap notes the old value. When the call ends, the result gets
//! a copy of each changed entity that it can reach, and then the assignments are undone.
//!
//! The caller cannot tell, since it does not run in between. And however the function came by the
//! entity (an attribute of a parameter, an element, an ALIAS, a local variable), the heap sees the
//! assignment. Instances of the model and constants need none of this, because they never change.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::heap::{CallMark, Change};
use super::value::{Kind, Space, Value};
use crate::dictionary::Ty;

/// What a call shares with its caller. Changes to the entities in these values last.
#[derive(Clone, Copy)]
pub(super) enum Shared<'s> {
    /// The arguments for a procedure's VAR parameters.
    Arguments(&'s [Value]),
    /// A procedure gives the values of its VAR parameters as an aggregate without a declared type,
    /// which a function hardly ever does. Such a result is taken to be shared.
    ToldByResult,
}

/// An entity or an aggregate in scratch memory, whichever type it is seen as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity {
    body: u64,
    len: usize,
}

impl Identity {
    /// `None` for the values that can hold no entity that changes.
    fn of(value: Value) -> Option<Self> {
        let has_parts = value.is(Kind::Aggregate) || value.is(Kind::Constructed);
        if !has_parts || value.space() != Space::Scratch {
            return None;
        }
        Some(Self {
            body: value.body(),
            len: value.len(),
        })
    }
}

/// The entities and aggregates that some values lead to.
#[derive(Default)]
struct Reached {
    values: Vec<Value>,
    /// For each of them, those that have it as an attribute or an element.
    holders: FxHashMap<Identity, Vec<Value>>,
}

impl Reached {
    fn add(&mut self, value: Value, holder: Option<Value>) {
        let Some(identity) = Identity::of(value) else {
            return;
        };
        let holders = self.holders.entry(identity).or_insert_with(|| {
            self.values.push(value);
            Vec::new()
        });
        if holders.last() != holder.as_ref() {
            holders.extend(holder);
        }
    }

    fn entities(&self) -> impl Iterator<Item = Value> {
        let values = self.values.iter().copied();
        values.filter(|value| value.is(Kind::Constructed))
    }
}

impl Context<'_> {
    /// Undoes a call's assignments to its caller's entities, but for the shared ones. Gives the
    /// result as it was before that.
    #[cold]
    pub(super) fn confine_changes(
        &self,
        call: &CallMark,
        shared: Shared<'_>,
        result: Value,
    ) -> Value {
        let shared = match shared {
            Shared::Arguments(arguments) => arguments,
            Shared::ToldByResult if result.ty() == Ty::AGGREGATE => &[result],
            Shared::ToldByResult => &[],
        };
        let mut changes = self.heap.borrow_mut().take_changes(call);
        let shared_buffers = self.entities_before(&mut changes, shared);
        let (lasting, mut confined): (Vec<_>, Vec<_>) = changes
            .into_iter()
            .partition(|change| shared_buffers.contains(&change.buffer));

        let stays_as_it_is =
            |entity: Value| call.has_made(entity) || shared_buffers.contains(&entity.buffer());
        let result = self.detach(result, shared, &confined, &stays_as_it_is);

        let mut heap = self.heap.borrow_mut();
        heap.undo(&mut confined);
        for change in lasting {
            heap.pass_to_caller(call, change);
        }
        // The caller's next step finds out if a limit was met meanwhile.
        self.failure.take().unwrap_or(result)
    }

    /// The buffers of the entities that `roots` led to before the changes.
    fn entities_before(&self, changes: &mut [Change], roots: &[Value]) -> FxHashSet<usize> {
        self.heap.borrow_mut().undo(changes);
        let reached = self.reach(roots);
        self.heap.borrow_mut().redo(changes);
        reached.entities().map(Value::buffer).collect()
    }

    fn reach(&self, roots: &[Value]) -> Reached {
        let mut reached = Reached::default();
        for &root in roots {
            reached.add(root, None);
        }
        let mut next = 0;
        while let Some(&holder) = reached.values.get(next) {
            if !self.spend(1 + holder.len() / 2) {
                break;
            }
            for &part in self.heap.borrow().values(holder) {
                reached.add(part, Some(holder));
            }
            next += 1;
        }
        reached
    }

    /// Makes `result` and the shared values lead to copies of the changed entities.
    ///
    /// What holds a copy must be copied in turn, unless it is an entity that `stays_as_it_is` after
    /// the call. That one keeps its identity, and only its attribute is redirected.
    fn detach(
        &self,
        result: Value,
        shared: &[Value],
        changes: &[Change],
        stays_as_it_is: &dyn Fn(Value) -> bool,
    ) -> Value {
        if changes.is_empty() {
            return result;
        }
        let changed: FxHashSet<_> = changes.iter().map(|change| change.buffer).collect();
        let reached = self.reach(&[shared, &[result]].concat());
        let mut pending: Vec<_> = reached.entities().collect();
        pending.retain(|entity| changed.contains(&entity.buffer()));

        let mut replacements = FxHashMap::default();
        while let Some(value) = pending.pop() {
            let Some(identity) = Identity::of(value) else {
                continue;
            };
            if replacements.contains_key(&identity) {
                continue;
            }
            if value.is(Kind::Constructed) && stays_as_it_is(value) {
                replacements.insert(identity, value);
                continue;
            }
            if !self.afford(value.len()) {
                return self.stopped();
            }
            replacements.insert(identity, self.shallow_copy(value));
            pending.extend(&reached.holders[&identity]);
        }

        let replaced = |value: Value| {
            let replacement = Identity::of(value).and_then(|identity| replacements.get(&identity));
            match replacement {
                Some(copy) => value.moved(Space::Scratch, copy.body(), copy.len()),
                None => value,
            }
        };
        let mut heap = self.heap.borrow_mut();
        for &holder in replacements.values() {
            for part in heap.values_mut(holder) {
                *part = replaced(*part);
            }
        }
        replaced(result)
    }

    fn shallow_copy(&self, value: Value) -> Value {
        let mut heap = self.heap.borrow_mut();
        let copy = heap.detached(value);
        let number = heap.scratch.add_buffer(|buffer| *buffer = copy);
        value.moved(Space::Scratch, number, value.len())
    }
}
