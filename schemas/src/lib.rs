//! The EXPRESS schemas that expressc bundles, and the short names of their entities.

/// A file of this crate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct File {
    /// Below the crate's folder, with `/` between its parts.
    pub path: &'static str,
    pub text: &'static str,
}

impl File {
    /// The name of the one schema that a file of [`FILES`] declares, in lower case.
    pub fn schema(&self) -> &'static str {
        let name = self.path.rsplit('/').next().unwrap_or(self.path);
        name.strip_suffix(".exp").unwrap_or(name)
    }
}

macro_rules! embed {
    ($($path:literal,)*) => {
        &[$(File { path: $path, text: include_str!(concat!("../", $path)) },)*]
    };
}

/// The schema files.
pub static FILES: &[File] = embed![
    "iso10303_arm.exp",
    "iso10303_mim.exp",
    "part1061/project_arm.exp",
    "part1061/project_mim.exp",
    "part1099/independent_property_definition_arm.exp",
    "part1099/independent_property_definition_mim.exp",
    "part45/material_property_definition_schema.exp",
    "part45/material_property_representation_schema.exp",
    "part45/qualified_measure_schema.exp",
    "part51/mathematical_context_schema.exp",
    "part51/mathematical_description_of_distribution_schema.exp",
    "support/action_schema.exp",
    "support/activity_arm.exp",
    "support/activity_method_arm.exp",
    "support/application_context_schema.exp",
    "support/basic_attribute_schema.exp",
    "support/class_arm.exp",
    "support/class_mim.exp",
    "support/class_of_activity_arm.exp",
    "support/class_of_product_arm.exp",
    "support/classification_schema.exp",
    "support/date_time_arm.exp",
    "support/date_time_assignment_arm.exp",
    "support/date_time_assignment_mim.exp",
    "support/date_time_mim.exp",
    "support/date_time_schema.exp",
    "support/document_schema.exp",
    "support/event_arm.exp",
    "support/event_assignment_arm.exp",
    "support/event_assignment_mim.exp",
    "support/event_mim.exp",
    "support/external_reference_schema.exp",
    "support/group_schema.exp",
    "support/independent_property_arm.exp",
    "support/independent_property_mim.exp",
    "support/iso13584_generic_expressions_schema.exp",
    "support/management_resources_schema.exp",
    "support/mathematical_functions_schema.exp",
    "support/measure_schema.exp",
    "support/person_organization_arm.exp",
    "support/person_organization_mim.exp",
    "support/person_organization_schema.exp",
    "support/process_property_schema.exp",
    "support/product_definition_schema.exp",
    "support/product_identification_arm.exp",
    "support/product_property_definition_schema.exp",
    "support/product_property_representation_schema.exp",
    "support/product_version_arm.exp",
    "support/product_view_definition_arm.exp",
    "support/property_assignment_arm.exp",
    "support/property_space_arm.exp",
    "support/property_space_mim.exp",
    "support/representation_schema.exp",
    "support/support_resource_schema.exp",
    "support/value_with_unit_arm.exp",
    "support/value_with_unit_mim.exp",
];

/// An edition of a part. Editions give their schemas the same names, so each has a name that stands for all its files.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Edition {
    /// In lower case.
    pub name: &'static str,
    /// The part's schemas, and the root that joins them with what their instances need.
    pub files: &'static [File],
}

/// The editions of the parts that are bundled in more than one. [`FILES`] has the latest.
pub static EDITIONS: &[Edition] = &[
    Edition {
        name: "part45_ed1",
        files: embed![
            "iso10303_mim.exp",
            "part45/edition1/material_property_definition_schema.exp",
            "part45/edition1/material_property_representation_schema.exp",
            "part45/edition1/qualified_measure_schema.exp",
        ],
    },
    Edition {
        name: "part45_ed2",
        files: embed![
            "iso10303_mim.exp",
            "part45/material_property_definition_schema.exp",
            "part45/material_property_representation_schema.exp",
            "part45/qualified_measure_schema.exp",
        ],
    },
];

static SHORT_NAMES: &[File] = embed![
    "short-names/part1061.txt",
    "short-names/part1099.txt",
    "short-names/part45.txt",
    "short-names/part51.txt",
];

/// Each entity name with its short name (annex A of its part), in upper case, whichever schema declares it.
pub fn short_names() -> impl Iterator<Item = (&'static str, &'static str)> {
    short_name_lines().filter_map(|line| line.split_once(' '))
}

/// All files of this crate but its manifest, for `expressc generate --crate --explain` to copy. Some come twice.
#[doc(hidden)]
pub fn source_files() -> impl Iterator<Item = &'static File> {
    static CODE: &[File] = embed!["src/lib.rs",];
    let of_editions = EDITIONS.iter().flat_map(|edition| edition.files);
    FILES
        .iter()
        .chain(of_editions)
        .chain(SHORT_NAMES)
        .chain(CODE)
}

fn short_name_lines() -> impl Iterator<Item = &'static str> {
    SHORT_NAMES
        .iter()
        .flat_map(|file| file.text.lines())
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::path::{Path, PathBuf};

    use super::*;

    fn data_files(folder: &Path) -> Vec<PathBuf> {
        let mut files = Vec::new();
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let extension = path.extension().unwrap_or_default();
            if path.is_dir() {
                files.extend(data_files(&path));
            } else if extension == "exp" || extension == "txt" {
                files.push(path);
            }
        }
        files
    }

    #[test]
    fn every_file_is_embedded() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let embedded: BTreeSet<_> = FILES
            .iter()
            .chain(EDITIONS.iter().flat_map(|edition| edition.files))
            .chain(SHORT_NAMES)
            .map(|file| root.join(file.path))
            .collect();
        let missing: Vec<_> = data_files(root)
            .into_iter()
            .filter(|path| !embedded.contains(path))
            .collect();
        assert!(
            missing.is_empty(),
            "list these in schemas/src/lib.rs: {missing:?}"
        );
    }

    #[test]
    fn each_file_is_named_after_its_schema() {
        for file in FILES {
            let heads = file
                .text
                .lines()
                .filter_map(|line| line.strip_prefix("SCHEMA "));
            let names: Vec<_> = heads
                .filter_map(|head| head.split([';', ' ']).next())
                .map(str::to_lowercase)
                .collect();
            assert_eq!(names, [file.schema()]);
        }
    }

    #[test]
    fn short_names_are_well_formed_and_distinct() {
        let is_keyword = |word: &str| {
            word.bytes()
                .all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'))
        };
        assert!(short_names().all(|(entity, short)| is_keyword(entity) && is_keyword(short)));
        let distinct: BTreeSet<_> = short_names().map(|(_, short)| short).collect();
        assert_eq!(distinct.len(), short_name_lines().count());
    }
}
