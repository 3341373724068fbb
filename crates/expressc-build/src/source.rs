//! Picks the EXPRESS that generated code must carry to explain violations.

use expressc_codegen::SourceFile;
use expressc_resolve::ir::{Library, SchemaId};

/// The files of the root and of the schemas that it reaches, but for the bundled ones.
pub(crate) fn files(library: &Library, root: SchemaId) -> Vec<SourceFile> {
    let reached = reached_from(library, root);
    let mut files = Vec::new();
    for file in library.sources.files() {
        let schemas: Vec<_> = reached
            .iter()
            .map(|&schema| &library[schema])
            .filter(|schema| file.span().contains(schema.name_span))
            .map(|schema| schema.name.to_ascii_lowercase())
            .collect();
        if schemas.is_empty() || is_bundled(file) {
            continue;
        }
        // The code must not depend on where the files lie, and two folders may have files of one name.
        let name = file.name().rsplit(['/', '\\']).next().unwrap_or_default();
        files.push(SourceFile {
            path: format!("{}/{name}", files.len() + 1),
            schemas,
            text: file.text().to_owned(),
        });
    }
    files
}

/// Those of `all` that come after the bundled ones.
pub(crate) fn own_short_names(all: &[(String, String)]) -> Vec<(String, String)> {
    all[expressc_schemas::short_names().count()..].to_vec()
}

fn reached_from(library: &Library, root: SchemaId) -> Vec<SchemaId> {
    let mut is_reached = vec![false; library.schemas.len()];
    let mut reached = Vec::new();
    let mut pending = vec![root];
    while let Some(schema) = pending.pop() {
        if is_reached[schema.index()] {
            continue;
        }
        is_reached[schema.index()] = true;
        reached.push(schema);
        let interfaces = library[schema].interfaces.iter();
        pending.extend(interfaces.map(|interface| interface.schema));
    }
    reached
}

fn is_bundled(file: &expressc_syntax::SourceFile) -> bool {
    let mut bundle = expressc_schemas::FILES.iter();
    bundle.any(|bundled| file.name().ends_with(bundled.path) && file.text() == bundled.text)
}
