//! Random rules on random instances give the same findings compiled, interpreted, and interpreted unoptimised.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use expressc_compiled_tests::random_rules::Model;
use expressc_eval::Validator;
use expressc_load::{Request, load};
use expressc_program::Options;
use expressc_runtime::__private::internal::{self, read_bytes};
use expressc_runtime::{Finding, FindingKind, ReadOptions, Report};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// Enough for joins to use an index.
const INSTANCES: usize = 40;

static INTERPRETERS: LazyLock<[Validator; 2]> = LazyLock::new(|| {
    let files = vec![concat!(env!("OUT_DIR"), "/random_rules.exp").into()];
    let loaded = load(&Request {
        files,
        lenient: true,
        ..Request::default()
    })
    .unwrap();
    let root = loaded.given[0];
    let library = Arc::new(loaded.library);
    [false, true].map(|unoptimised| {
        Validator::new(
            Arc::clone(&library),
            root,
            &Options {
                unoptimised,
                ..Options::default()
            },
        )
    })
});

fn list(element: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    vec(element, 0..4).prop_map(|elements| format!("({})", elements.join(",")))
}

/// An instance of `node`, whose attributes the variables are named after.
fn record() -> impl Strategy<Value = String> {
    let integer = || (-1..4).prop_map(|n: i32| n.to_string());
    let reference = || (1..=INSTANCES).prop_map(|name| format!("#{name}"));
    let one_of = |choices: &'static [&str]| select(choices).prop_map(str::to_owned);
    let scalars = (
        prop_oneof![4 => integer(), 1 => one_of(&["$", "'wrong'"])],
        one_of(&["$", "0.", "1.", "2.5", "-1.E300"]),
        one_of(&["$", "''", "'a'", "'ab'", "'\\X2\\0441\\X0\\b'"]),
        one_of(&[".LIGHT.", ".DARK."]),
        prop_oneof![
            reference(),
            one_of(&["$", "SIZE(1.)", "SIZE(-1.)", "WORD('a')"])
        ],
    );
    let rest = (
        list(integer()),
        list(integer()),
        prop_oneof![3 => reference(), 1 => one_of(&["$"])],
        list(reference()),
    );
    (one_of(&["NODE", "LEAF", "TWIG"]), scalars, rest).prop_map(|(entity, scalars, rest)| {
        let (n, x, s, t, v) = scalars;
        let (ns, heap, next, others) = rest;
        format!("{entity}({n},{x},{s},{t},{v},{ns},{heap},{next},{others})")
    })
}

/// Kind, instance, rule, and the instances that a global rule blames.
type Verdict<'r> = (FindingKind, Option<u64>, Option<&'r str>, Option<&'r str>);

/// A global rule's message starts with the instances at fault, and the rest is worded by each back end.
fn verdicts<'r>(report: &'r Report) -> Vec<Verdict<'r>> {
    let blamed = |finding: &'r Finding| {
        if !is_global(finding) {
            return None;
        }
        finding.message.split(':').next()
    };
    report
        .errors()
        .map(|finding| {
            (
                finding.kind,
                finding.instance,
                finding.rule.as_deref(),
                blamed(finding),
            )
        })
        .collect()
}

fn is_global(finding: &Finding) -> bool {
    finding.instance.is_none() && finding.rule.is_some()
}

proptest! {
    #![proptest_config(Config { cases: 8, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..Config::default() })]

    #[test]
    fn on_random_instances(records in vec(record(), INSTANCES)) {
        let data: Vec<_> = (1..).zip(records).map(|(name, record)| format!("#{name}={record};\n")).collect();
        let file = format!("ISO-10303-21;HEADER;ENDSEC;DATA;\n{}ENDSEC;END-ISO-10303-21;", data.concat());
        let compiled = Model::from_bytes(&file).unwrap().validate();
        let [optimised, plain] = INTERPRETERS.each_ref().map(|validator| {
            let store = read_bytes(file.as_bytes(), &ReadOptions::default()).unwrap();
            validator.bind(store).validate(&internal::Options::default()).0
        });
        for other in [&compiled, &optimised] {
            let found = verdicts(other);
            let wanted = verdicts(&plain);
            prop_assert_eq!(found.iter().zip(&wanted).find(|(found, wanted)| found != wanted), None);
            prop_assert_eq!(found.len(), wanted.len());
        }

        let kinds: BTreeSet<_> = plain.errors().map(|finding| finding.kind).collect();
        prop_assert!([FindingKind::Where, FindingKind::Global, FindingKind::Unevaluated].iter().all(|kind| kinds.contains(kind)));
    }
}
