//! The editor's side of the protocol, in a workspace of its own.

use std::fs;
use std::io::{self, BufReader, PipeWriter};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use expressc_lsp::{Ending, Options, serve};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only so that a test fails rather than hangs.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    folder: TempDir,
    pub to_server: PipeWriter,
    from_server: Receiver<Message>,
    /// Those that came while an answer was awaited.
    notifications: Vec<Notification>,
    pub server: JoinHandle<io::Result<Ending>>,
}

impl Editor {
    pub fn with(files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::uninitialized(Options::default());
        for (name, text) in files {
            editor.save(name, text);
        }
        editor.initialize(json!({}));
        editor
    }

    pub fn uninitialized(options: Options) -> Editor {
        let (input, to_server) = io::pipe().unwrap();
        let (replies, output) = io::pipe().unwrap();
        let (sender, from_server) = mpsc::channel();
        thread::spawn(move || {
            let mut replies = BufReader::new(replies);
            while let Some(message) = Message::read(&mut replies).unwrap()
                && sender.send(message).is_ok()
            {}
        });
        Editor {
            folder: TempDir::with_prefix("work space").unwrap(),
            to_server,
            from_server,
            notifications: Vec::new(),
            server: thread::spawn(move || serve(BufReader::new(input), output, options)),
        }
    }

    pub fn initialize(&mut self, capabilities: Value) {
        self.ask(
            "initialize",
            json!({ "rootUri": self.uri(""), "capabilities": capabilities }),
        );
        self.tell("initialized", json!({}));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.path(name).display().to_string().replace('\\', "/");
        format!(
            "file:///{}",
            path.trim_start_matches('/').replace(' ', "%20")
        )
    }

    pub fn save(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn tell(&mut self, method: &str, parameters: Value) {
        let message = Message::from(Notification::new(method.to_owned(), parameters));
        message.write(&mut self.to_server).unwrap();
    }

    /// The result, or the message of the error.
    pub fn try_to_ask(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        let message = Message::from(Request::new(1.into(), method.to_owned(), parameters));
        message.write(&mut self.to_server).unwrap();
        loop {
            match self.from_server.recv_timeout(PATIENCE).unwrap() {
                Message::Response(response) => {
                    return response.response_result.map_err(|error| error.message);
                }
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Request(_) => {}
            }
        }
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.try_to_ask(method, parameters).unwrap()
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "express", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Opens the text without its `‸`, and gives the parameters of a request about that place.
    pub fn open_at(&mut self, name: &str, marked: &str) -> Value {
        let (before, after) = marked.split_once('‸').expect("a cursor");
        self.open(name, &[before, after].concat());
        let line = before.matches('\n').count();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let mut parameters = self.document(name);
        parameters["position"] = json!({ "line": line, "character": character });
        parameters
    }

    /// The parameters of the next notification that is wanted.
    pub fn awaited(&mut self, is_wanted: impl Fn(&Notification) -> bool) -> Value {
        loop {
            if let Some(position) = self.notifications.iter().position(&is_wanted) {
                return self.notifications.remove(position).params;
            }
            if let Message::Notification(notification) =
                self.from_server.recv_timeout(PATIENCE).unwrap()
            {
                self.notifications.push(notification);
            }
        }
    }

    /// The next ones of that file, each as `code line:column`.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let uri = self.uri(name);
        let published = self.awaited(|notification| notification.params["uri"] == uri);
        let summary =
            |each: &Value| format!("{} {}", each["code"].as_str().unwrap(), start_of(each));
        published["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(summary)
            .collect()
    }
}

/// As `line:column`, of something that has a range.
pub fn start_of(located: &Value) -> String {
    let start = &located["range"]["start"];
    format!("{}:{}", start["line"], start["character"])
}

/// Each as `file line:column`.
pub fn places(locations: &Value) -> Vec<String> {
    let place = |location: &Value| {
        let file = location["uri"]
            .as_str()
            .unwrap()
            .rsplit('/')
            .next()
            .unwrap();
        format!("{file} {}", start_of(location))
    };
    locations.as_array().unwrap().iter().map(place).collect()
}

/// The text with its cursor at the start of the first `part`.
pub fn before(text: &str, part: &str) -> String {
    assert!(text.contains(part), "{part}");
    text.replacen(part, &format!("‸{part}"), 1)
}

/// The text after the edits, which are in its order.
pub fn edited(text: &str, edits: &Value) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    let offset = |position: &Value| {
        let lines = text
            .split_inclusive('\n')
            .take(position["line"].as_u64().unwrap() as usize);
        lines.flat_map(str::encode_utf16).count() + position["character"].as_u64().unwrap() as usize
    };
    for edit in edits.as_array().into_iter().flatten().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}
