//! The calls into `__private::v1` that `frozen.rs` only compiles, run from code that the first release generated with
//! `expressc generate v1_operators.exp --lenient`.

use expressc_compiled_tests::frozen_v1_operators::Model;
use expressc_runtime::FindingKind;

#[test]
fn every_rule_is_violated_as_it_was() {
    let file = include_bytes!("../frozen/v1_operators.stp");
    let report = Model::from_bytes(file).unwrap().validate();
    let rules = |kind| {
        let findings = report.errors().filter(|finding| finding.kind == kind);
        let mut names: Vec<_> = findings
            .filter_map(|finding| finding.rule.as_deref())
            .collect();
        names.sort_unstable();
        names.join(" ").replace("probe.", "").replace("pairs.", "")
    };
    assert_eq!(
        rules(FindingKind::Where),
        "absent angles counted filtered grouped indexed named powers ratios signs text users walked"
    );
    assert_eq!(
        rules(FindingKind::Global),
        "equal few inverse_witnessed member same witnessed"
    );
    assert_eq!(rules(FindingKind::Unevaluated), "faulty");
    assert_eq!(report.errors().count(), 20);
}
