//! What the tag of a remark can name (7.1.6.3).

use expressc_resolve::ir::Underlying;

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
    ] {
        for tag in tags.split(' ') {
            let codes = codes_with_tag(place, tag);
            assert!(codes.is_empty(), "{tag} at {place}: {codes:?}");
        }
    }
}

#[test]
fn a_tag_cannot_name_what_is_not_visible() {
    for tag in "i w busy element wr1 hue.matt coil.i paints.matt total.nothing".split(' ') {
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
    assert_eq!(finish.head.remark.as_deref(), Some(whole));
    assert_eq!(enumeration.items[0].remark.as_deref(), Some("Inner."));
}
