//! A server of the Language Server Protocol for EXPRESS. This crate is internal to expressc.
//!
//! The `workspace` knows the files and the editor's buffers. An `analysis` is what `expressc check` makes of one open
//! file and its imports, and is made anew when one of those changes. Requests are answered from its index of names.
//! Text with a syntax error is not in that index, so there `scope` works out from the tokens what a name means.

mod analysis;
mod attributes;
mod completion;
mod diagnostics;
mod hover;
mod lines;
mod names;
mod navigation;
mod rename;
mod requests;
mod scope;
mod server;
mod session;
mod symbols;
mod tokens;
mod uri;
mod workspace;

use std::path::PathBuf;

use expressc_syntax::Code;
pub use server::{Ending, serve};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Searched for imports after the folders of the workspace.
    pub includes: Vec<PathBuf>,
    pub lint: bool,
    /// The codes of the warnings to leave out.
    pub allowed: Vec<Code>,
}

/// The answer to a request, or else why there is none, in words for the user.
type Answer<T> = Result<T, String>;
