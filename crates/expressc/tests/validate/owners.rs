//! A finding about geometry names the part or building element that it belongs to.

use serde_json::{Value, json};

use crate::{Answer, Desk, exchange_file};

/// In the cart, #13, #23 and #33 are the shapes of the products `cart`, `axle` and `wheel`.
fn cart_with(records: &str) -> Desk {
    let cart = include_str!("../show/cart.stp");
    Desk::new()
        .with("s.exp", include_str!("../show/cad.exp"))
        .with("s.stp", cart.replace("#50=", &format!("{records}\n#50=")))
}

fn building(records: &str) -> Desk {
    Desk::new()
        .with("s.exp", include_str!("../show/bim.exp"))
        .with("s.stp", exchange_file("BIM", records))
}

fn text(desk: &Desk) -> Answer {
    desk.run("s.stp --schema s.exp")
}

/// For each finding, its owner's id, with a `+` if it is shared, or `-` for none.
fn owners(desk: &Desk) -> Vec<String> {
    let lines = desk.run("s.stp --schema s.exp --format json").lines();
    let describe = |finding: &Value| match finding["owner"]["id"].as_str() {
        Some(id) if finding["owner"]["shared"] == true => format!("{id}+"),
        Some(id) => id.to_owned(),
        None => "-".to_owned(),
    };
    let findings = lines[0]["findings"].as_array().unwrap();
    findings.iter().map(describe).collect()
}

#[test]
fn text_json_and_html_name_the_part() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=SOLID((#100)); #102=REPRESENTATION((#101));
         #103=PROPERTY_DEFINITION_REPRESENTATION(#13,#102);",
    );
    text(&desk)
        .assert_says("#100=CIRCLE(-1.);\n       in: product 'cart' (#10, id C-1)\n      why:");
    let lines = desk.run("s.stp --schema s.exp --format json").lines();
    assert_eq!(
        lines[0]["findings"][0]["owner"],
        json!({"instance": 10, "entity": "product", "name": "cart", "id": "C-1", "shared": false})
    );
    desk.run("s.stp --schema s.exp --format html")
        .assert_says("product 'cart' (#10, id C-1)");
}

#[test]
fn a_shape_belongs_to_its_part_and_not_to_the_assembly_that_places_it() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=REPRESENTATION((#100)); #102=REPRESENTATION(());
         #103=REPRESENTATION_RELATIONSHIP(#102,#101); #104=PROPERTY_DEFINITION_REPRESENTATION(#33,#102);
         #110=REPRESENTATION_MAP(#101); #111=MAPPED_ITEM(#110); #112=REPRESENTATION((#111));
         #113=PROPERTY_DEFINITION_REPRESENTATION(#23,#112);
         #114=REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#102,#112);",
    );
    assert_eq!(owners(&desk), ["wheel"]);
}

#[test]
fn a_shape_without_a_product_belongs_to_what_places_it() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=REPRESENTATION((#100));
         #110=REPRESENTATION_MAP(#101); #111=MAPPED_ITEM(#110); #112=REPRESENTATION((#111));
         #113=PROPERTY_DEFINITION_REPRESENTATION(#23,#112);
         #120=CIRCLE(-2.); #121=REPRESENTATION((#120));
         #122=REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#121,#112);",
    );
    assert_eq!(owners(&desk), ["axle", "axle"]);
}

#[test]
fn a_style_belongs_to_what_it_colours_and_not_the_reverse() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=REPRESENTATION((#100)); #102=PROPERTY_DEFINITION_REPRESENTATION(#33,#101);
         #110=STYLED_ITEM(-1.,#100); #111=REPRESENTATION((#110));
         #112=PROPERTY_DEFINITION_REPRESENTATION(#13,#111);",
    );
    assert_eq!(owners(&desk), ["wheel", "wheel"]);
}

#[test]
fn an_annotation_and_its_properties_belong_to_the_part_that_its_model_annotates() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=ANNOTATION_OCCURRENCE(1.,#100); #102=REPRESENTATION((#101));
         #103=REPRESENTATION(()); #104=REPRESENTATION_RELATIONSHIP(#102,#103);
         #105=SHAPE_ASPECT(#33); #106=DRAUGHTING_MODEL_ITEM_ASSOCIATION(#105,#103);
         #110=CIRCLE(-2.); #111=REPRESENTATION((#110)); #112=PROPERTY_DEFINITION_REPRESENTATION(#113,#111);
         #113=PROPERTY_DEFINITION(#114); #114=CHARACTERIZED_ITEM_WITHIN_REPRESENTATION(#102);",
    );
    assert_eq!(owners(&desk), ["wheel", "wheel"]);
}

#[test]
fn shared_geometry_names_its_first_part_and_says_that_there_are_others() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=SOLID((#100));
         #102=REPRESENTATION((#101)); #103=PROPERTY_DEFINITION_REPRESENTATION(#33,#102);
         #104=REPRESENTATION((#101)); #105=PROPERTY_DEFINITION_REPRESENTATION(#23,#104);",
    );
    assert_eq!(owners(&desk), ["axle+"]);
    text(&desk).assert_says("in: product 'axle' (#20), and others\n");
}

#[test]
fn two_ways_to_one_part_are_no_sharing() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=REPRESENTATION((#100)); #102=PROPERTY_DEFINITION_REPRESENTATION(#33,#101);
         #103=SHAPE_ASPECT(#33); #104=PROPERTY_DEFINITION(#103);
         #105=REPRESENTATION((#100)); #106=PROPERTY_DEFINITION_REPRESENTATION(#104,#105);",
    );
    assert_eq!(owners(&desk), ["wheel"]);
}

#[test]
fn a_cycle_hides_no_owner_and_a_stray_item_has_none() {
    let desk = cart_with(
        "#100=CIRCLE(-1.); #101=SOLID((#100,#102)); #102=SOLID((#101,#103)); #103=CIRCLE(-2.);
         #104=REPRESENTATION((#101)); #105=PROPERTY_DEFINITION_REPRESENTATION(#33,#104);
         #110=CIRCLE(-3.); #111=SOLID((#110,#111));",
    );
    assert_eq!(owners(&desk), ["wheel", "wheel", "-"]);
}

#[test]
fn a_long_chain_with_a_finding_at_each_link_is_climbed_once() {
    let links = 20_000;
    let mut records = "#100=SOLID(());".to_owned();
    for link in 0..links {
        let below = 100 + 2 * link;
        let circle = below + 1;
        let solid = below + 2;
        records += &format!("#{circle}=CIRCLE(0.); #{solid}=SOLID((#{below},#{circle}));\n");
    }
    let top = 100 + 2 * links;
    records +=
        &format!("#98=REPRESENTATION((#{top})); #99=PROPERTY_DEFINITION_REPRESENTATION(#33,#98);");
    assert_eq!(owners(&cart_with(&records)), vec!["wheel"; links]);
}

#[test]
fn a_building_element_is_named_with_its_global_id() {
    let desk = building(
        "#1=IFCCIRCLE(-1.); #2=IFCREPRESENTATION((#1)); #3=IFCPRODUCTREPRESENTATION((#2));
         #4=IFCWALL('2O2Fr','North',$,#3);",
    );
    text(&desk).assert_says("in: IfcWall 'North' (#4, id 2O2Fr)\n");
}

#[test]
fn a_placement_does_not_belong_to_what_is_placed_relative_to_it() {
    let desk = building(
        "#1=IFCCIRCLE(-1.); #2=IFCOBJECTPLACEMENT($,#1); #3=IFCCIRCLE(1.); #4=IFCOBJECTPLACEMENT(#2,#3);
         #5=IFCWALL('wall',$,#4,$); #6=IFCBUILDINGSTOREY('storey',$,#2,$,$);",
    );
    assert_eq!(owners(&desk), ["storey"]);
}

#[test]
fn the_shape_of_a_type_belongs_to_its_elements_if_it_has_any() {
    let door_type = "#1=IFCCIRCLE(-1.); #2=IFCREPRESENTATION((#1)); #3=IFCREPRESENTATIONMAP(#2);
                     #4=IFCTYPEPRODUCT('type',$,(#3));";
    let door =
        "#5=IFCMAPPEDITEM(#3); #6=IFCREPRESENTATION((#5)); #7=IFCPRODUCTREPRESENTATION((#6));
                #8=IFCDOOR('door',$,$,#7);";
    assert_eq!(owners(&building(door_type)), ["type"]);
    assert_eq!(owners(&building(&format!("{door_type}{door}"))), ["door"]);
}

#[test]
fn an_element_is_not_its_own_owner() {
    assert_eq!(owners(&building("#1=IFCWALL('wall',1,$,$);")), ["-"]);
}
