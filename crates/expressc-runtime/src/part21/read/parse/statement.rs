//! The grammar of statements: instances, header entities, section keywords and the entries of edition 3.

use std::fmt;

use super::cursor::{Cursor, leading};
use super::fault::Fault;
use super::number::instance_name;
use super::parameter::{Values, in_word, resource};
use crate::part21::read::oddity::Oddity;
use crate::part21::state::{Section, State};
use crate::part21::store::{Cell, Form, Part, Symbol};

/// A parsed statement. The parameters of an instance are on the stack.
#[derive(Debug)]
pub enum Statement {
    Instance(u64, Form),
    /// `#1=&SCOPE`
    ScopeStart(u64),
    /// `ENDSCOPE /#2,#3/ A(…);`, with the form of the instance that owns the scope.
    ScopeEnd {
        exports: Vec<u64>,
        form: Form,
    },
    Keyword(KeywordStatement),
    HeaderEntity {
        keyword: Symbol,
        parameters: Cell,
    },
    // The boxes keep a statement small, since one is returned for each record.
    Anchor(Box<Anchor>),
    Reference(Box<Reference>),
    Signature,
}

impl Statement {
    /// Whether it is written back as the text that it has, with any comments inside it.
    pub fn is_kept_as_text(&self) -> bool {
        match self {
            Self::Anchor(_) | Self::Reference(_) | Self::Signature => true,
            Self::Keyword(statement) => statement.parameters.is_some(),
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct KeywordStatement {
    pub keyword: Keyword,
    /// The list after `DATA`.
    pub parameters: Option<Cell>,
    pub has_semicolon: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Start,
    Header,
    Anchor,
    Reference,
    Data,
    EndSection,
    End,
}

impl Keyword {
    pub const ALL: [Self; 7] = [
        Self::Start,
        Self::Header,
        Self::Anchor,
        Self::Reference,
        Self::Data,
        Self::EndSection,
        Self::End,
    ];

    pub fn text(self) -> &'static str {
        match self {
            Self::Start => "ISO-10303-21",
            Self::Header => "HEADER",
            Self::Anchor => "ANCHOR",
            Self::Reference => "REFERENCE",
            Self::Data => "DATA",
            Self::EndSection => "ENDSEC",
            Self::End => "END-ISO-10303-21",
        }
    }
}

/// `<name>=item{tag:item};`, which gives something in the file a name that a URI can use.
#[derive(Debug)]
pub struct Anchor {
    pub name: String,
    /// A list of its item and then the items of its tags.
    pub items: Cell,
}

/// `#1=<uri>;` or `@1=<uri>;`, which lets records use what the URI leads to.
#[derive(Debug)]
pub struct Reference {
    pub name: OccurrenceName,
    pub uri: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OccurrenceName {
    /// `#1`
    Entity(u64),
    /// `@1`
    Value(u64),
}

impl OccurrenceName {
    pub fn parse(text: &str) -> Option<Self> {
        let (sign, digits) = text.split_at_checked(1)?;
        let number = digits.parse().ok()?;
        match sign {
            "#" => Some(Self::Entity(number)),
            "@" => Some(Self::Value(number)),
            _ => None,
        }
    }
}

impl fmt::Display for OccurrenceName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Entity(number) => write!(f, "#{number}"),
            Self::Value(number) => write!(f, "@{number}"),
        }
    }
}

/// Whether `text` starts with the whole word, in any case.
pub fn starts_with_word(text: &[u8], word: &str) -> bool {
    let Some((start, rest)) = text.split_at_checked(word.len()) else {
        return false;
    };
    let goes_on = rest.first().is_some_and(|&next| in_word(next));
    start.eq_ignore_ascii_case(word.as_bytes()) && !goes_on
}

impl Values {
    /// Parses the statement at the cursor, which is at a token.
    pub fn statement(&mut self, cursor: &mut Cursor, state: &State) -> Result<Statement, Fault> {
        for keyword in Keyword::ALL {
            if self.eat_word(cursor, keyword.text()) {
                return self.after_keyword(keyword, cursor);
            }
        }
        if self.eat_word(cursor, "SIGNATURE") {
            return signature(cursor);
        }
        if !state.scopes.is_empty() && self.eat_word(cursor, "ENDSCOPE") {
            let exports = exports(cursor)?;
            let form = self.record(cursor)?;
            return Ok(Statement::ScopeEnd { exports, form });
        }
        match state.section {
            Section::Reference => reference(cursor),
            _ if cursor.peek() == b'#' => self.instance(cursor),
            Section::Anchor => self.anchor(cursor),
            Section::Start | Section::BeforeHeader | Section::Header => self.header_entity(cursor),
            _ => Err(Fault::Statement),
        }
    }

    fn after_keyword(&mut self, keyword: Keyword, cursor: &mut Cursor) -> Result<Statement, Fault> {
        let mut parameters = None;
        if keyword == Keyword::Data && cursor.token()? == b'(' {
            parameters = Some(self.list(cursor, 0)?);
        }
        Ok(Statement::Keyword(KeywordStatement {
            keyword,
            parameters,
            has_semicolon: cursor.eat(b';')?,
        }))
    }

    /// Parses `FILE_NAME(…);`.
    fn header_entity(&mut self, cursor: &mut Cursor) -> Result<Statement, Fault> {
        let keyword = self.keyword(cursor)?;
        let parameters = self.list(cursor, 0)?;
        cursor.expect(b';', Fault::Semicolon)?;
        Ok(Statement::HeaderEntity {
            keyword,
            parameters,
        })
    }

    /// Parses `#1=A(…);` or `#1=&SCOPE`.
    #[inline(always)]
    pub fn instance(&mut self, cursor: &mut Cursor) -> Result<Statement, Fault> {
        let name = instance_name(cursor)?;
        if name == 0 {
            self.note(Oddity::NameZero);
        }
        cursor.expect(b'=', Fault::Equals)?;
        if cursor.token()? == b'&' && self.eat_word(cursor, "&SCOPE") {
            return Ok(Statement::ScopeStart(name));
        }
        Ok(Statement::Instance(name, self.record(cursor)?))
    }

    /// Parses `A(…);` or `(A(…) B(…));`.
    #[inline(always)]
    fn record(&mut self, cursor: &mut Cursor) -> Result<Form, Fault> {
        let form = if cursor.token()? == b'(' {
            self.complex(cursor)?
        } else {
            Form::Simple(self.part(cursor)?)
        };
        cursor.expect(b';', Fault::Semicolon)?;
        Ok(form)
    }

    #[inline(never)]
    fn complex(&mut self, cursor: &mut Cursor) -> Result<Form, Fault> {
        cursor.at += 1;
        cursor.token()?;
        let mut parts = Vec::new();
        loop {
            parts.push(self.part(cursor)?);
            if cursor.eat(b')')? {
                return Ok(Form::Complex(parts.into()));
            }
        }
    }

    /// Parses `A(…)`, and leaves its parameters on the stack.
    #[inline(always)]
    fn part(&mut self, cursor: &mut Cursor) -> Result<Part, Fault> {
        let keyword = self.keyword(cursor)?;
        let first = self.stack.len();
        self.elements(cursor, 0)?;
        let count = (self.stack.len() - first) as u32;
        Ok(Part { keyword, count })
    }

    fn anchor(&mut self, cursor: &mut Cursor) -> Result<Statement, Fault> {
        if cursor.peek() != b'<' {
            return Err(Fault::Anchor);
        }
        let name = resource(cursor)?;
        cursor.expect(b'=', Fault::Equals)?;
        let mut items = vec![self.parameter(cursor, 0)?];
        while cursor.eat(b'{')? {
            cursor.token()?;
            if cursor.take_while(in_word).is_empty() {
                return Err(Fault::Tag);
            }
            cursor.expect(b':', Fault::Tag)?;
            items.push(self.parameter(cursor, 0)?);
            cursor.expect(b'}', Fault::Tag)?;
        }
        cursor.expect(b';', Fault::Semicolon)?;
        // Only the cells in a segment are linked to their records.
        let items = self.segment.list(&items);
        Ok(Statement::Anchor(Box::new(Anchor { name, items })))
    }

    /// Steps over `word` if it is next, and says whether it was.
    fn eat_word(&mut self, cursor: &mut Cursor, word: &str) -> bool {
        if !starts_with_word(cursor.rest(), word) {
            return false;
        }
        if !cursor.rest().starts_with(word.as_bytes()) {
            self.note(Oddity::LowerCase);
        }
        cursor.at += word.len();
        true
    }
}

fn reference(cursor: &mut Cursor) -> Result<Statement, Fault> {
    let name = match cursor.peek() {
        b'#' => OccurrenceName::Entity(instance_name(cursor)?),
        b'@' => value_name(cursor).ok_or(Fault::Reference)?,
        _ => return Err(Fault::Reference),
    };
    cursor.expect(b'=', Fault::Equals)?;
    if cursor.token()? != b'<' {
        return Err(Fault::Resource);
    }
    let uri = resource(cursor)?;
    cursor.expect(b';', Fault::Semicolon)?;
    Ok(Statement::Reference(Box::new(Reference { name, uri })))
}

/// Parses `@1`.
fn value_name(cursor: &mut Cursor) -> Option<OccurrenceName> {
    let digits = leading(&cursor.rest()[1..], |byte| byte.is_ascii_digit());
    let number = str::from_utf8(digits).ok()?.parse().ok()?;
    cursor.at += 1 + digits.len();
    Some(OccurrenceName::Value(number))
}

/// Parses what follows `SIGNATURE`. Exporters differ on whether a `;` does.
fn signature(cursor: &mut Cursor) -> Result<Statement, Fault> {
    cursor.eat(b';')?;
    let in_base64 = |byte: u8| {
        byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || b"+/=".contains(&byte)
    };
    // `ENDSEC` is made of such letters too.
    let content = leading(cursor.rest(), in_base64);
    cursor.advance_to(cursor.at + content.len());
    if !content.trim_ascii_end().ends_with(b"ENDSEC") {
        return Err(Fault::Signature);
    }
    cursor.expect(b';', Fault::Semicolon)?;
    Ok(Statement::Signature)
}

/// Parses the `/#1,#2/` that may follow `ENDSCOPE`.
fn exports(cursor: &mut Cursor) -> Result<Vec<u64>, Fault> {
    let mut names = Vec::new();
    if !cursor.eat_slash()? {
        return Ok(names);
    }
    loop {
        cursor.token()?;
        names.push(instance_name(cursor)?);
        if !cursor.eat(b',')? {
            break;
        }
    }
    if !cursor.eat_slash()? {
        return Err(Fault::Exports);
    }
    Ok(names)
}
