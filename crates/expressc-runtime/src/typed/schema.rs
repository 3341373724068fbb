//! The traits that generated types implement.

use super::{AnyEntity, Codec, Compiled, Datum, Fields, Model, Ref};
use crate::dictionary::Ty;
use crate::report::Report;
use crate::validate::Interpreted;

/// A compiled root schema. Only generated code implements it.
pub trait Schema: Sized + 'static {
    #[doc(hidden)]
    fn compiled() -> &'static Compiled;

    #[doc(hidden)]
    fn extra_rules(_model: &Model<Self>, _report: &mut Report) {}

    /// What explains violations, if the code was generated with explanations.
    #[doc(hidden)]
    #[must_use]
    fn interpreted() -> Interpreted {
        None
    }
}

/// The struct of an entity. Only generated code implements it.
pub trait Entity: Sized + 'static {
    /// The schema whose [`Model`] holds it.
    type Schema: Schema;

    /// An entity that is in the same selects. Stating memberships only for those saves rustc most of them.
    #[doc(hidden)]
    type Selected;

    #[doc(hidden)]
    const TYPE: Ty;

    #[doc(hidden)]
    fn decode(fields: &mut Fields) -> Self;

    #[doc(hidden)]
    fn encode(self) -> Vec<Datum>;
}

/// Holds for an entity and each of its supertypes, and for an entity and itself.
#[diagnostic::on_unimplemented(message = "the entity `{Self}` is not a subtype of `{Supertype}`")]
pub trait Is<Supertype>: Entity {}

impl<T: Entity> Is<T> for T {}

/// The enum of a SELECT. Only generated code implements it.
///
/// `From` makes one of a [`Ref`] to any entity in the SELECT. The variant is the most specific member that the
/// reference's type is, and of those the first.
///
/// ```
/// use expressc_runtime::Select;
/// # use iso10303::mim::{Model, TypeQualifier, ValueQualifier};
///
/// let mut model = Model::new();
/// let maximum = model.add(TypeQualifier { name: "maximum".into() });
/// let qualifier: ValueQualifier = maximum.into();
/// assert_eq!(qualifier, ValueQualifier::TypeQualifier(maximum));
/// assert_eq!(qualifier.instance(), Some(maximum.erase()));
/// assert_eq!(model.select(maximum.erase()), Some(qualifier));
/// ```
pub trait Select: Codec + Clone {
    /// The schema that declares it.
    type Schema: Schema;

    #[doc(hidden)]
    const TYPE: Ty;

    /// The instance that it holds, whichever variant it is.
    fn instance(&self) -> Option<Ref<AnyEntity>> {
        self.clone().encode().instance()
    }
}

/// Holds for an entity and each select that it is in.
#[diagnostic::on_unimplemented(message = "the SELECT `{S}` does not hold this entity")]
pub trait MemberOf<S> {}

/// The select's variant for a reference.
pub fn member<S: Select, T: Entity>(reference: Ref<T>) -> S {
    let dictionary = S::Schema::compiled().definition().dictionary();
    let types = dictionary.memberships(T::TYPE);
    let member = dictionary
        .select(S::TYPE)
        .and_then(|select| dictionary.best_member(select, types));
    S::decode(Datum::member(member.unwrap_or(T::TYPE), reference))
}
