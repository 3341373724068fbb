//! Some files with all that they import, loaded and checked, and the places in them as the protocol gives places.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use expressc_load::{Loaded, Request, load_from};
use expressc_resolve::ir::Library;
use expressc_syntax::{SourceFile, Span};
use lsp_types::{Position, Range};
use rustc_hash::FxHashMap;

use crate::Answer;
use crate::lines::Lines;
use crate::workspace::{View, Workspace};

pub(crate) struct Analysis {
    pub loaded: Loaded,
    /// For each file of the library.
    lines: Vec<OnceCell<Lines>>,
}

impl Analysis {
    /// The first of the files is the one that the user is working on.
    pub fn of(workspace: &Workspace, files: &[PathBuf]) -> Answer<Analysis> {
        Analysis::of_drafts(workspace, files, &FxHashMap::default())
    }

    pub fn of_drafts(
        workspace: &Workspace,
        files: &[PathBuf],
        drafts: &FxHashMap<PathBuf, String>,
    ) -> Answer<Analysis> {
        let request = Request {
            files: files.to_vec(),
            includes: workspace.folders.clone(),
            ..Request::default()
        };
        let view = View {
            workspace,
            importer: &files[0],
            drafts,
        };
        let loaded = load_from(&request, &view).map_err(|error| error.to_string())?;
        let lines = loaded
            .library
            .sources
            .files()
            .iter()
            .map(|_| OnceCell::new())
            .collect();
        Ok(Analysis { loaded, lines })
    }

    pub fn library(&self) -> &Library {
        &self.loaded.library
    }

    pub fn text(&self, span: Span) -> &str {
        self.library().sources.text(span)
    }

    /// The file that the user is working on.
    pub fn own_file(&self) -> &SourceFile {
        &self.library().sources.files()[0]
    }

    pub fn file(&self, span: Span) -> &SourceFile {
        &self.library().sources.files()[self.number_of_file(span)]
    }

    pub fn path(&self, span: Span) -> &Path {
        Path::new(self.file(span).name())
    }

    /// Whether the text is that of a schema which comes with expressc, and so is in no file.
    pub fn is_bundled(&self, span: Span) -> bool {
        self.file(span).name().starts_with("<bundled>/")
    }

    fn number_of_file(&self, span: Span) -> usize {
        let files = self.library().sources.files();
        files
            .partition_point(|file| file.span().start <= span.start)
            .saturating_sub(1)
    }

    fn lines(&self, span: Span) -> &Lines {
        self.lines[self.number_of_file(span)].get_or_init(|| Lines::of(self.file(span).text()))
    }

    pub fn range(&self, span: Span) -> Range {
        let file = self.file(span).span();
        let position = |place: u32| {
            let offset = place.clamp(file.start, file.end) - file.start;
            self.lines(span).position(offset as usize)
        };
        Range::new(position(span.start), position(span.end.max(span.start)))
    }

    /// The empty span at a position in the user's file.
    pub fn cursor(&self, position: Position) -> Span {
        let file = self.own_file();
        let offset = self.lines(file.span()).offset(file.text(), position);
        Span::of_range(file.span().start, offset..offset)
    }
}
