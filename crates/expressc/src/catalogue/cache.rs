//! The folder that fetched schemas are kept in.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use super::download;
use super::edition::Edition;

#[derive(Clone, Debug)]
pub struct Cache {
    /// `None` if the user has no home folder, and has not named another.
    folder: Option<PathBuf>,
}

impl Cache {
    /// The folder of `EXPRESSC_CACHE`, or else `expressc` in the system's cache folder for this user.
    pub fn of_user() -> Self {
        if let Some(named) = std::env::var_os("EXPRESSC_CACHE")
            && !named.is_empty()
        {
            return Self {
                folder: Some(named.into()),
            };
        }
        let system = etcetera::base_strategy::choose_native_strategy().ok();
        Self {
            folder: system.map(|system| system.cache_dir().join("expressc")),
        }
    }

    /// A damaged file counts as missing, so that the next fetch mends it.
    pub fn find(&self, edition: &Edition) -> Option<PathBuf> {
        self.path(edition).filter(|path| edition.is_at(path))
    }

    /// Downloads the edition, unless it is here already.
    pub fn get(&self, edition: &Edition) -> Result<PathBuf, String> {
        if let Some(path) = self.find(edition) {
            return Ok(path);
        }
        let Some(path) = self.path(edition) else {
            return Err(
                "there is no home folder to keep schemas in; name a folder in EXPRESSC_CACHE"
                    .to_owned(),
            );
        };

        let address = download::address(edition);
        let content = download::download(edition, &address).map_err(|cause| {
            format!(
                "cannot fetch {title} from {address}: {cause}\n{advice}",
                title = edition.title,
                advice = by_hand(edition, &path),
            )
        })?;

        match write_whole(&path, &content) {
            Ok(()) => Ok(path),
            // Windows refuses to replace a file that another process has just written and is now reading.
            Err(_) if edition.is_at(&path) => Ok(path),
            Err(error) => Err(format!(
                "cannot write {}: {error}\n  Name a folder that you can write to in EXPRESSC_CACHE.",
                path.display()
            )),
        }
    }

    fn path(&self, edition: &Edition) -> Option<PathBuf> {
        let folder = self.folder.as_ref()?;
        Some(folder.join(format!("{}.exp", edition.id)))
    }
}

/// Each process writes a file of its own and renames it, so that none ever sees a part of a schema.
fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions, so that users can share a cache. The default is owner-only.
    let mut draft =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    draft.write_all(content)?;
    draft.persist(path)?;
    Ok(())
}

fn by_hand(edition: &Edition, path: &Path) -> String {
    let mut advice = format!(
        "  To get it by hand, download\n    {}\n  and save it unchanged as\n    {}\n",
        edition.address,
        path.display()
    );
    if let Some(publisher) = &edition.publisher {
        advice += &format!("  Its publisher has it at {publisher}\n");
    }
    advice + "  `--schema FILE` takes any copy of it. Behind a proxy, set HTTPS_PROXY."
}
