//! Tells a user whose schema is missing what it is and where to get it.

use std::path::PathBuf;

use crate::catalogue::{self, Edition};

const MOST_ARGUMENTS_SHOWN: usize = 12;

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

const UNKNOWN_ORIGIN: &str = "Ask whoever made the file for its EXPRESS schema. ISO publishes those of STEP at \
                              https://standards.iso.org/iso/10303/.";

const HOW_TO_GIVE_IT: &str =
    "    --schema FILE   checks against that file, whatever FILE_SCHEMA says
    -I DIR          searches the *.exp files below a folder for the schema that FILE_SCHEMA names
    EXPRESSC_PATH   lists such folders for every run, as PATH does";

/// For an edition that the catalogue has, and that the user has not asked to fetch.
pub fn edition(edition: &Edition, searched: &[PathBuf]) -> String {
    let Edition {
        title, id, schema, ..
    } = edition;
    let mut places = "in the cache".to_owned();
    if !searched.is_empty() {
        places += &format!(" or below {}", list(searched));
    }
    let size = edition.bytes as f64 / 1e6;
    format!(
        "the schema `{schema}` of {title} is not {places}\n  \
         To download it ({size:.1} MB) and keep it for later runs, add --fetch:\n    {command} --fetch\n  \
         `expressc schema get {id}` only downloads it. {publisher}.\n  \
         If you have its .exp file:\n{HOW_TO_GIVE_IT}",
        command = command_as_typed(),
        publisher = publisher(schema),
    )
}

/// For an argument of `--schema` that is neither a file, nor a schema at hand, nor an id.
pub fn argument(name: &str, searched: &[PathBuf], closest: Option<&str>) -> String {
    let ids = catalogue::ids_like(name);
    if ids.is_empty() {
        return uncatalogued(name, searched, closest);
    }
    format!(
        "cannot find the schema `{name}` {}\n  The catalogue has it as {}; give --schema one of these ids.",
        places(searched),
        ids.join(", ")
    )
}

/// `closest` is the name of a schema that was found, and that the user may have meant.
pub fn uncatalogued(name: &str, searched: &[PathBuf], closest: Option<&str>) -> String {
    let places = places(searched);
    let mut paragraphs = vec![format!("cannot find the schema `{name}` {places}")];
    let standard = standard(name);
    // The name of a standard's schema is no misspelling. IFC4X3 is one letter from IFC2X3, and another schema.
    if let (Some(closest), None) = (closest, &standard) {
        paragraphs.push(format!(
            "The closest is `{closest}`; `--schema {closest}` uses that."
        ));
    }
    paragraphs
        .push("The catalogue of published schemas lacks it, so it cannot be fetched.".to_owned());
    paragraphs.push(match standard {
        Some(standard) => format!("It is {standard}. {}.", publisher(name)),
        None => UNKNOWN_ORIGIN.to_owned(),
    });
    paragraphs.push(format!("Once you have its .exp file:\n{HOW_TO_GIVE_IT}"));
    paragraphs.join("\n  ")
}

fn places(searched: &[PathBuf]) -> String {
    if searched.is_empty() {
        return "among the bundled ones".to_owned();
    }
    format!("below {} or among the bundled ones", list(searched))
}

fn list(folders: &[PathBuf]) -> String {
    let quoted: Vec<String> = folders
        .iter()
        .map(|folder| format!("`{}`", folder.display()))
        .collect();
    quoted.join(", ")
}

fn standard(name: &str) -> Option<String> {
    if is_ifc(name) {
        return Some("a release of IFC (ISO 16739)".to_owned());
    }
    let name = name.to_ascii_uppercase();
    let (_, protocol) = PROTOCOLS
        .iter()
        .find(|(start, _)| name.starts_with(start))?;
    Some(format!("{protocol} of ISO 10303 (STEP)"))
}

fn publisher(name: &str) -> &'static str {
    if is_ifc(name) { BUILDING_SMART } else { ISO }
}

fn is_ifc(name: &str) -> bool {
    name.to_ascii_uppercase().starts_with("IFC")
}

/// The command line, quoted so that it can be pasted into a shell.
fn command_as_typed() -> String {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    // A list that a pattern has expanded to would bury the advice, and after `--` the option would be a file's name.
    if arguments.len() > MOST_ARGUMENTS_SHOWN || arguments.iter().any(|argument| argument == "--") {
        let subcommand = arguments[0].to_string_lossy();
        return format!("expressc {subcommand} …");
    }
    let mut command = "expressc".to_owned();
    for argument in arguments {
        command.push(' ');
        command += &quoted(&argument.to_string_lossy());
    }
    command
}

fn quoted(argument: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:=,".contains(c);
    if !argument.is_empty() && argument.chars().all(is_plain) {
        return argument.to_owned();
    }
    format!("'{}'", argument.replace('\'', r"'\''"))
}
