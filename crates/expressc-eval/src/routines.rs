//! The interpreter's routines, each made when it is first needed.

use std::sync::OnceLock;

use expressc_program::{Deferred, Function, Routine};
use expressc_syntax::limits::STACK_SIZE;

/// The stack that it may take to make a routine with the deepest nesting that is allowed.
const ROOM: usize = if cfg!(debug_assertions) {
    16 << 20
} else {
    1 << 20
};

pub(crate) struct Interpreter {
    pub program: Deferred,
    bodies: Vec<OnceLock<Routine>>,
    plain_bodies: Vec<OnceLock<Box<Routine>>>,
    functions: Vec<OnceLock<Function>>,
}

impl Interpreter {
    pub fn new(program: Deferred) -> Self {
        Self {
            bodies: vec![OnceLock::new(); program.body_count()],
            plain_bodies: vec![OnceLock::new(); program.body_count()],
            functions: vec![OnceLock::new(); program.function_count()],
            program,
        }
    }

    #[inline]
    pub fn body(&self, number: u32) -> &Routine {
        self.bodies[number as usize].get_or_init(|| with_room(|| self.program.body(number)))
    }

    pub fn plain_body(&self, number: u32) -> &Routine {
        let make = || Box::new(self.program.plain_body(number));
        self.plain_bodies[number as usize].get_or_init(|| with_room(make))
    }

    #[inline]
    pub fn function(&self, number: u32) -> &Function {
        self.functions[number as usize].get_or_init(|| with_room(|| self.program.function(number)))
    }
}

/// A routine may be needed on any thread, and deep in a recursion.
fn with_room<T>(make: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM, STACK_SIZE, make)
}
