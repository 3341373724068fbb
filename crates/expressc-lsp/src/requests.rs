//! The requests that the server answers.

use lsp_server::ErrorCode;
use lsp_types::request::{self, Request};
use lsp_types::{DocumentFormattingParams, Position, Range, TextDocumentSyncKind, TextEdit};
use serde_json::{Value, json};

use crate::lines::Lines;
use crate::session::Session;
use crate::{Answer, completion, hover, navigation, rename, symbols};

pub(crate) struct Refusal {
    pub code: ErrorCode,
    pub message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl ToString) -> Refusal {
        Refusal {
            code,
            message: message.to_string(),
        }
    }
}

pub(crate) fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::INCREMENTAL, "save": true },
        "completionProvider": { "triggerCharacters": [".", "\\"] },
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "workspaceSymbolProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    })
}

pub(crate) fn answer(
    session: &mut Session,
    method: &str,
    parameters: Value,
) -> Result<Value, Refusal> {
    let call = Call {
        session,
        parameters,
    };
    match method {
        request::Completion::METHOD => call.to::<request::Completion>(completion::complete),
        request::GotoDefinition::METHOD => {
            call.to::<request::GotoDefinition>(navigation::definition)
        }
        request::Formatting::METHOD => call.to::<request::Formatting>(format),
        request::DocumentHighlightRequest::METHOD => {
            call.to::<request::DocumentHighlightRequest>(navigation::highlights)
        }
        request::DocumentSymbolRequest::METHOD => {
            call.to::<request::DocumentSymbolRequest>(symbols::of_document)
        }
        request::HoverRequest::METHOD => call.to::<request::HoverRequest>(hover::hover),
        request::References::METHOD => call.to::<request::References>(navigation::references),
        request::PrepareRenameRequest::METHOD => {
            call.to::<request::PrepareRenameRequest>(rename::prepare)
        }
        request::Rename::METHOD => call.to::<request::Rename>(rename::rename),
        request::WorkspaceSymbolRequest::METHOD => {
            call.to::<request::WorkspaceSymbolRequest>(symbols::of_workspace)
        }
        _ => Err(Refusal::new(
            ErrorCode::MethodNotFound,
            format!("`{method}` is not supported"),
        )),
    }
}

struct Call<'s> {
    session: &'s mut Session,
    parameters: Value,
}

impl Call<'_> {
    fn to<R: Request>(
        self,
        handler: fn(&mut Session, R::Params) -> Answer<R::Result>,
    ) -> Result<Value, Refusal> {
        let parameters = serde_json::from_value(self.parameters)
            .map_err(|error| Refusal::new(ErrorCode::InvalidParams, error))?;
        let result = handler(self.session, parameters)
            .map_err(|reason| Refusal::new(ErrorCode::RequestFailed, reason))?;
        serde_json::to_value(result).map_err(|error| Refusal::new(ErrorCode::InternalError, error))
    }
}

/// A text with a syntax error is left as it is. Its diagnostics say why.
fn format(
    session: &mut Session,
    parameters: DocumentFormattingParams,
) -> Answer<Option<Vec<TextEdit>>> {
    let path = session
        .workspace
        .path_of(parameters.text_document.uri.as_str());
    let text = &session
        .workspace
        .buffer(&path)
        .ok_or("the file is not open")?
        .text;
    let Ok(formatted) = expressc_fmt::format(text) else {
        return Ok(None);
    };
    if formatted == *text {
        return Ok(Some(Vec::new()));
    }
    let whole = Range::new(Position::new(0, 0), Lines::of(text).position(text.len()));
    Ok(Some(vec![TextEdit::new(whole, formatted)]))
}
