//! Shows generated code to a reviewer.

use crate::{folder, generate};

/// Without the lists of allowed lints, which are the same for every schema.
fn code(schema: &str) -> String {
    let run = generate(&folder(&[("s.exp", schema)]), &["s.exp"]);
    assert_eq!(run.code, 0);
    assert_eq!(run.stderr.as_str(), "");
    let mut parts = run.stdout.split("#[allow(\n");
    let mut code = parts.next().unwrap().to_owned();
    for part in parts {
        let (_lints, rest) = part.split_once(")]\n").unwrap();
        code += rest;
    }
    code
}

fn rules(schema: &str) -> String {
    let code = code(schema);
    code[code.find("mod rules").unwrap()..code.find("    const TABLE").unwrap()].to_owned()
}

#[test]
fn types_and_table() {
    let code = code(
        r#"SCHEMA s;
(*"s.mass" In kilograms. *)
TYPE mass = REAL; END_TYPE;
TYPE state = ENUMERATION OF (new, worn); END_TYPE;
TYPE load = EXTENSIBLE SELECT (tool, mass); END_TYPE;
ENTITY tool ABSTRACT; weight : mass; wear : OPTIONAL state; INVERSE carts : SET OF cart FOR loads; END_ENTITY;
ENTITY feather SUBTYPE OF (tool); DERIVE SELF\tool.weight : mass := 0.0; END_ENTITY;
ENTITY cart; loads : LIST [1:?] OF load; UNIQUE loads; END_ENTITY;
END_SCHEMA;"#,
    );
    insta::assert_snapshot!(code);
}

#[test]
fn statements() {
    let code = rules(
        "SCHEMA s;
PROCEDURE halve (VAR n : INTEGER); n := n DIV 2; END_PROCEDURE;
FUNCTION halved (row : LIST OF INTEGER) : LIST OF INTEGER;
  LOCAL copy : LIST OF INTEGER := row; END_LOCAL;
  REPEAT i := 1 TO HIINDEX(row) UNTIL row[i] < 0;
    CASE row[i] OF 0, 1 : SKIP; OTHERWISE : halve(copy[i]); END_CASE;
  END_REPEAT;
  RETURN (copy);
END_FUNCTION;
END_SCHEMA;",
    );
    insta::assert_snapshot!(code);
}

#[test]
fn optimised_rules() {
    let code = rules(
        "SCHEMA s;
ENTITY link; next : OPTIONAL link; name : STRING;
WHERE
  ends : acyclic(SELF, []) OR (name IN ['a', 'b', 'c']);
  typed : ('S.LINK' IN TYPEOF(next)) AND (SIZEOF(USEDIN(SELF, 'S.LINK.' + 'NEXT')) < 2);
END_ENTITY;
FUNCTION acyclic (here : link; passed : SET OF link) : LOGICAL;
  RETURN (NOT EXISTS(here) OR (NOT (here IN passed) AND acyclic(here.next, passed + here)));
END_FUNCTION;
FUNCTION follows (a, b : link) : LOGICAL; RETURN (a.next :=: b); END_FUNCTION;
RULE pairs FOR (link);
WHERE
  joined : SIZEOF(QUERY(a <* link | SIZEOF(QUERY(b <* link | b.name = a.name)) > 1)) = 0;
  witnessed : SIZEOF(QUERY(a <* link | SIZEOF(QUERY(b <* link | follows(a, b))) = 0)) = 0;
END_RULE;
END_SCHEMA;",
    );
    insta::assert_snapshot!(code);
}

/// One function of the module of rules, with its docs.
fn function<'c>(code: &'c str, name: &str) -> &'c str {
    let head = code.find(&format!("\n    fn {name}(")).unwrap();
    let start = code[..head].rfind("\n\n").unwrap() + 2;
    let end = head + code[head..].find("\n    }\n").unwrap();
    &code[start..end + "\n    }".len()]
}

#[test]
fn bundled_rules() {
    let run = generate(&folder(&[]), &["--root", "iso10303_mim"]);
    assert_eq!(run.code, 0, "{}", run.stderr);
    for name in ["material_property_wr1", "valid_units"] {
        insta::assert_snapshot!(name, function(&run.stdout, name));
    }
}

/// It has the form of `build_axes` in ISO 10303-42: defaults, constructors and an aggregate as the result.
#[test]
fn geometry() {
    let code = rules(
        "SCHEMA s;
CONSTANT unnamed : item := item(''); END_CONSTANT;
ENTITY item; name : STRING; END_ENTITY;
ENTITY heading SUBTYPE OF (item); ratios : LIST [3:3] OF REAL; END_ENTITY;
ENTITY arrow SUBTYPE OF (item); towards : heading; END_ENTITY;
FUNCTION unit (given : item) : item; RETURN (given); END_FUNCTION;
FUNCTION across (a, b : heading) : item; RETURN (unnamed || arrow(a)); END_FUNCTION;
FUNCTION level_with (up, hint : heading) : heading; RETURN (NVL(hint, up)); END_FUNCTION;
FUNCTION frame_of (up, hint : heading) : LIST [3:3] OF heading;
  LOCAL x, z : heading; END_LOCAL;
  z := NVL(unit(up), unnamed || heading([0.0, 0.0, 1.0]));
  x := level_with(z, hint);
  RETURN ([x, unit(across(z, x))\\arrow.towards, z]);
END_FUNCTION;
END_SCHEMA;",
    );
    insta::assert_snapshot!(function(&code, "frame_of"));
}

/// It has the form of `IfcCorrectDimensions`: a CASE over an enumeration, whose actions compare entities.
#[test]
fn dimensions() {
    let code = rules(
        "SCHEMA s;
TYPE Quantity = ENUMERATION OF (DISTANCE, SPEED, PACE, OTHER); END_TYPE;
ENTITY Powers; OfLength, OfMass, OfTime : INTEGER; END_ENTITY;
FUNCTION HasRightPowers (Kind : Quantity; Given : Powers) : LOGICAL;
  CASE Kind OF
    DISTANCE : IF Given = Powers(1, 0, 0) THEN RETURN (TRUE); ELSE RETURN (FALSE); END_IF;
    SPEED, PACE : IF Given = Powers(1, 0, -1) THEN RETURN (TRUE); ELSE RETURN (FALSE); END_IF;
    OTHERWISE : RETURN (UNKNOWN);
  END_CASE;
END_FUNCTION;
END_SCHEMA;",
    );
    insta::assert_snapshot!(function(&code, "has_right_powers"));
}
