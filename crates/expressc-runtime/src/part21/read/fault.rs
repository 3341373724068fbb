//! Why a statement could not be parsed.

use crate::part21::store::MAX_NESTING;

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
                return format!(
                    "the unused bits of the binary {} are not zeros",
                    excerpt(rest)
                );
            }
            Self::LargeName => {
                return format!(
                    "the instance name {} needs more than 64 bits",
                    excerpt(rest)
                );
            }
            Self::LargeInteger => {
                return format!("the integer {} needs more than 64 bits", excerpt(rest));
            }
            Self::LargeReal => {
                return format!("the real {} is too large for 64 bits", excerpt(rest));
            }
            Self::Nesting => {
                return format!(
                    "lists and typed values nest deeper than the limit of {MAX_NESTING}"
                );
            }
        };
        format!("expected {expected}, found {}", excerpt(rest))
    }
}

/// Roughly the token that `rest` starts with.
fn excerpt(rest: &[u8]) -> String {
    const LONGEST: usize = 32;
    let in_token = |byte: &&u8| byte.is_ascii_graphic() && !b"(),;=".contains(byte);
    match rest.first() {
        None => "the end of the file".to_owned(),
        Some(b' ') => "a space".to_owned(),
        Some(b'\r' | b'\n') => "the end of the line".to_owned(),
        Some(byte) if !byte.is_ascii_graphic() => format!("the byte 0x{byte:02X}"),
        Some(_) => {
            let length = rest.iter().take(LONGEST + 1).take_while(in_token).count();
            let token = String::from_utf8_lossy(&rest[..length.clamp(1, LONGEST)]);
            format!("`{token}{}`", if length > LONGEST { "…" } else { "" })
        }
    }
}
