//! Tells a user whose schema is missing what it is and where to get it.

use std::path::PathBuf;

const ISO: &str = "ISO publishes its long form at https://standards.iso.org/iso/10303/, and the MBx Interoperability \
                   Forum at https://www.mbx-if.org";
const BUILDING_SMART: &str = "buildingSMART publishes it at https://technical.buildingsmart.org/standards/ifc/ifc-schema-specifications/";

/// The start of a schema's name, with its standard.
const PROTOCOLS: [(&str, &str); 16] = [
    ("EXPLICIT_DRAUGHTING", "AP201"),
    ("ASSOCIATIVE_DRAUGHTING", "AP202"),
    ("CONFIG_CONTROL", "AP203, edition 1"),
    ("AP203", "AP203"),
    ("STRUCTURAL_ANALYSIS_DESIGN", "AP209, edition 1"),
    ("AP209", "AP209"),
    ("ELECTRONIC_ASSEMBLY", "AP210, edition 1"),
    ("AP210", "AP210"),
    ("AUTOMOTIVE_DESIGN", "AP214"),
    ("ENGINEERING_PROPERTIES", "AP235"),
    ("INTEGRATED_CNC", "AP238"),
    ("MODEL_BASED_INTEGRATED_MANUFACTURING", "AP238"),
    ("AP238", "AP238"),
    ("AP239", "AP239"),
    ("AP242", "AP242"),
    ("PDM_SCHEMA", "the PDM subset of the application protocols"),
];

const HOW_TO_GIVE_IT: &str = "\
Once you have its .exp file:
    --schema FILE   checks against that file, whatever FILE_SCHEMA says
    -I DIR          searches the *.exp files below a folder for the schema that FILE_SCHEMA names
    EXPRESSC_PATH   lists such folders for every run, as PATH does";

/// `closest` is the name of a schema that was found, and that the user may have meant.
pub fn not_found(name: &str, searched: &[PathBuf], closest: Option<&str>) -> String {
    let places = places(searched);
    let mut paragraphs = vec![format!("cannot find the schema `{name}` {places}")];
    if let Some(closest) = closest {
        paragraphs.push(format!(
            "The closest is `{closest}`; `--schema {closest}` uses that."
        ));
    }
    paragraphs.push(origin(name));
    paragraphs.push(HOW_TO_GIVE_IT.to_owned());
    paragraphs.join("\n  ")
}

fn places(searched: &[PathBuf]) -> String {
    if searched.is_empty() {
        return "among the bundled ones".to_owned();
    }
    let folders: Vec<String> = searched
        .iter()
        .map(|folder| format!("`{}`", folder.display()))
        .collect();
    format!("below {} or among the bundled ones", folders.join(", "))
}

fn origin(name: &str) -> String {
    let name = name.to_ascii_uppercase();
    if let Some((_, protocol)) = PROTOCOLS.iter().find(|(start, _)| name.starts_with(start)) {
        return format!("It is {protocol} of ISO 10303 (STEP). {ISO}.");
    }
    if name.starts_with("IFC") {
        return format!("It is a release of IFC (ISO 16739). {BUILDING_SMART}.");
    }
    "Ask whoever made the file for its EXPRESS schema. ISO publishes those of STEP at \
     https://standards.iso.org/iso/10303/."
        .to_owned()
}
