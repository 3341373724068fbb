//! Parameterizations: values that stand for the members of something physical (Part 51, 4.2).

use expressc_runtime::Ref;

use super::{Space, Value};
use crate::mim::{self, MathsSpaceContext, Model, SpaceContextSelect, ValueContextSelect};
use crate::record::Record;
use crate::reuse::users;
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

        let abstract_space = space.write(model);
        let members: Vec<_> = self
            .members
            .iter()
            .map(|(value, physical)| write_member(model, value, physical))
            .collect();
        let (id, name, description) = (self.name.as_str().into(), self.name.as_str().into(), None);
        let space_context = match self.values.clone() {
            Values::Space(_) if space.size() == Some(members.len() as u128) => {
                use mim::ExplicitlyEnumeratedMathsSpaceContext as Enumerated;
                let context = Enumerated {
                    id,
                    name,
                    description,
                    abstract_space,
                    physical_space,
                    members,
                };
                return Ok(model.add(context).upcast());
            }
            Values::Space(_) => model.add(MathsSpaceContext {
                id,
                name,
                description,
                abstract_space,
                physical_space,
            }),
            Values::Tuples(components) => {
                use mim::CompoundMathsSpaceContext as Compound;
                model
                    .add(Compound {
                        id,
                        name,
                        description,
                        abstract_space,
                        physical_space,
                        components,
                    })
                    .upcast()
            }
        };
        for value_context in members {
            model.add(mim::MembershipOfMathsSpaceContext {
                space_context,
                value_context,
            });
        }
        Ok(space_context)
    }

    fn space(&self, model: &Model) -> Result<Space, Error> {
        let space = match &self.values {
            Values::Space(space) => space.clone(),
            Values::Tuples(components) if components.len() < 2 => {
                return Err(Error::invalid(
                    "components",
                    "a compound context needs at least two",
                ));
            }
            Values::Tuples(components) => Space::Product(
                components
                    .iter()
                    .map(|&id| space_of("components", model, id))
                    .collect::<Result<_, _>>()?,
            ),
        };
        space.check().map(|()| space)
    }

    fn check_members(&self, model: &Model, space: &Space) -> Result<(), Error> {
        for (at, (value, physical)) in self.members.iter().enumerate() {
            let field = format!("members[{at}]");
            value.check(&field)?;
            check::chosen(&field, model, physical)?;
            if !space.holds(value) {
                return Err(Error::invalid(field, format!("{value} is not in {space}")));
            }
        }
        let twice = Value::repeated(self.members.iter().map(|member| &member.0));
        twice.map_or(Ok(()), |value| {
            Err(Error::invalid(
                "members",
                format!("the value {value} comes twice"),
            ))
        })
    }
}

fn write_member(
    model: &mut Model,
    value: &Value,
    physical: &ValueContextSelect,
) -> Ref<mim::MathsValueContext> {
    let (label, abstract_value) = (value.to_string(), value.write(model));
    let (id, name, physical_value) = (
        label.as_str().into(),
        label.as_str().into(),
        physical.clone(),
    );
    model.add(mim::MathsValueContext {
        id,
        name,
        description: None,
        abstract_value,
        physical_value,
    })
}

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
    let enumerated = model.downcast::<mim::ExplicitlyEnumeratedMathsSpaceContext>(context);
    let listed = enumerated
        .and_then(|id| model.get(id).ok())
        .into_iter()
        .flat_map(|context| context.members);
    let linked = users::<mim::MembershipOfMathsSpaceContext>(model, context)
        .map(|(_, link)| link.value_context);
    let has_value = |&member: &Ref<mim::MathsValueContext>| {
        let record = Record::of(model, member);
        let own = record.attributes(&["MATHS_VALUE_CONTEXT"]).get(3);
        own.is_some_and(|own| Value::read_part(model, own).compare(&value).is_eq())
    };
    listed
        .chain(linked)
        .filter(has_value)
        .find_map(|member| Some(model.get(member).ok()?.physical_value))
}
