//! Why a statement could not be parsed.

use crate::part21::store::MAX_NESTING;

/// The faults up to `Signature` are named after what was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Statement,
    Anchor,
    Reference,
    Name,
    Equals,
    Keyword,
    Open,
    Parameter,
    CommaOrClose,
    Close,
    Semicolon,
    Digit,
    Enumeration,
    Binary,
    Resource,
    Tag,
    Exports,
    Signature,
    UnclosedString,
    UnclosedComment,
    BinaryPadding,
    LargeName,
    LargeInteger,
    LargeReal,
    Nesting,
}

impl Fault {
    /// `rest` is the input from the fault on.
    pub fn message(self, rest: &[u8]) -> String {
        let found = excerpt(rest);
        let expected = match self {
            Self::Statement => "an instance or a section keyword",
            Self::Anchor => "an anchor, such as `<name>=#1;`",
            Self::Reference => "a reference, such as `#1=<uri>;`",
            Self::Name => "an instance name",
            Self::Equals => "`=`",
            Self::Keyword => "an entity's name",
            Self::Open => "`(`",
            Self::Parameter => "a parameter",
            Self::CommaOrClose => "`,` or `)`",
            Self::Close => "`)` after the one value of a typed parameter",
            Self::Semicolon => "`;`",
            Self::Digit => "a digit",
            Self::Enumeration => "an enumeration item between dots",
            Self::Binary => "a binary: a digit from 0 to 3, then hexadecimal digits, between `\"`",
            Self::Resource => "a URI between `<` and `>`",
            Self::Tag => "a tag, such as `{name:value}`",
            Self::Exports => "`,` or `/` in the export list",
            Self::Signature => "Base64 text and `ENDSEC;`",
            Self::UnclosedString => return "a string is not closed".to_owned(),
            Self::UnclosedComment => return "a comment is not closed".to_owned(),
            Self::BinaryPadding => {
                return format!("the unused bits of the binary {found} are not zeros");
            }
            Self::LargeName => return format!("the instance name {found} needs more than 64 bits"),
            Self::LargeInteger => return format!("the integer {found} needs more than 64 bits"),
            Self::LargeReal => return format!("the real {found} is too large for 64 bits"),
            Self::Nesting => {
                return format!(
                    "lists and typed values nest deeper than the limit of {MAX_NESTING}"
                );
            }
        };
        format!("expected {expected}, found {found}")
    }
}

/// Roughly the token that `rest` starts with.
fn excerpt(rest: &[u8]) -> String {
    const LONGEST: usize = 32;
    match rest.first() {
        None => return "the end of the file".to_owned(),
        Some(b' ') => return "a space".to_owned(),
        Some(b'\r' | b'\n') => return "the end of the line".to_owned(),
        Some(byte) if !byte.is_ascii_graphic() => return format!("the byte 0x{byte:02X}"),
        Some(_) => {}
    }
    let in_token = |byte: &&u8| byte.is_ascii_graphic() && !b"(),;=".contains(byte);
    let length = rest.iter().take(LONGEST + 1).take_while(in_token).count();
    let token = String::from_utf8_lossy(&rest[..length.clamp(1, LONGEST)]);
    if length > LONGEST {
        return format!("`{token}…`");
    }
    format!("`{token}`")
}
