//! Prints the products of a STEP file, each above its components: `assembly_tree FILE`.

mod schema {
    expressc_runtime::include_schema!("assembly");
}

use expressc_runtime::{Error, Node};
use schema::{Model, ProductDefinition};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: assembly_tree FILE")?;
    let model = Model::read(path)?;
    for finding in model.read_findings() {
        eprintln!("{finding}");
    }
    for definition in model.nodes::<ProductDefinition>() {
        if definition.uses()?.is_empty() {
            print_tree(definition, &mut Vec::new())?;
        }
    }
    Ok(())
}

fn print_tree<'m>(
    definition: Node<'m, ProductDefinition>,
    ancestors: &mut Vec<Node<'m, ProductDefinition>>,
) -> Result<(), Error> {
    let indent = "  ".repeat(ancestors.len());
    let name = definition.formation()?.of_product()?.name()?;
    if ancestors.contains(&definition) {
        println!("{indent}{definition} {name:?}, which contains itself");
        return Ok(());
    }
    println!("{indent}{definition} {name:?}");

    ancestors.push(definition);
    for usage in definition.components()? {
        print_tree(usage.related_product_definition()?, ancestors)?;
    }
    ancestors.pop();
    Ok(())
}
