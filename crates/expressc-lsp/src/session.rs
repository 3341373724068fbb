//! What the server knows: the workspace, and an analysis of each open file that is up to date.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use expressc_syntax::{SourceFile, Span};
use lsp_types::{ClientCapabilities, Location, MarkupKind, TextDocumentPositionParams, Uri};
use rustc_hash::FxHashMap;
use tempfile::TempDir;

use crate::analysis::Analysis;
use crate::workspace::{Outdated, Workspace, canonical};
use crate::{Answer, Options, uri};

#[derive(Default)]
pub(crate) struct Session {
    pub options: Options,
    pub client: ClientCapabilities,
    pub workspace: Workspace,
    pub analyses: FxHashMap<PathBuf, Rc<Analysis>>,
    /// The open files whose diagnostics are due, the most urgent last.
    pub due: Vec<PathBuf>,
    /// Outdated analyses. Freeing them can wait until the new diagnostics are out.
    pub discarded: Vec<Rc<Analysis>>,
    /// Holds a copy of each bundled schema that the editor has been sent to.
    copies: OnceCell<Option<TempDir>>,
}

impl Session {
    pub fn new(options: Options) -> Session {
        Session {
            options,
            ..Session::default()
        }
    }

    pub fn analysis(&mut self, path: &Path) -> Answer<Rc<Analysis>> {
        if let Some(analysis) = self.analyses.get(path) {
            return Ok(Rc::clone(analysis));
        }
        let mut analysis = Analysis::of(&self.workspace, &[path.to_owned()])?;
        if self.options.lint {
            expressc_lint::lint(&mut analysis.loaded);
        }
        expressc_lint::allow(&mut analysis.loaded.diagnostics, &self.options.allowed);
        let analysis = Rc::new(analysis);
        if self.workspace.buffer(path).is_some() {
            self.analyses.insert(path.to_owned(), Rc::clone(&analysis));
        }
        Ok(analysis)
    }

    pub fn analysis_of(&mut self, uri: &Uri) -> Answer<Rc<Analysis>> {
        self.analysis(&self.workspace.path_of(uri.as_str()))
    }

    pub fn cursor(&mut self, place: &TextDocumentPositionParams) -> Answer<(Rc<Analysis>, Span)> {
        let analysis = self.analysis_of(&place.text_document.uri)?;
        let cursor = analysis.cursor(place.position);
        Ok((analysis, cursor))
    }

    pub fn refresh(&mut self) {
        let outdated = self.workspace.refresh();
        self.forget(&outdated);
    }

    pub fn forget(&mut self, outdated: &Outdated) {
        let is_outdated = |_: &PathBuf, analysis: &mut Rc<Analysis>| match outdated {
            Outdated::All => true,
            Outdated::Readers(paths) => {
                paths.iter().any(|path| analysis.loaded.read.contains(path))
            }
        };
        let forgotten = self.analyses.extract_if(is_outdated);
        self.discarded
            .extend(forgotten.map(|(_, analysis)| analysis));
        for path in self.workspace.open_files() {
            if !self.analyses.contains_key(path) && !self.due.contains(path) {
                self.due.insert(0, path.clone());
            }
        }
    }

    pub fn shows_markdown(&self) -> bool {
        let hover = self
            .client
            .text_document
            .as_ref()
            .and_then(|document| document.hover.as_ref());
        let formats = hover.and_then(|hover| hover.content_format.as_ref());
        formats.is_some_and(|formats| formats.contains(&MarkupKind::Markdown))
    }

    pub fn uri(&self, path: &Path) -> Option<Uri> {
        match self.workspace.files.get(path) {
            Some(file) => file.uri.parse().ok(),
            None => uri::of_path(path).parse().ok(),
        }
    }

    pub fn location(&self, analysis: &Analysis, span: Span) -> Option<Location> {
        let uri = if analysis.is_bundled(span) {
            self.uri(&self.copy_of(analysis.file(span))?)
        } else {
            self.uri(analysis.path(span))
        };
        Some(Location::new(uri?, analysis.range(span)))
    }

    /// An editor can only show what is in a file.
    fn copy_of(&self, bundled: &SourceFile) -> Option<PathBuf> {
        let make_folder = || TempDir::with_prefix("expressc-bundled-").ok();
        let folder = self.copies.get_or_init(make_folder).as_ref()?;
        // Each has a folder of its own, so that no copy is taken for the neighbour of another.
        let name = Path::new(bundled.name()).file_name()?;
        let own_folder = folder
            .path()
            .join(bundled.name().split_once('/')?.1)
            .with_extension("");
        let path = own_folder.join(name);
        if !path.exists() {
            fs::create_dir_all(&own_folder).ok()?;
            fs::write(&path, bundled.text()).ok()?;
        }
        Some(canonical(&path))
    }

    /// Whether the text belongs to expressc, so that to change it would have no effect.
    pub fn is_read_only(&self, analysis: &Analysis, span: Span) -> bool {
        let copies = self.copies.get().and_then(Option::as_ref);
        let is_copy =
            copies.is_some_and(|folder| analysis.path(span).starts_with(canonical(folder.path())));
        is_copy || analysis.is_bundled(span)
    }
}
