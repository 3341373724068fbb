//! The EXPRESS (ISO 10303-11) formatter of expressc. This crate is internal to expressc.
//!
//! The formatter only decides what white space stands before each token, so it cannot lose or move one. `tokens`
//! splits the text, `grammar` marks where a line may break, `printer` chooses among those places, and `encoding`
//! saves the result as the input was saved.
//!
//! The layout follows from the tokens and from where each remark stands on its line. Both are the same in the result,
//! which is why a second run changes nothing.
//!
//! All functions recurse as deep as the parser does: see [`limits::STACK_SIZE`].

mod encoding;
mod grammar;
mod layout;
mod printer;
mod tokens;

use expressc_syntax::{Arena, Diagnostic, Sources, Symbols, decode, limits, parse};

use crate::encoding::Encoding;

/// Why a text is left as it is.
#[derive(Debug)]
pub enum Refusal {
    /// It has syntax errors, or nests too deep.
    Errors {
        errors: Vec<Diagnostic>,
        sources: Sources,
    },
    /// It exceeds [`limits::FILE_SIZE`].
    TooLarge,
    /// It is in UTF-16 or UTF-32, but has bytes that are no character and could not be written back.
    DamagedEncoding,
}

/// Formats the text of a schema file, keeping its line ends and its byte-order mark.
pub fn format(text: &str) -> Result<String, Refusal> {
    let formatted = format_file("", text.as_bytes())?;
    String::from_utf8(formatted).map_err(|_| Refusal::DamagedEncoding)
}

/// Formats the content of a schema file, keeping its encoding too. Errors call the file by `name`.
pub fn format_file(name: &str, bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    if bytes.len() as u64 > limits::FILE_SIZE {
        return Err(Refusal::TooLarge);
    }
    let decoded = decode(bytes.to_vec());
    let encoding = Encoding::of(bytes, &decoded).ok_or(Refusal::DamagedEncoding)?;
    let mut sources = Sources::default();
    let span = sources.add(name, decoded.text).ok_or(Refusal::TooLarge)?;
    let text = sources.text(span);

    let mut errors = parse(text, span, &mut Symbols::default(), &Arena::new()).diagnostics;
    errors.retain(Diagnostic::is_error);
    if !errors.is_empty() {
        return Err(Refusal::Errors { errors, sources });
    }
    Ok(encoding.encode(lay_out(text)))
}

/// Formats schemas that are known to have no syntax error, and whose lines end in `\n`.
///
/// The text may also be a piece of a schema, cut between two of its declarations.
pub fn lay_out(text: &str) -> String {
    let mut layout = layout::Layout::new(tokens::Tokens::of(text));
    grammar::syntax(&mut layout);
    printer::print(layout)
}
