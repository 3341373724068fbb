//! Sends the editor what `expressc check` would report.
//!
//! An open file gets all its diagnostics. A closed file gets its errors for as long as an open one imports it, because
//! they can hide errors in the importer.

use std::collections::BTreeMap;
use std::path::Path;

use expressc_syntax::{self as syntax, Code};
use lsp_server::Notification;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Range, Uri,
};

use crate::analysis::Analysis;
use crate::session::Session;

#[derive(Default)]
pub(crate) struct Publisher {
    /// What the editor shows for closed files, by their URIs.
    of_closed_files: BTreeMap<String, Vec<Diagnostic>>,
}

impl Publisher {
    pub fn after_change(&mut self, session: &mut Session, path: &Path) -> Vec<Notification> {
        let diagnostics = match session.analysis(path) {
            Ok(analysis) => of_own_file(session, &analysis),
            Err(failure) => vec![Diagnostic {
                severity: Some(DiagnosticSeverity::ERROR),
                ..Diagnostic::new_simple(Range::default(), failure)
            }],
        };
        let Some(uri) = session.uri(path) else {
            return Vec::new();
        };
        self.of_closed_files.remove(uri.as_str());
        let version = session.workspace.buffer(path).map(|buffer| buffer.version);
        let mut notifications = vec![notification(uri, diagnostics, version)];
        notifications.extend(self.update_closed_files(session));
        notifications
    }

    pub fn after_close(&mut self, session: &Session, uri: &Uri) -> Vec<Notification> {
        let mut notifications = vec![notification(uri.clone(), Vec::new(), None)];
        notifications.extend(self.update_closed_files(session));
        notifications
    }

    fn update_closed_files(&mut self, session: &Session) -> Vec<Notification> {
        // Until every open file has been analysed, the picture is not whole.
        if !session.due.is_empty() {
            return Vec::new();
        }
        let mut current = BTreeMap::new();
        for path in session.workspace.open_files() {
            if let Some(analysis) = session.analyses.get(path) {
                current.extend(errors_in_closed_files(session, analysis));
            }
        }
        let earlier = std::mem::replace(&mut self.of_closed_files, current);
        let current = &self.of_closed_files;
        let cleared = earlier.keys().filter(|uri| !current.contains_key(*uri));
        let changed = current
            .keys()
            .filter(|uri| earlier.get(*uri) != current.get(*uri));

        let mut notifications = Vec::new();
        for uri in cleared.chain(changed) {
            let diagnostics = current.get(uri).cloned().unwrap_or_default();
            notifications.extend(uri.parse().map(|uri| notification(uri, diagnostics, None)));
        }
        notifications
    }
}

fn notification(uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) -> Notification {
    let parameters = PublishDiagnosticsParams::new(uri, diagnostics, version);
    Notification::new("textDocument/publishDiagnostics".to_owned(), parameters)
}

fn of_own_file(session: &Session, analysis: &Analysis) -> Vec<Diagnostic> {
    let end = analysis.own_file().span().end;
    let own = analysis
        .loaded
        .diagnostics
        .iter()
        .filter(|each| each.span.start <= end);
    own.map(|each| convert(session, analysis, each)).collect()
}

fn errors_in_closed_files(
    session: &Session,
    analysis: &Analysis,
) -> BTreeMap<String, Vec<Diagnostic>> {
    let mut errors: BTreeMap<String, Vec<Diagnostic>> = BTreeMap::new();
    for error in analysis
        .loaded
        .diagnostics
        .iter()
        .filter(|each| each.is_error())
    {
        if session
            .workspace
            .buffer(analysis.path(error.span))
            .is_none()
            && let Some(location) = session.location(analysis, error.span)
        {
            let of_file = errors.entry(location.uri.as_str().to_owned()).or_default();
            of_file.push(convert(session, analysis, error));
        }
    }
    errors
}

fn convert(session: &Session, analysis: &Analysis, diagnostic: &syntax::Diagnostic) -> Diagnostic {
    let mut message = diagnostic.message.clone();
    if let Some(label) = &diagnostic.label {
        message.extend(["\n", label]);
    }
    for help in &diagnostic.help {
        message.extend(["\nhelp: ", help]);
    }
    let mut related = Vec::new();
    for (span, label) in &diagnostic.related {
        if let Some(location) = session.location(analysis, *span) {
            related.push(DiagnosticRelatedInformation {
                location,
                message: label.clone(),
            });
        }
    }
    let is_unused = matches!(
        diagnostic.code,
        Code::UnusedImport | Code::UnusedParameter | Code::UnusedVariable
    );
    Diagnostic {
        range: analysis.range(diagnostic.span),
        severity: Some(match diagnostic.severity {
            syntax::Severity::Error => DiagnosticSeverity::ERROR,
            syntax::Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(diagnostic.code.as_str().to_owned())),
        source: Some("expressc".to_owned()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        tags: is_unused.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
