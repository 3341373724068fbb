//! Talks to the server as an editor does.

mod completion;
mod diagnostics;
mod editor;
mod navigation;
mod protocol;
mod rename;

const BASE: &str = r#"SCHEMA base;
TYPE finish = ENUMERATION OF (matt, bright); END_TYPE;
ENTITY tool;
  name : STRING;
  look : finish;
END_ENTITY;
(*"base.tool" Something to *work* with. *)
(*"base.tool.name.__note" See <<express:base.tool,it>>. *)
ENTITY saw SUBTYPE OF (tool);
  teeth : INTEGER;
END_ENTITY;
FUNCTION is_sharp (blade : saw) : BOOLEAN;
  RETURN (blade.teeth > 0);
END_FUNCTION;
END_SCHEMA;
"#;

const SHOP: &str = "SCHEMA shop;
USE FROM base (tool);
ENTITY shelf; (* 😀 *) holds : SET OF tool;
WHERE
  named : SIZEOF(QUERY(each <* holds | each.name = '')) = 0;
  typed : 'BASE.' + 'TOOL' IN TYPEOF(holds[1]);
END_ENTITY;
END_SCHEMA;
";
