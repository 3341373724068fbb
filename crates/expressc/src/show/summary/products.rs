//! The assembly structure of a STEP file (ISO 10303-44).
//!
//! Assemblies are made of *product definitions*, each of which leads to the product that has the name:
//!
//! ```text
//! assembly_component_usage ─ relating, related ─▶ product_definition ─ formation ─▶ … ─ of_product ─▶ product
//! ```

use std::collections::HashSet;

use expressc_runtime::__private::internal::Instance;

use super::tree::{Builder, Node, words};
use crate::show::file::File;

pub fn tree(file: &File) -> Vec<Node<'_>> {
    let mut builder = Builder::default();
    let mut defined_products = HashSet::new();
    for definition in file.instances_of("PRODUCT_DEFINITION") {
        let product = product_of(definition);
        defined_products.extend(product.map(Instance::record));
        add(&mut builder, definition, product);
    }
    for product in file.instances_of("PRODUCT") {
        if !defined_products.contains(&product.record()) {
            add(&mut builder, product, Some(product));
        }
    }

    for usage in file.instances_of("ASSEMBLY_COMPONENT_USAGE") {
        // This one names a part deep inside a subassembly, which other usages have placed already.
        if usage.is_a("SPECIFIED_HIGHER_USAGE_OCCURRENCE") {
            continue;
        }
        let end = |attribute| builder.position(definition_at(usage, attribute)?);
        if let Some(assembly) = end("relating_product_definition")
            && let Some(component) = end("related_product_definition")
        {
            builder.link(assembly, component);
        }
    }
    builder.nodes
}

fn product_of(definition: Instance<'_>) -> Option<Instance<'_>> {
    definition.target("formation")?.target("of_product")
}

/// AP242 lets a usage refer to an occurrence, which refers to the definition.
fn definition_at<'f>(usage: Instance<'f>, attribute: &str) -> Option<Instance<'f>> {
    let end = usage.target(attribute)?;
    if end.is_a("PRODUCT_DEFINITION_OCCURRENCE") {
        return end.target("definition");
    }
    Some(end)
}

fn add<'f>(builder: &mut Builder<'f>, instance: Instance<'f>, product: Option<Instance<'f>>) {
    let name = product.and_then(|product| words(product, "name"));
    let id = product.and_then(|product| words(product, "id"));
    let label = match (name, id) {
        (Some(name), Some(id)) if name != id => format!("{name} (id {id})"),
        _ => name.or(id).unwrap_or("(no name)").to_owned(),
    };
    builder.add(instance, name, id, label);
}
