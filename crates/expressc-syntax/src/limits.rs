//! The limits of the front end. They bound the recursion of every later stage.

/// How deep expressions, qualifiers, statements, types and declarations may nest, all counted together.
pub const NESTING: u32 = 256;

/// How deep embedded remarks may nest.
pub const REMARK_NESTING: u32 = 256;

/// How long a chain of supertypes, of renamed types or of `BASED_ON` extensions may be.
pub const INHERITANCE_DEPTH: u32 = 1000;

/// How many supertypes, direct or not, one entity may have.
pub const SUPERTYPES: usize = 4000;

/// The size of one schema file, in bytes.
pub const FILE_SIZE: u64 = 256 << 20;

/// A stack that holds any recursion within these limits, in a debug build too. Only the pages in use take memory.
pub const STACK_SIZE: usize = 128 << 20;
