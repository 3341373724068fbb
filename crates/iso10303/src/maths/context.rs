//! Parameterizations: values that stand for the members of something physical (Part 51, 4.2).

use expressc_runtime::Ref;

use super::{Space, Value};
use crate::mim::{self, MathsSpaceContext, Model, SpaceContextSelect, ValueContextSelect};
use crate::record::Record;
use crate::{Error, check};

/// Lets the values of a space stand for the members of something physical: its sensors, points or states.
///
/// ```
/// use iso10303::material::{Product, Region};
/// use iso10303::maths::{self, Context, Space};
/// use iso10303::mim::Model;
///
/// let mut model = Model::new();
/// let rig = Product::new("rig-1", "test rig").add_to(&mut model)?;
/// let at_p = Region::new("sensor at P").add_to(&mut model, rig)?;
/// let sensors = Context::new("sensors", Space::integers(1..=200)).member(27, at_p).add_to(&mut model, rig)?;
/// assert_eq!(maths::physical_value(&model, sensors, 27), Some(at_p.into()));
/// # Ok::<(), iso10303::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Context {
    name: String,
    values: Values,
    members: Vec<(Value, ValueContextSelect)>,
}

#[derive(Clone, Debug)]
enum Values {
    Space(Space),
    Tuples(Vec<Ref<MathsSpaceContext>>),
}

impl Context {
    /// A context over a space.
    pub fn new(name: impl Into<String>, space: Space) -> Self {
        Self {
            name: name.into(),
            values: Values::Space(space),
            members: Vec::new(),
        }
    }

    /// The product of two or more contexts, such as position by time. Its values are tuples.
    pub fn compound(
        name: impl Into<String>,
        components: impl IntoIterator<Item = Ref<MathsSpaceContext>>,
    ) -> Self {
        Self {
            name: name.into(),
            values: Values::Tuples(components.into_iter().collect()),
            members: Vec::new(),
        }
    }

    /// Says what one value stands for. A simple context that does so for all its values is explicitly enumerated.
    pub fn member(
        mut self,
        value: impl Into<Value>,
        physical: impl Into<ValueContextSelect>,
    ) -> Self {
        self.members.push((value.into(), physical.into()));
        self
    }

    /// Adds the context, for the members of a product, a region, an action or a kind of quantity.
    ///
    /// # Errors
    /// If the name or the space is empty, a compound has fewer than two components, a member is outside the space or
    /// comes twice, or a reference is not in the model.
    pub fn add_to(
        &self,
        model: &mut Model,
        physical: impl Into<SpaceContextSelect>,
    ) -> Result<Ref<MathsSpaceContext>, Error> {
        check::named("name", &self.name)?;
        let physical_space = check::chosen("physical", model, &physical.into())?;
        let space = self.space(model)?;
        self.check_members(model, &space)?;
        Ok(self.write(model, &space, physical_space))
    }

    fn write(
        &self,
        model: &mut Model,
        space: &Space,
        physical_space: SpaceContextSelect,
    ) -> Ref<MathsSpaceContext> {
        let abstract_space = space.write(model);
        let mut members = Vec::new();
        for (value, physical) in &self.members {
            members.push(write_member(model, value, physical));
        }
        let id = self.name.as_str().into();
        let name = self.name.as_str().into();
        let has_every_member = space.size() == Some(members.len() as u128);
        let space_context = match &self.values {
            // An enumerated context lists its members itself, and needs no memberships.
            Values::Space(_) if has_every_member => {
                let context = mim::ExplicitlyEnumeratedMathsSpaceContext {
                    id,
                    name,
                    description: None,
                    abstract_space,
                    physical_space,
                    members,
                };
                return model.add(context).upcast();
            }
            Values::Space(_) => model.add(MathsSpaceContext {
                id,
                name,
                description: None,
                abstract_space,
                physical_space,
            }),
            Values::Tuples(components) => {
                let context = mim::CompoundMathsSpaceContext {
                    id,
                    name,
                    description: None,
                    abstract_space,
                    physical_space,
                    components: components.clone(),
                };
                model.add(context).upcast()
            }
        };
        for value_context in members {
            model.add(mim::MembershipOfMathsSpaceContext {
                space_context,
                value_context,
            });
        }
        space_context
    }

    /// The space of its values, checked.
    fn space(&self, model: &Model) -> Result<Space, Error> {
        let space = match &self.values {
            Values::Space(space) => space.clone(),
            Values::Tuples(components) => product_of(model, components)?,
        };
        space.check()?;
        Ok(space)
    }

    fn check_members(&self, model: &Model, space: &Space) -> Result<(), Error> {
        for (index, (value, physical)) in self.members.iter().enumerate() {
            let field = format!("members[{index}]");
            value.check(&field)?;
            check::chosen(&field, model, physical)?;
            if !space.holds(value) {
                return Err(Error::invalid(field, format!("{value} is not in {space}")));
            }
        }
        let values = self.members.iter().map(|(value, _)| value);
        if let Some(value) = Value::repeated(values) {
            let problem = format!("the value {value} comes twice");
            return Err(Error::invalid("members", problem));
        }
        Ok(())
    }
}

fn product_of(model: &Model, components: &[Ref<MathsSpaceContext>]) -> Result<Space, Error> {
    if components.len() < 2 {
        let problem = "a compound context needs at least two";
        return Err(Error::invalid("components", problem));
    }
    let mut factors = Vec::new();
    for &component in components {
        factors.push(space_of("components", model, component)?);
    }
    Ok(Space::Product(factors))
}

fn write_member(
    model: &mut Model,
    value: &Value,
    physical: &ValueContextSelect,
) -> Ref<mim::MathsValueContext> {
    let label = value.to_string();
    let member = mim::MathsValueContext {
        id: label.as_str().into(),
        name: label.as_str().into(),
        description: None,
        abstract_value: value.write(model),
        physical_value: physical.clone(),
    };
    model.add(member)
}

/// The space of a context of the model. An error names `field`.
pub(super) fn space_of(
    field: &str,
    model: &Model,
    context: Ref<MathsSpaceContext>,
) -> Result<Space, Error> {
    let space = check::present(field, model, context)?.abstract_space;
    Space::read(model, space).map_err(|error| Error::invalid(field, error.to_string()))
}

/// What a value stands for in a context, if the model says.
#[must_use]
pub fn physical_value(
    model: &Model,
    context: Ref<MathsSpaceContext>,
    value: impl Into<Value>,
) -> Option<ValueContextSelect> {
    let value = value.into();
    let context = model.node(context);
    let mut members = Vec::new();
    if let Some(enumerated) = context.cast::<mim::ExplicitlyEnumeratedMathsSpaceContext>()
        && let Ok(listed) = enumerated.members()
    {
        members.extend(listed);
    }
    for membership in context.used_in::<mim::MembershipOfMathsSpaceContext>() {
        members.extend(membership.value_context());
    }
    for member in members {
        if has_value(model, member.to_ref(), &value)
            && let Ok(physical) = member.physical_value().and_then(|view| view.to_enum())
        {
            return Some(physical);
        }
    }
    None
}

fn has_value(model: &Model, member: Ref<mim::MathsValueContext>, value: &Value) -> bool {
    let record = Record::of(model, member);
    let [_id, _name, _description, abstract_value, ..] =
        record.attributes(&["MATHS_VALUE_CONTEXT"])
    else {
        return false;
    };
    let abstract_value = Value::read_part(model, abstract_value);
    abstract_value.compare(value).is_eq()
}
