//! The limits of the front end. They bound the recursion, the memory and the time of every later stage.
//!
//! docs/schema-files.md states them for users.

/// How deep expressions, qualifiers, statements, types and declarations may nest, all counted together.
pub const NESTING: u32 = 256;

/// How deep embedded remarks may nest.
pub const REMARK_NESTING: u32 = 256;

/// How deep tagged remarks may nest and still reach their items, each of which gets a copy of all inside it.
pub const TAG_NESTING: u32 = 3;

/// How long a chain of supertypes, of renamed types or of `BASED_ON` extensions may be.
pub const INHERITANCE_DEPTH: u32 = 1000;

/// How many supertypes, direct or not, one entity may have.
pub const SUPERTYPES: usize = 4000;

/// How many supertypes and attributes all entities together may inherit.
pub const INHERITED: usize = 5_000_000;

/// How many members all SELECTs together may have, with those of nested SELECTs and of extensions.
pub const SELECT_MEMBERS: usize = 10_000_000;

/// How many names all schemas together may get from interfaces without a list.
pub const IMPORTED_NAMES: usize = 3_000_000;

/// The same, where a name that reaches a schema through several of its interfaces counts for each.
pub const PASSED_NAMES: usize = 50_000_000;

/// How many imported names may clash with another, in all schemas together.
pub const IMPORT_CLASHES: usize = 100_000;

/// How many errors and warnings one compilation may have.
pub const DIAGNOSTICS: usize = 100_000;

/// How many tokens and tagged remarks all files together may have.
pub const TOKENS: usize = 4_000_000;

/// How many fields and variants generated code may have, where a declaration counts as ten.
pub const GENERATED_PARTS: usize = 1_000_000;

/// The size of one schema file, in bytes.
pub const FILE_SIZE: u64 = 64 << 20;

/// The size of all schema files together, in bytes of UTF-8.
pub const TEXT_SIZE: usize = 128 << 20;

/// A stack that holds any recursion within these limits, in a debug build too. Only the pages in use take memory.
pub const STACK_SIZE: usize = 128 << 20;
