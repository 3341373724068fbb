//! A closure made ready to run: the runtime's table, and routines made of the runtime's operations.
//!
//! The generator prints routines and the interpreter walks them. Neither decides anything about the language.

mod deferred;
mod lower;
mod numbers;
mod optimise;
mod outline;
mod routine;
mod table;

use rustc_hash::FxHashMap;

pub use deferred::Deferred;
pub use expressc_syntax::Builtin;
pub use numbers::{Attr, Numbers, Ty, TypeOrigin};
pub use routine::{
    Candidates, Comparison, Loop, Narrowing, Node, Op, Operator, Query, Routine, Slot, Step,
};

use lower::{Index, Lowering};
use numbers::Numbering;

use expressc_resolve::closure::{Closure, Field};
use expressc_resolve::ir::{AlgorithmId, AttributeId, ConstantId, EntityId, Item, RuleId, Span};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether files may hold more than the schema knows.
    pub open: bool,
    /// Whether the table describes generated structs.
    pub structs: bool,
    pub unoptimised: bool,
    /// Entity names with their short names, in any letter case.
    pub short_names: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Program<'l> {
    pub closure: Closure<'l>,
    /// In the format that `docs/generated-code.md` specifies.
    pub table: String,
    pub numbers: Numbers,
    /// The table and `Op::Constant` refer to them by position.
    pub bodies: Vec<Body>,
    /// `Op::Call` refers to them by position.
    pub functions: Vec<Function>,
    /// Empty without [`Options::structs`].
    pub fields: FxHashMap<EntityId, Vec<Field>>,
    pub open: bool,
}

/// A routine that the runtime calls. Its one parameter is SELF.
#[derive(Debug)]
pub struct Body {
    pub origin: Origin,
    pub routine: Routine,
}

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// A WHERE rule of an entity or a type, by position.
    Where(Item, usize),
    Derived(AttributeId),
    Constant(ConstantId),
    /// A bound or a width in the declaration of an entity or a type.
    Bound(Item, Span),
    /// The parameter is the position of the WHERE rule to give.
    Global(RuleId),
    /// A global WHERE rule that only asks something of each instance, by position. The parameter is the instance.
    Each(RuleId, usize),
}

impl Origin {
    /// Only these can name a population.
    fn is_global(self) -> bool {
        matches!(self, Self::Global(_) | Self::Each(..))
    }
}

/// A procedure is a function that gives the last values of its VAR parameters, as an aggregate.
#[derive(Clone, Debug)]
pub struct Function {
    pub algorithm: AlgorithmId,
    pub routine: Routine,
    pub calling: Calling,
}

/// The runtime's method that runs a function's routine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Calling {
    Plain,
    /// With the parameters whose entities the procedure may change for its caller.
    Procedure(Vec<Slot>),
    /// With the position of the parameter that guards against cycles.
    Guarded(usize),
    Witnessed,
}

impl<'l> Program<'l> {
    pub fn new(closure: Closure<'l>, options: &Options) -> Self {
        let fields = if options.structs {
            closure.fields()
        } else {
            FxHashMap::default()
        };
        let mut numbers = Numbers::new(&closure);
        let index = Index::new(&closure, &numbers);
        let mut lowering = Lowering::new(closure.library, &index, Numbering::Open(&mut numbers));
        let (mut table, functions) = table::write(&closure, &mut lowering, &fields, options);
        let bodies = lowering.bodies;
        table += &outline::lines(&closure, &numbers, options);
        let mut program = Self {
            closure,
            table,
            numbers,
            bodies,
            functions,
            fields,
            open: options.open,
        };
        if !options.unoptimised {
            optimise::optimise(&mut program);
        }
        program
    }
}

/// This crate's own source, for `expressc generate --crate --explain` to copy.
#[cfg(feature = "_source")]
pub static SOURCE: include_dir::Dir<'_> = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
