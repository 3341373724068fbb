//! Lists the walls of an IFC file, with their storeys and properties: `list_walls FILE`.

mod schema {
    expressc_runtime::include_schema!("building");
}

use expressc_runtime::{Error, Node};
use schema::{IfcBuildingStorey, IfcPropertySet, IfcPropertySingleValue, IfcWall, Model};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: list_walls FILE")?;
    let model = Model::read(path)?;
    for finding in model.read_findings() {
        eprintln!("{finding}");
    }
    for wall in model.nodes::<IfcWall>() {
        println!("{wall} {:?}", wall.name()?.unwrap_or_default());
        for containment in wall.contained_in_structure()? {
            let structure = containment.relating_structure()?;
            if let Some(storey) = structure.cast::<IfcBuildingStorey>() {
                println!("  on the storey {:?}", storey.name()?.unwrap_or_default());
            }
        }
        for definition in wall.is_defined_by()? {
            let properties = definition.relating_property_definition()?;
            if let Some(set) = properties.cast::<IfcPropertySet>() {
                print_properties(set)?;
            }
        }
    }
    Ok(())
}

fn print_properties(set: Node<IfcPropertySet>) -> Result<(), Error> {
    for property in set.has_properties()?.of::<IfcPropertySingleValue>() {
        let Some(value) = property.nominal_value()? else {
            continue;
        };
        match value.as_str() {
            Some(text) => println!("  {:?} = {text:?}", property.name()?),
            None => println!("  {:?} = {value}", property.name()?),
        }
    }
    Ok(())
}
