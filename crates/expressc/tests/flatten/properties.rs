//! Whatever part of a library the root takes, the long form gives a file the errors that the short forms give.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;

use crate::Forms;

const SUBTYPES: [&str; 4] = ["a", "b", "c", "d"];

fn subtypes(at_least: usize) -> impl Strategy<Value = Vec<&'static str>> {
    subsequence(&SUBTYPES, at_least..=SUBTYPES.len()).prop_shuffle()
}

/// Joins neighbours until one expression is left, which names each subtype once.
fn supertype_expression() -> impl Strategy<Value = String> {
    (subtypes(2), vec((0..3usize, 0..3), 3)).prop_map(|(names, steps)| {
        let mut operands: Vec<String> = names.into_iter().map(str::to_owned).collect();
        for (position, operator) in steps.into_iter().take(operands.len() - 1) {
            let position = position % (operands.len() - 1);
            let right = operands.remove(position + 1);
            let left = &operands[position];
            operands[position] = match operator {
                0 => format!("ONEOF ({left}, {right})"),
                1 => format!("({left} AND {right})"),
                _ => format!("({left} ANDOR {right})"),
            };
        }
        operands.remove(0)
    })
}

fn short_forms() -> impl Strategy<Value = String> {
    let lists = vec(subtypes(1).prop_map(|names| names.join(", ")), 5);
    (lists, supertype_expression(), supertype_expression()).prop_map(|(lists, own, added)| {
        let [used, covered, first, second, third] = &lists[..] else {
            unreachable!()
        };
        format!(
            "SCHEMA s; USE FROM base ({used}, holder); END_SCHEMA;
            SCHEMA base;
            TYPE wide = EXTENSIBLE SELECT ({first}); END_TYPE;
            TYPE left = SELECT BASED_ON wide WITH ({second}); END_TYPE;
            TYPE right = SELECT BASED_ON wide WITH ({third}); END_TYPE;
            ENTITY top SUPERTYPE OF ({own}); END_ENTITY;
            SUBTYPE_CONSTRAINT more FOR top; TOTAL_OVER ({covered}); {added}; END_SUBTYPE_CONSTRAINT;
            ENTITY a SUBTYPE OF (top); size : INTEGER; END_ENTITY;
            ENTITY b SUBTYPE OF (top); END_ENTITY;
            ENTITY c SUBTYPE OF (top); END_ENTITY;
            ENTITY d SUBTYPE OF (top); END_ENTITY;
            ENTITY holder; x : wide; y : left; z : right; t : top;
            WHERE
              w1 : 'BASE.LEFT' IN TYPEOF(x);
              w2 : SIZEOF(['BASE.' + 'A', 'BASE.B'] * TYPEOF(y)) = 1;
              w3 : EXISTS(t.size) OR EXISTS(z.size);
            END_ENTITY;
            END_SCHEMA;"
        )
    })
}

/// An instance of each combination of the subtypes, and a holder of each.
fn records() -> String {
    let mut records = String::new();
    for combination in 0..16 {
        let mut parts = String::new();
        for (bit, part) in ["A(1)", "B()", "C()", "D()"].into_iter().enumerate() {
            if combination >> bit & 1 == 1 {
                parts += part;
            }
        }
        let name = 100 + combination;
        records += &format!("#{name}=({parts}TOP());\n");
        records += &format!("#{name}0=HOLDER(#{name},#{name},#{name},#{name});\n");
    }
    records
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn the_errors_are_the_same(short_forms in short_forms()) {
        let [short, long] = Forms::new(&short_forms).errors(&records());
        prop_assert!(!short.is_empty());
        prop_assert_eq!(long, short);
    }
}
