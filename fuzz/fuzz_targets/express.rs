//! Takes any bytes for a schema file: decodes, parses and resolves them, and renders the diagnostics.
//!
//! Nothing may panic, and libFuzzer's `-timeout` bounds the time. See `fuzz/README.md`.

#![no_main]

use expressc_resolve::ir::SchemaId;
use expressc_resolve::{Parsed, Unit, resolve};
use expressc_syntax::{Arena, Code, Diagnostic, ast, decode, parse, render};
use expressc_syntax::{lexemes, schema_name_candidates};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes.to_vec()).text;
    for lexeme in lexemes(&text) {
        assert!(text[lexeme.offset..].starts_with(lexeme.text));
    }
    for name in schema_name_candidates(&text) {
        assert!(!name.is_empty());
    }

    let arena = Arena::new();
    let lenient = bytes.len().is_multiple_of(2);
    let (library, diagnostics) = resolve(parse_alone(text, &arena), lenient);
    for diagnostic in &diagnostics {
        let has_place = library.sources.file(diagnostic.span).is_some();
        assert!(has_place, "{diagnostic:?}");
    }
    let report = render(&diagnostics, &library.sources, false);
    assert_eq!(report.is_empty(), diagnostics.is_empty());
    assert!(!report.contains('\x1b'), "the file can steer a terminal");
});

/// Does what `expressc-load` does, without files: the schemas can import only from one another.
fn parse_alone(text: String, arena: &Arena) -> Parsed<'_> {
    let mut parsed = Parsed::default();
    let span = parsed.sources.add("fuzz.exp", text).unwrap();
    let file = parse(parsed.sources.text(span), span, &mut parsed.symbols, arena);
    parsed.remarks = file.remarks.to_vec();
    parsed.diagnostics = file.diagnostics;
    for schema in file.schemas {
        let mut interfaced = Vec::new();
        for interface in schema.interfaces {
            let found = find_schema(file.schemas, interface.schema);
            if found.is_none() {
                let missing = Diagnostic::error(Code::UnknownSchema, interface.span, "missing");
                parsed.diagnostics.push(missing);
            }
            interfaced.push(found);
        }
        parsed.units.push(Unit { schema, interfaced });
    }
    parsed
}

fn find_schema(schemas: &[ast::Schema], name: ast::Name) -> Option<SchemaId> {
    let position = schemas
        .iter()
        .position(|schema| schema.name.symbol == name.symbol)?;
    Some(SchemaId(position as u32))
}
