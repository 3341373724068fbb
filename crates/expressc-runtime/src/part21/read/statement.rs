//! The grammar of statements: instances, header entities, section keywords and the entries of edition 3.

use super::cursor::Cursor;
use super::fault::Fault;
use super::number::instance_name;
use super::oddity::Oddity;
use super::parameter::{Values, in_word};
use super::section::{Section, State};
use crate::part21::store::{Cell, Form, Part, Symbol};

/// A parsed statement. The parameters of an instance are on the stack.
#[derive(Debug)]
pub enum Statement {
    Instance(u64, Form),
    ScopeStart(u64),
    /// The export list, and the form of the instance that owns the scope.
    ScopeEnd(Vec<u64>, Form),
    /// `closed` tells whether its `;` is there.
    Keyword {
        keyword: Keyword,
        closed: bool,
        /// The list after `DATA`.
        parameters: Option<Cell>,
    },
    HeaderEntity(Symbol, Cell),
    Anchor,
    /// With the instance name that it defines, unless it defines a value's.
    Reference(Option<u64>),
    Signature,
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

/// Whether `text` starts with the whole word, in any case.
pub fn starts_with_word(text: &[u8], word: &str) -> bool {
    text.split_at_checked(word.len())
        .is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(word.as_bytes())
                && !rest.first().copied().is_some_and(in_word)
        })
}

impl Values {
    /// Parses the statement at the cursor, which is at a token.
    pub fn statement(&mut self, cursor: &mut Cursor, state: &State) -> Result<Statement, Fault> {
        if let Some(keyword) = Keyword::ALL
            .into_iter()
            .find(|keyword| self.word(cursor, keyword.text()))
        {
            let mut parameters = None;
            if keyword == Keyword::Data && cursor.token()? == b'(' {
                parameters = Some(self.list(cursor, 0)?);
            }
            return Ok(Statement::Keyword {
                keyword,
                parameters,
                closed: cursor.eat(b';')?,
            });
        }
        if self.word(cursor, "SIGNATURE") {
            return self.signature(cursor);
        }
        if !state.scopes.is_empty() && self.word(cursor, "ENDSCOPE") {
            return Ok(Statement::ScopeEnd(exports(cursor)?, self.record(cursor)?));
        }
        match (state.section, cursor.peek()) {
            (Section::Reference, _) => self.reference(cursor),
            (_, b'#') => self.instance(cursor),
            (Section::Anchor, _) => self.anchor(cursor),
            (Section::Start | Section::BeforeHeader | Section::Header, _) => {
                let entity = Statement::HeaderEntity(self.keyword(cursor)?, self.list(cursor, 0)?);
                cursor.expect(b';', Fault::Semicolon).map(|()| entity)
            }
            _ => Err(Fault::Statement),
        }
    }

    #[inline(always)]
    pub fn instance(&mut self, cursor: &mut Cursor) -> Result<Statement, Fault> {
        let name = instance_name(cursor)?;
        if name == 0 {
            self.odd.push(Oddity::NameZero);
        }
        cursor.expect(b'=', Fault::Equals)?;
        if cursor.token()? == b'&' && self.word(cursor, "&SCOPE") {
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

    #[inline(always)]
    fn part(&mut self, cursor: &mut Cursor) -> Result<Part, Fault> {
        let (keyword, base) = (self.keyword(cursor)?, self.stack.len());
        self.elements(cursor, 0)?;
        Ok(Part {
            keyword,
            count: (self.stack.len() - base) as u32,
        })
    }

    /// Parses `<name>=item{tag:item};`.
    fn anchor(&mut self, cursor: &mut Cursor) -> Result<Statement, Fault> {
        self.resource(cursor, Fault::Anchor)?;
        cursor.expect(b'=', Fault::Equals)?;
        self.parameter(cursor, 0)?;
        while cursor.eat(b'{')? {
            cursor.token()?;
            if cursor.take_while(in_word).is_empty() {
                return Err(Fault::Tag);
            }
            cursor.expect(b':', Fault::Tag)?;
            self.parameter(cursor, 0)?;
            cursor.expect(b'}', Fault::Tag)?;
        }
        cursor
            .expect(b';', Fault::Semicolon)
            .map(|()| Statement::Anchor)
    }

    /// Parses `#1=<uri>;` or `@1=<uri>;`.
    fn reference(&mut self, cursor: &mut Cursor) -> Result<Statement, Fault> {
        let name = match cursor.peek() {
            b'#' => Some(instance_name(cursor)?),
            b'@' => self.external(cursor).map(|_| None)?,
            _ => return Err(Fault::Reference),
        };
        cursor.expect(b'=', Fault::Equals)?;
        self.resource(cursor, Fault::Resource)?;
        cursor
            .expect(b';', Fault::Semicolon)
            .map(|()| Statement::Reference(name))
    }

    fn resource(&mut self, cursor: &mut Cursor, otherwise: Fault) -> Result<Cell, Fault> {
        if cursor.token()? == b'<' {
            self.external(cursor)
        } else {
            Err(otherwise)
        }
    }

    /// Parses what follows `SIGNATURE`. Exporters differ on whether a `;` does.
    fn signature(&mut self, cursor: &mut Cursor) -> Result<Statement, Fault> {
        cursor.eat(b';')?;
        let in_base64 = |byte: &&u8| {
            byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || b"+/=".contains(byte)
        };
        let content = &cursor.rest()[..cursor.rest().iter().take_while(in_base64).count()];
        cursor.advance_to(cursor.at + content.len());
        if !content.trim_ascii_end().ends_with(b"ENDSEC") {
            return Err(Fault::Signature);
        }
        cursor
            .expect(b';', Fault::Semicolon)
            .map(|()| Statement::Signature)
    }

    /// Steps over `word` if it is next.
    fn word(&mut self, cursor: &mut Cursor, word: &str) -> bool {
        let found = starts_with_word(cursor.rest(), word);
        if found {
            if !cursor.rest().starts_with(word.as_bytes()) {
                self.odd.push(Oddity::LowerCase);
            }
            cursor.at += word.len();
        }
        found
    }
}

/// Parses the `/#1,#2/` that may follow `ENDSCOPE`.
fn exports(cursor: &mut Cursor) -> Result<Vec<u64>, Fault> {
    let mut names = Vec::new();
    if cursor.eat_slash()? {
        loop {
            cursor.token()?;
            names.push(instance_name(cursor)?);
            if !cursor.eat(b',')? {
                return if cursor.eat_slash()? {
                    Ok(names)
                } else {
                    Err(Fault::Exports)
                };
            }
        }
    }
    Ok(names)
}
