//! What the tag of a remark can name (7.1.6.3).

use expressc_resolve::ir::{NameUse, Remark, SchemaId, Underlying};

use crate::{codes, load_bytes, load_sound};

/// A remark can be put at each `@place`.
const SCHEMAS: &str = "
SCHEMA paints;
TYPE hue = ENUMERATION OF (red); END_TYPE;
TYPE gloss = ENUMERATION OF (silky); END_TYPE;
ENTITY tin; sheen : gloss; END_ENTITY;
END_SCHEMA;
SCHEMA mill;
USE FROM paints (hue, tin AS can);
CONSTANT limit : INTEGER := SIZEOF(QUERY(k <* [1] | TRUE @constant)); END_CONSTANT;
TYPE finish = EXTENSIBLE ENUMERATION OF (matt); END_TYPE;
TYPE more_finish = ENUMERATION BASED_ON finish WITH (bright); END_TYPE;
TYPE look = finish; WHERE known : EXISTS(SELF); END_TYPE;
ENTITY coil; widths : LIST OF REAL; WHERE wr1 : SIZEOF(QUERY(w <* widths | w > 0 @entity)) > 0; END_ENTITY;
FUNCTION total (all : AGGREGATE : kind OF GENERIC : element) : INTEGER;
  TYPE state = ENUMERATION OF (busy); END_TYPE;
  LOCAL sum : INTEGER := 0; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(all); ALIAS s FOR sum; s := s + i; @function END_ALIAS; END_REPEAT;
  RETURN (sum);
END_FUNCTION;
@schema
END_SCHEMA;";

fn codes_with_tag(place: &str, tag: &str) -> Vec<&'static str> {
    let mut text = SCHEMAS.replace(place, &format!("(*\"{tag}\" Text. *)"));
    for other in ["@constant", "@entity", "@function", "@schema"] {
        text = text.replace(other, "");
    }
    codes(&load_bytes(text, false))
}

#[test]
fn every_kind_of_sound_tag_names_something() {
    for (place, tags) in [
        ("@constant", "k limit"),
        ("@entity", "w widths wr1 coil.w matt"),
        ("@function", "i s sum all kind element busy state.busy"),
        (
            "@schema",
            "matt bright mill.matt red hue.red silky can.sheen paints.tin",
        ),
        (
            "@schema",
            "more_finish.matt finish.bright look.matt look.known",
        ),
        (
            "@schema",
            "total.i total.kind mill.total.element total.busy",
        ),
        ("@entity", "__note wr:WR1 ip:closed IP2"),
        (
            "@schema",
            "mill.__title coil.widths.__note coil.wr:wr1.__example look.wr:known coil.wr:IP1",
        ),
    ] {
        for tag in tags.split(' ') {
            let codes = codes_with_tag(place, tag);
            assert!(codes.is_empty(), "{tag} at {place}: {codes:?}");
        }
    }
}

#[test]
fn a_tag_cannot_name_what_is_not_visible() {
    for tag in "i w busy element wr1 hue.matt coil.i paints.matt total.nothing nothing.__note coil.wr:wr2 coil.wr:widths coil.ur:wr1 coil.xr:wr1 mill.ip:IP1 coil.__note.widths".split(' ') {
        assert_eq!(
            codes_with_tag("@schema", tag),
            ["unknown-remark-tag"],
            "{tag}"
        );
    }
}

#[test]
fn a_tag_is_not_blamed_for_another_fault() {
    let text = r#"SCHEMA s; USE FROM missing; (*"unheard_of.part" Text. *) END_SCHEMA;"#;
    assert_eq!(codes(&load_bytes(text, false)), ["unknown-schema"]);
}

#[test]
fn a_remark_inside_another_reaches_its_own_item_too() {
    let text = r#"SCHEMA s; TYPE finish = ENUMERATION OF (matt); END_TYPE;
        (*"finish" Outer (* plain *) (*"matt" Inner. *) *) END_SCHEMA;"#;
    let library = load_sound(text).library;
    let finish = &library.types[0];
    let Underlying::Enumeration(enumeration) = &finish.underlying else {
        panic!("an enumeration");
    };
    let whole = r#"Outer (* plain *) (*"matt" Inner. *)"#;
    assert_eq!(finish.head.remark.as_ref().unwrap().gist(), Some(whole));
    assert_eq!(
        enumeration.items[0].remark.as_ref().unwrap().gist(),
        Some("Inner.")
    );
}

fn passages(remark: &Remark) -> Vec<String> {
    let passages = remark.passages();
    passages
        .map(|(heading, prose)| format!("{}|{}", heading.unwrap_or_default(), prose.text))
        .collect()
}

#[test]
fn roles_keep_remarks_apart() {
    let text = r#"SCHEMA s;
        ENTITY e; a : REAL; UNIQUE UR1 : a; END_ENTITY;
        ENTITY f SUBTYPE OF (e); SELF\e.a : INTEGER; END_ENTITY;
        FUNCTION twice (x : REAL) : REAL; RETURN (2 * x); END_FUNCTION;
        END_SCHEMA;
        --"s.e.__note" One,
        --"s.e.__note" continued.
        (*"s.e.__note" Two. *) (*"s.e.__published_in" Here. *) (*"s.e" What. *) (*"s.e.__title" E *)
        (*"s.e.ip:IP1" Closed. *) (*"s.e.wr:ip1.__note" Always. *) (*"s.e.IP2"*)
        (*"s.e.ur:UR1" Unique. *) (*"s.f.SELF\e.a" Whole. *) (*"s.twice.x" Any. *)"#;
    let library = load_sound(text).library;
    let of = |remark: &Option<Box<Remark>>| passages(remark.as_ref().unwrap());
    let entity = &library.entities[0];
    let expected = [
        "|E",
        "|What.",
        "Note|One,\ncontinued.",
        "Note|Two.",
        "Published in|Here.",
    ];
    assert_eq!(of(&entity.head.remark), expected);
    assert_eq!(of(&entity.unique_rules[0].remark), ["|Unique."]);
    assert_eq!(of(&library.attributes[1].remark), ["|Whole."]);
    assert_eq!(of(&library.algorithms[0].head.remark), ["x|Any."]);

    let [first, second] = &entity.head.remark.as_ref().unwrap().propositions[..] else {
        panic!("two propositions");
    };
    assert_eq!([&first.label, &second.label], ["IP1", "IP2"]);
    assert_eq!(passages(&first.remark), ["|Closed.", "Note|Always."]);
}

#[test]
fn names_in_remarks_and_strings_are_found() {
    let text = r#"SCHEMA s; CONSTANT prefix : STRING := 'S.'; END_CONSTANT;
        ENTITY coil; next : coil;
        WHERE wr1 : SIZEOF(USEDIN(SELF, prefix + 'CO' + 'IL.NEXT')) = 0; END_ENTITY;
        (*"Coil.wr:wr1" See <<express:s:s.coil.next, it>>, <<express:é>> and <<other>>. *) END_SCHEMA;"#;
    let library = load_sound(text).library;
    let spellings = |uses: &[NameUse]| -> Vec<&str> {
        uses.iter()
            .map(|name| library.sources.text(name.span))
            .collect()
    };
    assert_eq!(
        spellings(&library.names.in_remarks),
        ["Coil", "s", "coil", "next"]
    );
    assert_eq!(
        spellings(&library.names_in_strings(library.items())),
        ["S", "CO' + 'IL", "NEXT"]
    );
    let rule = library.entities[0].where_rules[0].remark.as_ref().unwrap();
    assert_eq!(rule.gist(), Some("See it, é and <<other>>."));
}

#[test]
fn a_notice_is_a_head_that_speaks_of_copyright() {
    let text =
        "(* Edition 2 *) SCHEMA a; ENTITY e; (* copyright of a drawing *) END_ENTITY; END_SCHEMA;
        (* © B *) SCHEMA b; END_SCHEMA;
        SCHEMA c; -- All rights
        -- reserved.
        END_SCHEMA;
        (* © B *) SCHEMA d; END_SCHEMA;";
    let library = load_sound(text).library;
    assert!(library.notices(&[SchemaId(0)]).is_empty());
    assert_eq!(
        library.notices(&[1, 2, 3].map(SchemaId)),
        ["© B", "All rights\nreserved."]
    );
}
