//! Any sequence of edits: nothing dangles, and nothing changes but what was edited.
//!
//! Two models are edited, and import from one another. After each edit, the edited one is saved and read again, and is
//! compared with what plain maps say that it should hold. `PROPTEST_CASES` makes the run longer.

use std::collections::{BTreeMap, BTreeSet};

use expressc_compiled_tests::links::*;
use expressc_runtime::{AnyEntity, Derivable, ErrorKind, Ref};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{file, find, item, read_file, rename, saved};

/// Each record has one line, in a spelling that the writer would not choose.
const RECORDS: &str = r"/* items */
#10 = ITEM( 'a' , $ , ( ) );
  #20 = ITEM( '\X\E9' , #10 , ( #10 , #30 ) );
#30=ITEM('c', /* a cycle */ #20, (#30));

#5 = TAG( #10 , 1.0E0 );
#40 = ITEM( 'd' , $ , ( #20 ) );
/* the end */";

#[derive(Clone, Debug, PartialEq)]
enum Instance {
    Item {
        name: String,
        next: Option<u64>,
        others: Vec<u64>,
    },
    Tag {
        subject: u64,
    },
}

impl Instance {
    fn targets(&self) -> Vec<u64> {
        match self {
            Self::Item { next, others, .. } => next.iter().chain(others).copied().collect(),
            Self::Tag { subject } => vec![*subject],
        }
    }

    /// With every reference made the same.
    fn without_names(&self) -> Self {
        match self {
            Self::Item { name, next, others } => Self::Item {
                name: name.clone(),
                next: next.map(|_| 0),
                others: vec![0; others.len()],
            },
            Self::Tag { .. } => Self::Tag { subject: 0 },
        }
    }
}

/// By name.
type Instances = BTreeMap<u64, Instance>;

/// It panics on a reference that dangles.
fn instances(model: &Model) -> Instances {
    let name_of = |id: Ref<Item>| model.name(id).unwrap();
    let mut all = Instances::new();
    for id in model.all::<Item>() {
        let item = model.get(id).unwrap();
        let Derivable::Given(name) = item.name else {
            panic!("no item is anonymous");
        };
        let next = item.next.map(name_of);
        let others = item.others.into_iter().map(name_of).collect();
        all.insert(name_of(id), Instance::Item { name, next, others });
    }
    for id in model.all::<Tag>() {
        let subject = name_of(model.get(id).unwrap().subject);
        all.insert(model.name(id).unwrap(), Instance::Tag { subject });
    }
    assert_eq!(all.len(), model.len());
    all
}

/// An index chooses among the instances or the items that the model has by then.
#[derive(Clone, Debug)]
enum Edit {
    AddItem,
    AddTag(Index),
    Rename(Index, &'static str),
    Link(Index, Index),
    Append(Index, Index),
    Remove(Index),
    Detach(Index),
    Import(Index),
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let index = any::<Index>;
    let names = select(&["a", "é", "it's", "*/ #1=X();", "a\nb"][..]);
    prop_oneof![
        1 => Just(Edit::AddItem),
        1 => index().prop_map(Edit::AddTag),
        2 => (index(), names).prop_map(|(item, name)| Edit::Rename(item, name)),
        1 => (index(), index()).prop_map(|(from, to)| Edit::Link(from, to)),
        1 => (index(), index()).prop_map(|(from, to)| Edit::Append(from, to)),
        1 => index().prop_map(Edit::Remove),
        2 => index().prop_map(Edit::Detach),
        3 => index().prop_map(Edit::Import),
    ]
}

/// A model, and what it should hold.
struct Subject {
    model: Model,
    expected: Instances,
    text: String,
    line_end: &'static str,
}

impl Subject {
    fn new(line_end: &'static str) -> Self {
        let text = file(RECORDS).replace('\n', line_end);
        let model = read_file(&text);
        Self {
            expected: instances(&model),
            model,
            text,
            line_end,
        }
    }

    fn choose(&self, index: Index) -> Option<(u64, Ref<AnyEntity>)> {
        let name = choose_among(Vec::from_iter(self.expected.keys().copied()), index)?;
        Some((name, self.model.find(name).unwrap()))
    }

    fn choose_item(&self, index: Index) -> Option<(u64, Ref<Item>)> {
        let id = choose_among(Vec::from_iter(self.model.all::<Item>()), index)?;
        Some((self.model.name(id).unwrap(), id))
    }

    fn expect_new<T>(&mut self, id: Ref<T>, instance: Instance) {
        let name = self.model.name(id).unwrap();
        assert_eq!(self.expected.insert(name, instance), None);
    }

    /// It gives `None` if there is nothing to edit.
    fn apply(&mut self, edit: &Edit, other: &Self) -> Option<()> {
        match *edit {
            Edit::AddItem => {
                let id = self.model.add(item("new"));
                let new = Instance::Item {
                    name: "new".to_owned(),
                    next: None,
                    others: Vec::new(),
                };
                self.expect_new(id, new);
            }
            Edit::AddTag(index) => {
                let (name, subject) = self.choose_item(index)?;
                let id = self.model.add(Tag { subject, rank: 1.0 });
                self.expect_new(id, Instance::Tag { subject: name });
            }
            Edit::Rename(index, new_name) => {
                let (item, id) = self.choose_item(index)?;
                rename(&mut self.model, id, new_name);
                if let Some(Instance::Item { name, .. }) = self.expected.get_mut(&item) {
                    *name = new_name.to_owned();
                }
            }
            Edit::Link(from, to) => {
                let (user, id) = self.choose_item(from)?;
                let (name, target) = self.choose_item(to)?;
                let mut item = self.model.get(id).unwrap();
                item.next = Some(target);
                self.model.replace(id, item).unwrap();
                if let Some(Instance::Item { next, .. }) = self.expected.get_mut(&user) {
                    *next = Some(name);
                }
            }
            Edit::Append(from, to) => {
                let (user, id) = self.choose_item(from)?;
                let (name, target) = self.choose_item(to)?;
                self.model
                    .update(id, |item| item.others.push(target))
                    .unwrap();
                if let Some(Instance::Item { others, .. }) = self.expected.get_mut(&user) {
                    others.push(name);
                }
            }
            Edit::Remove(index) => self.remove(index)?,
            Edit::Detach(index) => self.detach(index)?,
            Edit::Import(index) => self.import(other, index)?,
        }
        Some(())
    }

    fn users_of(&self, name: u64) -> Vec<u64> {
        let mut users = self.expected.clone();
        users.retain(|_, user| user.targets().contains(&name));
        users.into_keys().collect()
    }

    fn remove(&mut self, index: Index) -> Option<()> {
        let (name, id) = self.choose(index)?;
        let result = self.model.remove(id);
        if self.users_of(name).iter().any(|&user| user != name) {
            assert_eq!(result.unwrap_err().kind(), ErrorKind::InUse);
        } else {
            result.unwrap();
            self.expected.remove(&name);
        }
        Some(())
    }

    fn detach(&mut self, index: Index) -> Option<()> {
        let (name, id) = self.choose(index)?;
        let result = self.model.detach(id);
        let its_tag = Instance::Tag { subject: name };
        if self.expected.values().any(|user| *user == its_tag) {
            assert_eq!(result.unwrap_err().kind(), ErrorKind::InUse);
            return Some(());
        }
        result.unwrap();
        self.expected.remove(&name);
        for user in self.expected.values_mut() {
            if let Instance::Item { next, others, .. } = user {
                next.take_if(|target| *target == name);
                others.retain(|&target| target != name);
            }
        }
        Some(())
    }

    /// Walks the original and its copy side by side. They must match one to one, and nothing else may be new.
    fn import(&mut self, source: &Self, index: Index) -> Option<()> {
        let (root, id) = source.choose(index)?;
        let copy = self.model.import(&source.model, id).unwrap();
        let now = instances(&self.model);
        let mut copies = BTreeMap::new();
        let mut pending = vec![(root, self.model.name(copy).unwrap())];
        while let Some((original, copy)) = pending.pop() {
            if let Some(earlier) = copies.insert(original, copy) {
                assert_eq!(earlier, copy, "#{original} is copied twice");
                continue;
            }
            let original = &source.expected[&original];
            assert_eq!(now[&copy].without_names(), original.without_names());
            pending.extend(original.targets().into_iter().zip(now[&copy].targets()));
            self.expected
                .entry(copy)
                .or_insert_with(|| now[&copy].clone());
        }
        assert_eq!(BTreeSet::from_iter(copies.values()).len(), copies.len());
        assert_eq!(self.model.import(&source.model, id).unwrap(), copy);
        Some(())
    }

    fn check(&self) {
        assert_eq!(instances(&self.model), self.expected);
        for &name in self.expected.keys() {
            let users = self.model.referrers(self.model.find(name).unwrap());
            let names = BTreeSet::from_iter(users.map(|user| self.model.name(user).unwrap()));
            assert_eq!(Vec::from_iter(names), self.users_of(name));
        }
        let text = saved(&self.model);
        let read_again = Model::from_bytes(&text).unwrap();
        assert_eq!(instances(&read_again), self.expected);
        assert_eq!(read_again.validate().findings(), []);
        self.check_lines(&text);
    }

    /// Without the lines of the instances that differ, the saved text is the original.
    fn check_lines(&self, saved: &str) {
        let original = instances(&read_file(&self.text));
        let is_untouched = |line: &&str| match name_on(line) {
            Some(name) => original.get(&name) == self.expected.get(&name),
            None => true,
        };
        let before = self.text.split(self.line_end).filter(is_untouched);
        let after = saved.split(self.line_end).filter(is_untouched);
        assert_eq!(Vec::from_iter(after), Vec::from_iter(before));
        let lines_of_records = saved.split(self.line_end).filter_map(name_on);
        assert_eq!(lines_of_records.count(), self.expected.len());
    }
}

fn choose_among<T: Copy>(candidates: Vec<T>, index: Index) -> Option<T> {
    if candidates.is_empty() {
        return None;
    }
    Some(*index.get(&candidates))
}

fn name_on(line: &str) -> Option<u64> {
    let (name, _) = line.trim_start().strip_prefix('#')?.split_once('=')?;
    name.trim().parse().ok()
}

#[test]
fn the_file_that_is_edited_holds_what_it_seems_to() {
    let subject = Subject::new("\n");
    assert_eq!(subject.expected[&20].targets(), [10, 10, 30]);
    assert_eq!(
        subject
            .model
            .referrers(find::<Item>(&subject.model, 10))
            .count(),
        2
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Default::default() })]

    #[test]
    fn nothing_dangles_and_nothing_else_changes(edits in vec((any::<bool>(), any_edit()), 1..24)) {
        let mut first = Subject::new("\n");
        let mut second = Subject::new("\r\n");
        for (is_of_first, edit) in &edits {
            let (subject, other) = if *is_of_first { (&mut first, &second) } else { (&mut second, &first) };
            subject.apply(edit, other);
            subject.check();
        }
    }
}
