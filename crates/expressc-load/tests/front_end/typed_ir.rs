//! The IR has the type of each expression, and an index from each use of a name to its declaration.

use expressc_resolve::ir::{AggregateKind, AttributeKind, Leaf, Library, Span, Ty};

use crate::load_sound;

fn type_of(expression: &str) -> Ty {
    let loaded = load_sound(&format!(
        "SCHEMA s;
         TYPE distance = REAL; END_TYPE;
         TYPE anything = EXTENSIBLE SELECT; END_TYPE;
         ENTITY e;
           i : INTEGER; d : distance; n : NUMBER; b : BOOLEAN;
           rows : LIST OF ARRAY [1:2] OF REAL; heap : BAG OF INTEGER; group : SET OF INTEGER;
         DERIVE
           probe : anything := {expression};
         END_ENTITY;
         END_SCHEMA;"
    ));
    let library = &loaded.library;
    let AttributeKind::Derived(value) = &library.attributes.last().unwrap().kind else {
        panic!("the probe is derived");
    };
    library.expand(value.ty)
}

#[test]
fn expressions_keep_their_types() {
    use AggregateKind::{Array, Bag, List, Set};
    for (expression, expected) in [
        ("-i * 2", Ty::INTEGER),
        ("i + d", Ty::REAL),
        ("i / 2", Ty::REAL),
        ("d DIV 2", Ty::INTEGER),
        ("i + n", Ty::NUMBER),
        ("i ** i", Ty::NUMBER),
        ("d", Ty::REAL),
        ("b", Ty::BOOLEAN),
        ("b AND b", Ty::LOGICAL),
        ("rows[1]", Ty::REAL.inside(Array)),
        (
            "QUERY(row <* rows | row[1] > 0)",
            Ty::REAL.inside(Array).inside(List),
        ),
        ("heap + group", Ty::INTEGER.inside(Bag)),
        ("heap * group", Ty::INTEGER.inside(Set)),
        ("1.5 + group", Ty::NUMBER.inside(Set)),
        ("[1, 2.0]", Ty::NUMBER.aggregate()),
    ] {
        assert_eq!(type_of(expression), expected, "{expression}");
    }
    assert!(matches!(type_of("SELF").leaf, Leaf::Entity(_)));
}

/// Each use on a line of the text, as `name>line of its declaration`.
fn uses_on_line(library: &Library, line: u32) -> String {
    let line_of = |span: Span| library.sources.location(span).line;
    let mut shown = Vec::new();
    for name in library.names.uses() {
        if line_of(name.span) != line {
            continue;
        }
        let declared = match library.name_span(name.target) {
            Some(span) => line_of(span).to_string(),
            None => "any".to_owned(),
        };
        shown.push(format!("{}>{declared}", library.sources.text(name.span)));
    }
    shown.join(" ")
}

#[test]
fn every_use_of_a_name_leads_to_its_declaration() {
    let lines = [
        ("SCHEMA base;", ""),
        (
            "TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE;",
            "",
        ),
        ("ENTITY part SUPERTYPE OF (bolt);", "bolt>6"),
        ("  tint, shade : colour; next : part;", "colour>2 part>3"),
        ("END_ENTITY;", ""),
        ("ENTITY bolt SUBTYPE OF (part);", "part>3"),
        (
            "  SELF\\part.next RENAMED nut : bolt; size : REAL;",
            "part>3 next>4 bolt>6",
        ),
        (
            "INVERSE held : SET OF bolt FOR bolt.nut;",
            "bolt>6 bolt>6 nut>7",
        ),
        ("UNIQUE u : SELF\\part.tint, size;", "part>3 tint>4 size>7"),
        (
            "WHERE w : (tint = red) OR (nut\\part.shade = colour.red);",
            "tint>4 red>2 nut>7 part>3 shade>4 colour>2 red>2",
        ),
        ("END_ENTITY; END_SCHEMA;", ""),
        (
            "SCHEMA user; USE FROM base (part AS piece, colour, bolt);",
            "base>1 part>3 piece>3 colour>2 bolt>6",
        ),
        ("CONSTANT most : INTEGER := 3; END_CONSTANT;", ""),
        (
            "TYPE more = ENUMERATION BASED_ON colour WITH (blue); END_TYPE;",
            "colour>2",
        ),
        ("ENTITY box; size : REAL; END_ENTITY;", ""),
        (
            "TYPE thing = SELECT (piece, box); END_TYPE;",
            "piece>3 box>15",
        ),
        ("PROCEDURE grow (p : piece; t : thing);", "piece>3 thing>16"),
        ("  REPEAT i := 1 TO most;", "most>13"),
        (
            "    p.size := t.size + i; grow(p, box(1.0));",
            "p>17 size>7 t>17 size>any i>18 grow>17 p>17 box>15",
        ),
        ("  END_REPEAT; END_PROCEDURE;", ""),
        (
            "RULE r FOR (box); WHERE SIZEOF(QUERY(b <* box | b.size > 0)) = 0; END_RULE;",
            "box>15 box>15 b>21 size>15",
        ),
        (
            "SUBTYPE_CONSTRAINT c FOR piece; TOTAL_OVER (bolt); END_SUBTYPE_CONSTRAINT;",
            "piece>3 bolt>6",
        ),
        ("END_SCHEMA;", ""),
    ];
    let library = load_sound(&lines.map(|(text, _)| text).join("\n")).library;
    for (line, (text, expected)) in (1..).zip(lines) {
        assert_eq!(uses_on_line(&library, line), expected, "{text}");
    }

    let in_thing = library.names.uses_in(library.types[2].head.span);
    assert_eq!(in_thing.len(), 2);
    assert_eq!(library.names.uses_of(in_thing[1].target).count(), 4);
}
