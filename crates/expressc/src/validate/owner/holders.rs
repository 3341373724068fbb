//! One step from an instance towards the part or building element that it belongs to, in STEP and in IFC.
//!
//! Geometry belongs to what refers to it: a point to its curve. Near a STEP product the references turn round, and an
//! instance belongs to what it refers to: a product's definition to the product.

use expressc_runtime::__private::internal::Instance;

const OWNERS: [&str; 3] = ["PRODUCT", "IFCPRODUCT", "IFCTYPEPRODUCT"];

/// The entities whose instances belong to the value of this attribute.
const BELONGS_TO_VALUE: [(&str, &str); 17] = [
    ("PRODUCT_DEFINITION_FORMATION", "of_product"),
    ("PRODUCT_DEFINITION", "formation"),
    (
        "PRODUCT_DEFINITION_RELATIONSHIP",
        "relating_product_definition",
    ),
    ("PROPERTY_DEFINITION", "definition"),
    ("PROPERTY_DEFINITION_REPRESENTATION", "definition"),
    ("REPRESENTATION_RELATIONSHIP", "rep_2"),
    (
        "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION",
        "represented_product_relation",
    ),
    ("SHAPE_ASPECT", "of_shape"),
    ("SHAPE_ASPECT_RELATIONSHIP", "relating_shape_aspect"),
    ("ITEM_IDENTIFIED_REPRESENTATION_USAGE", "definition"),
    ("CHARACTERIZED_ITEM_WITHIN_REPRESENTATION", "rep"),
    ("GEOMETRIC_TOLERANCE", "toleranced_shape_aspect"),
    ("DIMENSIONAL_SIZE", "applies_to"),
    ("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", "dimension"),
    ("IFCSHAPEASPECT", "PartOfProductDefinitionShape"),
    ("IFCRELSPACEBOUNDARY", "RelatingSpace"),
    ("IFCRELCONNECTSELEMENTS", "RelatingElement"),
];

/// The entities whose instances belong to their users, and hold what they use.
const GEOMETRY: [&str; 17] = [
    "REPRESENTATION_ITEM",
    "REPRESENTATION",
    "REPRESENTATION_MAP",
    "REPRESENTATION_CONTEXT",
    "FOUNDED_ITEM",
    // The first editions do not make founded items of these two.
    "COMPOSITE_CURVE_SEGMENT",
    "SURFACE_PATCH",
    "IFCREPRESENTATIONITEM",
    "IFCREPRESENTATION",
    "IFCREPRESENTATIONMAP",
    "IFCPRODUCTREPRESENTATION",
    "IFCPROFILEDEF",
    "IFCOBJECTPLACEMENT",
    "IFCCONNECTIONGEOMETRY",
    "IFCGRIDAXIS",
    "IFCALIGNMENTPARAMETERSEGMENT",
    TRANSFORMATION,
];

const TRANSFORMATION: &str = "ITEM_DEFINED_TRANSFORMATION";

/// How strongly a user says where an instance belongs, from the strongest. Only the strongest users count: the shape of
/// a nut belongs to the nut, although an assembly's shape uses it too.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// It makes a representation that of a product.
    Describes,
    /// It leads to another view of the same thing.
    Equals,
    Contains,
    Mentions,
}

pub fn is_owner(instance: Instance<'_>) -> bool {
    is_any(instance, &OWNERS)
}

pub fn of(instance: Instance<'_>) -> Vec<Instance<'_>> {
    if is_owner(instance) {
        return Vec::new();
    }
    if is_mere_style(instance)
        && let Some(item) = instance.target("item")
    {
        return vec![item];
    }
    if is_any(instance, &GEOMETRY) {
        return strongest_users(instance);
    }
    match attribute_of_holder(instance) {
        Some(attribute) => instance.targets(attribute),
        None => Vec::new(),
    }
}

fn attribute_of_holder(instance: Instance<'_>) -> Option<&'static str> {
    let mut rows = BELONGS_TO_VALUE.iter();
    let (_, attribute) = rows.find(|(entity, _)| instance.is_a(entity))?;
    Some(attribute)
}

fn strongest_users(instance: Instance<'_>) -> Vec<Instance<'_>> {
    let claims: Vec<(Claim, Instance<'_>)> = instance
        .users()
        .filter_map(|(user, attribute)| claim(user, attribute))
        .collect();
    let strongest = claims.iter().map(|&(claim, _)| claim).min();
    claims
        .into_iter()
        .filter(|&(claim, _)| Some(claim) == strongest)
        .map(|(_, holder)| holder)
        .collect()
}

/// With the holder that the use leads to, which is nearly always the user itself.
fn claim<'p>(user: Instance<'p>, attribute: &str) -> Option<(Claim, Instance<'p>)> {
    let is = |name: &str| attribute.eq_ignore_ascii_case(name);
    // A wall is placed relative to its storey, and a colour refers to its face, but neither owns what it refers to.
    if is("PlacementRelTo") || (is_mere_style(user) && !is("styles")) {
        return None;
    }
    if user.is_a(TRANSFORMATION) || user.is_a("IFCTYPEPRODUCT") {
        return Some((Claim::Mentions, user));
    }
    if is_any(user, &GEOMETRY) || is_owner(user) {
        return Some((Claim::Contains, user));
    }
    if user.is_a("PROPERTY_DEFINITION_REPRESENTATION") {
        return Some((Claim::Describes, user));
    }
    if user.is_a("REPRESENTATION_RELATIONSHIP")
        && !user.is_a("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")
    {
        let other_side = if is("rep_1") { "rep_2" } else { "rep_1" };
        return Some((Claim::Equals, user.target(other_side)?));
    }
    // The annotations of a part may be related only to one another, and reach the part through what they annotate.
    if user.is_a("DRAUGHTING_MODEL_ITEM_ASSOCIATION") && is("used_representation") {
        return Some((Claim::Equals, user));
    }
    // Such a user leads on through one attribute, and a use in that very one would lead back.
    if is(attribute_of_holder(user)?) {
        return None;
    }
    Some((Claim::Mentions, user))
}

/// An annotation is a styled item too, but it is the one thing that holds its curves and texts.
fn is_mere_style(instance: Instance<'_>) -> bool {
    is_any(instance, &["STYLED_ITEM", "IFCSTYLEDITEM"])
        && !is_any(
            instance,
            &["ANNOTATION_OCCURRENCE", "IFCANNOTATIONOCCURRENCE"],
        )
}

fn is_any(instance: Instance<'_>, entities: &[&str]) -> bool {
    entities.iter().any(|entity| instance.is_a(entity))
}
