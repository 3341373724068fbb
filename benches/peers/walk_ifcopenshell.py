"""`walk_ifcopenshell.py FILE` prints with IfcOpenShell what `models/walks/src/bin/building.rs` prints."""

import os
import sys

import ifcopenshell


def print_properties(wall: ifcopenshell.entity_instance, properties: ifcopenshell.entity_instance) -> None:
    for one in properties.HasProperties:
        if not one.is_a("IfcPropertySingleValue"):
            continue
        value = one.NominalValue
        if value is not None and type(number := value.wrappedValue) in (int, float):
            print(f"#{wall.id()}: #{one.id()} = {number:.3f}")


model = ifcopenshell.open(sys.argv[1])
for wall in model.by_type("IfcWall"):
    print(f"#{wall.id()}: {wall.GlobalId}")
    for containment in wall.ContainedInStructure:
        print(f"#{wall.id()}: in #{containment.RelatingStructure.id()}")
    for definition in wall.IsDefinedBy:
        properties = definition.RelatingPropertyDefinition
        if properties.is_a("IfcPropertySet"):
            print_properties(wall, properties)
sys.stdout.flush()
# This leaves the freeing to the end of the process.
os._exit(0)
