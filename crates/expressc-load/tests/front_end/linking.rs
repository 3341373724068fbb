//! What names turn into.

use expressc_resolve::ir::{ExprKind, InterfaceKind, Item, Library, Underlying};

use crate::{load_bytes, load_file, load_sound};

fn imports(library: &Library, schema_name: &str) -> Vec<String> {
    let mut schemas = library.schemas.iter();
    let schema = schemas.find(|schema| schema.name == schema_name).unwrap();
    let mut described = Vec::new();
    for import in &schema.imports {
        let kind = match import.kind {
            InterfaceKind::Use => "use",
            InterfaceKind::Reference => "ref",
        };
        let name = &library.head(import.item).name;
        described.push(match &import.alias {
            Some(alias) => format!("{kind} {name} as {alias}"),
            None => format!("{kind} {name}"),
        });
    }
    described.sort();
    described
}

#[test]
fn names_flow_along_chains_and_cycles_of_interfaces() {
    let library = load_file("tests/ok/interfaces.exp".as_ref(), false).library;
    assert_eq!(
        imports(&library, "middle"),
        ["ref half", "ref label", "use gadget", "use part as Piece"]
    );
    assert_eq!(imports(&library, "top"), ["use part as Piece"]);
}

/// The operand of each rule `EXISTS(operand)` of the last entity.
fn operands(declarations: &str) -> Vec<String> {
    let loaded = load_bytes(format!("SCHEMA s; {declarations} END_SCHEMA;"), false);
    assert!(!loaded.has_errors(), "{}", loaded.render(false));
    let library = loaded.library;
    let describe = |kind: &ExprKind| match kind {
        ExprKind::Attribute(_, id) => format!(
            "{}.{}",
            library[library[*id].owner].head.name, library[*id].name
        ),
        ExprKind::AttributeNamed(_, name) => format!("?.{name}"),
        ExprKind::Item(through, item) => format!("{}::{item}", library[*through].head.name),
        other => format!("{other:?}"),
    };
    let rules = library.entities.last().unwrap().where_rules.iter();
    rules
        .map(|rule| match &rule.condition.kind {
            ExprKind::Builtin(_, arguments) => describe(&arguments[0].kind),
            ExprKind::Chain(left, rest) => {
                format!("{} {}", describe(&left.kind), describe(&rest[0].1.kind))
            }
            other => panic!("{other:?}"),
        })
        .collect()
}

#[test]
fn attributes_go_back_to_their_first_declaration() {
    let declarations = "
        TYPE any = SELECT (a, c); END_TYPE;
        ENTITY a; x : NUMBER; END_ENTITY;
        ENTITY b SUBTYPE OF (a); SELF\\a.x RENAMED y : INTEGER; z : a; END_ENTITY;
        ENTITY c; x : any; END_ENTITY;
        FUNCTION first (xs : BAG OF GENERIC : t) : GENERIC : t; RETURN (xs[1]); END_FUNCTION;
        ENTITY d SUBTYPE OF (b); w : c; WHERE
          EXISTS(x); EXISTS(y); EXISTS(z.Z); EXISTS(z\\b.z); EXISTS(w.x.x); EXISTS(first(USEDIN(SELF, 'S.C.X')).x);
          EXISTS(first([z] + USEDIN(SELF, '')).x);
        END_ENTITY;";
    assert_eq!(
        operands(declarations),
        ["a.x", "a.x", "?.z", "b.z", "?.x", "c.x", "?.x"]
    );
}

#[test]
fn the_other_operand_tells_the_enumeration_of_an_item() {
    let declarations = "
        TYPE hue = ENUMERATION OF (Red, light); END_TYPE;
        TYPE weight = ENUMERATION OF (light, e); END_TYPE;
        TYPE paint = hue; END_TYPE;
        ENTITY e; hue : paint; w : weight; WHERE
          hue < light; light < w; w = e; EXISTS(RED); hue = hue.red; EXISTS(paint.light);
        END_ENTITY;";
    let expected = [
        "e.hue hue::light",
        "weight::light e.w",
        "e.w weight::e",
        "hue::red",
        "e.hue hue::red",
        "paint::light",
    ];
    assert_eq!(operands(declarations), expected);
}

#[test]
fn a_lineage_is_depth_first_with_each_entity_once() {
    let text = "SCHEMA s; ENTITY d SUBTYPE OF (c, b); END_ENTITY; ENTITY a; END_ENTITY;
        ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY; END_SCHEMA;";
    let library = load_sound(text).library;
    let names: Vec<_> = library.entities[0]
        .lineage
        .iter()
        .map(|&id| library[id].head.name.as_str())
        .collect();
    assert_eq!(names, ["a", "c", "b", "d"]);
}

#[test]
fn tagged_remarks_reach_their_items() {
    let library = load_file("tests/ok/remarks.exp".as_ref(), false).library;
    let entity = &library.entities[0];
    let Underlying::Enumeration(enumeration) = &library.types[0].underlying else {
        panic!("an enumeration")
    };
    let remarks = [
        &library.schemas[0].remark,
        &enumeration.items[1].remark,
        &entity.head.remark,
        &library.attributes[0].remark,
        &entity.unique_rules[0].remark,
        &entity.where_rules[0].remark,
        &library.algorithms[0].head.remark,
        &library.rules[0].where_rules[0].remark,
    ];
    let expected = [
        "Before it.",
        "An item.",
        "One.\n\nTwo.",
        "A line,\nand the next.",
        "Unique.",
        "A rule.",
        "Nested.",
        "Global.",
    ];
    assert_eq!(
        remarks.map(|remark| remark.as_ref().unwrap().gist().unwrap()),
        expected
    );
    assert!(matches!(
        library.algorithms[0].head.enclosing,
        Some(Item::Rule(_))
    ));
}
