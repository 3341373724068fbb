//! Properties that are tied to a definition of Part 1099.

use iso10303::material::{self, Property};
use iso10303::mim;
use iso10303::symmetry::{Quantity, Symmetry};

use crate::{add_product, measure, reread, sheet};

fn stiffness(id: &str, degrees: f64) -> Property {
    let quantity = Quantity::new(id, "stiffness of mild steel", "elasticity");
    Property::new("stiffness", measure(210.0, "GPa"))
        .condition("temperature", measure(degrees, "°C"))
        .quantity(quantity.symmetry(Symmetry::IsotropicTensor4In3d))
}

#[test]
fn the_quantity_is_written_once_and_read_with_each_value() {
    let (mut model, sheet) = sheet();
    let bar = add_product(&mut model, "bar");
    stiffness("Q-1", 20.0).add_to(&mut model, sheet).unwrap();
    stiffness("Q-1", 200.0).add_to(&mut model, sheet).unwrap();
    stiffness("Q-1", 20.0).add_to(&mut model, bar).unwrap();

    let model = reread(&model);
    assert_eq!(model.all::<mim::PhysicalQuantityInstance>().len(), 1);
    let rows = material::properties(&model);
    assert_eq!(rows.len(), 3);
    for row in rows {
        let quantity = row.quantity.unwrap();
        assert_eq!(quantity.id, "Q-1");
        assert_eq!(quantity.name, "stiffness of mild steel");
        assert_eq!(quantity.space.as_deref(), Some("elasticity"));
        assert_eq!(quantity.symmetry, Some(Symmetry::IsotropicTensor4In3d));
    }
}

#[test]
fn a_property_has_one_quantity() {
    let (mut model, sheet) = sheet();
    stiffness("Q-1", 20.0).add_to(&mut model, sheet).unwrap();
    let count = model.len();
    let error = stiffness("Q-2", 200.0)
        .add_to(&mut model, sheet)
        .unwrap_err();
    assert_eq!(error.field(), Some("quantity"));
    assert_eq!(model.len(), count);
}
