//! What the grammar tells the printer: the gap before each token, and the groups that tokens form.
//!
//! ```text
//! total := larger(width, 2) + height;
//!                 └──────┘               the arguments
//!          └──────────────┘              the call
//!          └───────────────────────┘     the sum
//! └────────────────────────────────┘     the assignment
//! ```
//!
//! A group that fits on its line stays there. One that does not is broken at its own gaps, which are those in none of
//! the groups inside it. Then each of those groups gets its turn.

use std::num::NonZeroU32;

use expressc_syntax::Kind;

use crate::tokens::Tokens;

/// A group whose tokens have no more characters than this is never broken, like `TYPEOF(item)` or `i + 1`.
const SMALL_GROUP: usize = 16;

/// The white space before a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Space,
    /// Nothing, or a line break.
    TightOr(Break),
    /// A space, or a line break.
    SpaceOr(Break),
    /// A new line, at this depth of blocks.
    Line(u16),
    /// A new line for the keyword that ends a block. Remarks before it belong inside the block.
    ClosingLine(u16),
    /// An empty line, and then a new one.
    Paragraph(u16),
}

/// When a gap becomes a line break, given that its group does not fit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Break {
    Always,
    /// If the next token, or the group that it starts, does not fit.
    IfNeeded,
    /// Unless so little stands before it on the line that what follows can be aligned there.
    UnlessNearMargin,
    /// Before the value of a clause, if that is a call: where the break saves a break inside the call.
    BeforeCall,
    /// Before a call that is the only argument of another: only if not even its start fits.
    LastResort,
    /// Between the steps of a path, as in `a.b.c`: only if the path itself is too long, whatever closes after it.
    InPath,
}

/// Where the later lines of a group start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indent {
    /// Below its first token.
    Aligned,
    /// This many columns to the right of what is around it.
    By(u8),
}

#[derive(Clone, Copy)]
pub struct Group {
    /// The token after its last.
    pub end: u32,
    pub indent: Indent,
    /// The next smaller group that starts at the same token.
    pub inner: Option<GroupId>,
}

/// Counts from 1.
#[derive(Clone, Copy)]
pub struct GroupId(NonZeroU32);

/// The tokens, with a cursor that the grammar moves over them.
pub struct Layout<'t> {
    pub tokens: Tokens<'t>,
    /// For each token.
    pub gaps: Vec<Gap>,
    /// For each token, the largest group that it starts.
    outermost: Vec<Option<GroupId>>,
    groups: Vec<Group>,
    position: usize,
}

impl<'t> Layout<'t> {
    pub fn new(tokens: Tokens<'t>) -> Self {
        Layout {
            gaps: vec![Gap::Space; tokens.list.len()],
            outermost: vec![None; tokens.list.len()],
            groups: Vec::new(),
            position: 0,
            tokens,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn kind(&self) -> Kind {
        self.tokens.list[self.position].kind
    }

    pub fn kind_ahead(&self, distance: usize) -> Kind {
        let token = self.tokens.list.get(self.position + distance);
        token.map_or(Kind::EndOfFile, |token| token.kind)
    }

    /// Whether the cursor is at neither one of `kinds` nor the end of the file.
    pub fn is_before(&self, kinds: &[Kind]) -> bool {
        self.kind() != Kind::EndOfFile && !kinds.contains(&self.kind())
    }

    /// Sets the gap before the token at the cursor. One that is never set is a space.
    pub fn gap(&mut self, gap: Gap) {
        self.gaps[self.position] = gap;
    }

    /// Moves past a token.
    pub fn take(&mut self) {
        if self.kind() != Kind::EndOfFile {
            self.position += 1;
        }
    }

    /// Moves past a token that follows the last without a space.
    pub fn take_tight(&mut self) {
        self.gap(Gap::Tight);
        self.take();
    }

    pub fn take_if(&mut self, kind: Kind) -> bool {
        let is_there = self.kind() == kind;
        if is_there {
            self.take();
        }
        is_there
    }

    /// Moves past a name. It keeps its spelling even if it is a word that only the second edition reserves.
    pub fn take_name(&mut self) {
        if self.kind() != Kind::EndOfFile {
            self.tokens.list[self.position].kind = Kind::Name;
        }
        self.take();
    }

    /// Makes a group of the tokens from `start` up to the cursor. It must not cut through another.
    pub fn group(&mut self, start: usize, indent: Indent) {
        if self.is_small(start) {
            self.forbid_breaks(start);
            return;
        }
        self.groups.push(Group {
            end: self.position as u32,
            indent,
            inner: self.outermost[start],
        });
        self.outermost[start] = NonZeroU32::new(self.groups.len() as u32).map(GroupId);
    }

    /// Whether the tokens from `start` up to the cursor are too few to be worth a line break.
    pub fn is_small(&self, start: usize) -> bool {
        let mut length = 0;
        for index in start..self.position {
            length += self.tokens.length(index);
            let has_remark = index > start && !self.tokens.remarks_before(index).is_empty();
            if length > SMALL_GROUP || has_remark {
                return false;
            }
        }
        true
    }

    fn forbid_breaks(&mut self, start: usize) {
        for gap in self.gaps[start..self.position].iter_mut().skip(1) {
            match gap {
                Gap::TightOr(_) => *gap = Gap::Tight,
                Gap::SpaceOr(_) => *gap = Gap::Space,
                _ => {}
            }
        }
    }

    /// The groups that start at a token, from the largest to the smallest.
    pub fn groups_at(&self, index: usize) -> impl Iterator<Item = Group> {
        let group = |id: GroupId| self.groups[id.0.get() as usize - 1];
        let outermost = self.outermost[index].map(group);
        std::iter::successors(outermost, move |outer| outer.inner.map(group))
    }
}
