//! Replaces a file whole or not at all, by writing beside it and renaming.

use std::fs::{self, File, Metadata, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// An open file that takes the place of its destination once it is committed.
pub struct Target {
    file: File,
    /// `None` for a device or a pipe, which is written directly.
    draft: Option<Draft>,
}

/// A temporary file, which is deleted unless it has been renamed.
struct Draft {
    path: PathBuf,
    destination: PathBuf,
    replaces_a_file: bool,
    is_renamed: bool,
}

impl Target {
    pub fn open(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Ok(metadata) => Some(metadata),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            return Self::direct(path);
        }
        match follow_links(path)? {
            Some(destination) => Self::draft(destination, existing),
            None => Self::direct(path),
        }
    }

    fn direct(path: &Path) -> io::Result<Self> {
        // Appending keeps what has already been printed to a redirected standard output.
        let file = OpenOptions::new().append(true).open(path)?;
        Ok(Self { file, draft: None })
    }

    fn draft(destination: PathBuf, existing: Option<Metadata>) -> io::Result<Self> {
        let mut options = OpenOptions::new();
        options.write(true);
        if existing.is_some() {
            // Renaming would get round the file's own write protection.
            options.open(&destination)?;
            // Nobody may open the draft of a private file before it has that file's permissions.
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        options.create_new(true);
        let (file, path) = create_beside(&destination, &options)?;
        let draft = Draft {
            path,
            destination,
            replaces_a_file: existing.is_some(),
            is_renamed: false,
        };
        if let Some(metadata) = existing {
            #[cfg(unix)]
            keep_owner(&file, &metadata);
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self {
            file,
            draft: Some(draft),
        })
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    pub fn commit(self) -> io::Result<()> {
        let Some(mut draft) = self.draft else {
            return Ok(());
        };
        if draft.replaces_a_file {
            // Some file systems report a full disk only now, and a crash must not leave neither version.
            self.file.sync_data()?;
        }
        drop(self.file);
        fs::rename(&draft.path, &draft.destination)?;
        draft.is_renamed = true;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_renamed {
            // The error that led here is the one to report.
            fs::remove_file(&self.path).ok();
        }
    }
}

/// The file that `path` leads to, which need not exist. It is `None` for an open descriptor, as `/dev/stdout` is.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") {
            return Ok(None);
        }
        if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder.join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn create_beside(destination: &Path, options: &OpenOptions) -> io::Result<(File, PathBuf)> {
    loop {
        let random = RandomState::new().hash_one(destination);
        let path = destination.with_file_name(format!(".expressc-{random:016x}.tmp"));
        match options.open(&path) {
            Ok(file) => return Ok((file, path)),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
    }
}

/// Keeps the group and the owner as far as the user is allowed to give them.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, None, Some(old.gid())).ok();
    fchown(file, Some(old.uid()), None).ok();
}
