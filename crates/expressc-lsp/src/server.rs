//! The conversation with the editor: its start and end, and what the editor tells of its files.
//!
//! Diagnostics are worked out only while no message is waiting, so a burst of keystrokes costs one analysis.

use std::io::{self, BufRead, ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, MessageType, Uri, WorkspaceFolder,
};
use serde_json::{Value, from_value, json};

use crate::diagnostics::Publisher;
use crate::requests::{self, Refusal};
use crate::session::Session;
use crate::workspace::Buffer;
use crate::{Options, uri};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked for a shutdown first.
    Orderly,
    Abrupt,
}

/// Serves one editor, until that says `exit` or closes the input.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: impl Write + Send,
    options: Options,
) -> io::Result<Ending> {
    let messages = read_ahead(input)?;
    expressc_load::with_large_stack(move || {
        let mut server = Server {
            output,
            phase: Phase::Starting,
            session: Session::new(options),
            publisher: Publisher::default(),
        };
        server.run(&messages)
    })
}

/// Reads on a thread of its own, so that the editor never has to wait for an analysis in order to write.
fn read_ahead(
    mut input: impl BufRead + Send + 'static,
) -> io::Result<Receiver<io::Result<Message>>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        while let Some(message) = Message::read(&mut input).transpose() {
            let is_last = message.as_ref().is_err_and(|error| !is_bad_message(error));
            if sender.send(message).is_err() || is_last {
                return;
            }
        }
    })?;
    Ok(receiver)
}

/// Then the next message may well be sound.
fn is_bad_message(error: &io::Error) -> bool {
    error.kind() == ErrorKind::InvalidData
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server<W> {
    output: W,
    phase: Phase,
    session: Session,
    publisher: Publisher,
}

impl<W: Write> Server<W> {
    fn run(&mut self, messages: &Receiver<io::Result<Message>>) -> io::Result<Ending> {
        while let Some(message) = self.next_message(messages)? {
            match message {
                Ok(Message::Request(request)) => self.answer(request)?,
                Ok(Message::Notification(notification)) if notification.method == "exit" => break,
                Ok(Message::Notification(notification)) => self.note(notification)?,
                Ok(Message::Response(_)) => {}
                Err(error) if is_bad_message(&error) => {
                    self.complain(&format!(
                        "a message from the editor was ignored: {:.200}",
                        error.to_string()
                    ))?;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(match self.phase {
            Phase::ShutDown => Ending::Orderly,
            _ => Ending::Abrupt,
        })
    }

    fn next_message(
        &mut self,
        messages: &Receiver<io::Result<Message>>,
    ) -> io::Result<Option<io::Result<Message>>> {
        loop {
            if let Ok(message) = messages.try_recv() {
                return Ok(Some(message));
            }
            if !self.publish_next()? {
                return Ok(messages.recv().ok());
            }
        }
    }

    /// Returns whether the diagnostics of some file were due.
    fn publish_next(&mut self) -> io::Result<bool> {
        let Some(path) = self.session.due.pop() else {
            self.session.discarded.clear();
            return Ok(false);
        };
        let publish = || self.publisher.after_change(&mut self.session, &path);
        match catch_unwind(AssertUnwindSafe(publish)) {
            Ok(notifications) => self.send_all(notifications)?,
            Err(_) => self.complain(&format!(
                "expressc failed on {}, which is a bug in it",
                path.display()
            ))?,
        }
        self.session.discarded.clear();
        Ok(true)
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    fn send_all(&mut self, notifications: Vec<Notification>) -> io::Result<()> {
        notifications
            .into_iter()
            .try_for_each(|notification| self.send(notification))
    }

    fn complain(&mut self, message: &str) -> io::Result<()> {
        let parameters = json!({ "type": MessageType::ERROR, "message": message });
        self.send(Notification::new(
            "window/showMessage".to_owned(),
            parameters,
        ))
    }

    fn answer(&mut self, request: Request) -> io::Result<()> {
        let Request { id, method, params } = request;
        let answer = match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&params)),
            (Phase::Starting, _) => Err(Refusal::new(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            )),
            (Phase::ShutDown, _) => Err(Refusal::new(
                ErrorCode::InvalidRequest,
                "the server has been shut down",
            )),
            (Phase::Running, "shutdown") => {
                while self.publish_next()? {}
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                let work = || requests::answer(&mut self.session, &method, params);
                let failure = |_| {
                    Err(Refusal::new(
                        ErrorCode::InternalError,
                        "expressc failed, which is a bug in it",
                    ))
                };
                catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(failure)
            }
        };
        self.send(match answer {
            Ok(result) => Response {
                id,
                response_result: Ok(result),
            },
            Err(refusal) => Response::new_err(id, refusal.code as i32, refusal.message),
        })
    }

    /// Each parameter is read on its own, so that one which an editor gets wrong costs only that one.
    fn initialize(&mut self, parameters: &Value) -> Value {
        self.phase = Phase::Running;
        self.session.client = from_value(parameters["capabilities"].clone()).unwrap_or_default();

        let listed: Vec<WorkspaceFolder> =
            from_value(parameters["workspaceFolders"].clone()).unwrap_or_default();
        let mut folders: Vec<PathBuf> = listed
            .iter()
            .filter_map(|folder| path_of(&folder.uri))
            .collect();
        if folders.is_empty() {
            let root = parameters["rootUri"].as_str().and_then(uri::to_path);
            folders.extend(root.or_else(|| parameters["rootPath"].as_str().map(PathBuf::from)));
        }
        folders.extend(self.session.options.includes.iter().cloned());
        self.session.workspace.folders = folders;

        json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": "expressc", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn note(&mut self, notification: Notification) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let Notification { method, params } = notification;
        let read = match method.as_str() {
            "initialized" => return self.ask_for_file_changes(),
            "textDocument/didOpen" => from_value(params).map(|parameters| self.open(parameters)),
            "textDocument/didChange" => from_value(params).map(|parameters| self.edit(parameters)),
            "textDocument/didClose" => match from_value(params) {
                Ok(parameters) => return self.close(&parameters),
                Err(error) => Err(error),
            },
            "workspace/didChangeWorkspaceFolders" => {
                from_value(params).map(|parameters| self.change_folders(&parameters))
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.session.refresh();
                Ok(())
            }
            _ => Ok(()),
        };
        read.or_else(|error| self.complain(&format!("`{method}` was ignored: {error}")))
    }

    fn ask_for_file_changes(&mut self) -> io::Result<()> {
        let workspace = self.session.client.workspace.as_ref();
        let watching = workspace.and_then(|workspace| workspace.did_change_watched_files.as_ref());
        if watching.and_then(|watching| watching.dynamic_registration) != Some(true) {
            return Ok(());
        }
        let registration = json!({
            "id": "schema files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": [{ "globPattern": "**/*.{exp,EXP}" }] },
        });
        let parameters = json!({ "registrations": [registration] });
        self.send(Request::new(
            1.into(),
            "client/registerCapability".to_owned(),
            parameters,
        ))
    }

    fn open(&mut self, parameters: DidOpenTextDocumentParams) {
        let document = parameters.text_document;
        let buffer = Buffer {
            text: document.text,
            version: document.version,
        };
        let outdated = self.session.workspace.open(document.uri.as_str(), buffer);
        self.session.forget(&outdated);
        self.session.refresh();
        self.put_first(&document.uri);
    }

    fn edit(&mut self, parameters: DidChangeTextDocumentParams) {
        let document = parameters.text_document;
        let workspace = &mut self.session.workspace;
        let path = workspace.path_of(document.uri.as_str());
        let outdated = workspace.edit(&path, document.version, parameters.content_changes);
        self.session.forget(&outdated);
        self.put_first(&document.uri);
    }

    /// The user is waiting for the diagnostics of the file that they work on.
    fn put_first(&mut self, uri: &Uri) {
        let path = self.session.workspace.path_of(uri.as_str());
        self.session.due.sort_by_key(|due| *due == path);
    }

    fn close(&mut self, parameters: &DidCloseTextDocumentParams) -> io::Result<()> {
        let uri = &parameters.text_document.uri;
        let path = self.session.workspace.path_of(uri.as_str());
        let outdated = self.session.workspace.close(&path);
        self.session.due.retain(|due| *due != path);
        self.session.forget(&outdated);
        self.session.refresh();
        let notifications = self.publisher.after_close(&self.session, uri);
        self.send_all(notifications)
    }

    fn change_folders(&mut self, parameters: &DidChangeWorkspaceFoldersParams) {
        let folders = &mut self.session.workspace.folders;
        for removed in parameters
            .event
            .removed
            .iter()
            .filter_map(|folder| path_of(&folder.uri))
        {
            folders.retain(|folder| *folder != removed);
        }
        let added = parameters
            .event
            .added
            .iter()
            .filter_map(|folder| path_of(&folder.uri));
        folders.splice(..0, added);
        self.session.refresh();
    }
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri::to_path(uri.as_str())
}
