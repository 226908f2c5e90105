//! Files that appear whole or not at all, and their names.

use super::failure::Failure;
use super::interrupt::uninterrupted;
use std::collections::HashMap;
use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Links are followed this far, which is as far as Linux goes.
const MOST_LINKS: usize = 40;

/// A place where a file can be written without harm to the files that are being read.
pub struct Destination {
    /// The path as the user knows it.
    pub path: PathBuf,
    /// The same in its one spelling: absolute, and past any symbolic link.
    target: PathBuf,
}

impl Destination {
    /// Fails now, before any long work, if the file cannot be written or is one of the inputs.
    pub fn new(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Self, Failure> {
        refuse_dash(path)?;
        let this = Self { path: path.to_owned(), target: resolved(path) };
        let is_target = |input: &Path| input.canonicalize().is_ok_and(|input| input == this.target);
        if names_folder(path) {
            return Err(this.failure("this is a folder, not a file"));
        }
        if !this.is_stream() {
            if inputs.iter().any(|input| is_target(input.as_ref())) {
                return Err(this.failure("this is an input file, and will not be overwritten"));
            }
            uninterrupted(|| this.draft().map(drop)).map_err(|error| this.failure(error.kind()))?;
        }
        Ok(this)
    }

    /// Writes a draft beside the file, and renames it once it is safely on the disk.
    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        let replace = || {
            let mut draft = self.draft()?;
            draft.as_file_mut().write_all(bytes)?;
            if let Ok(earlier) = self.target.metadata() {
                draft.as_file().set_permissions(earlier.permissions())?;
            }
            draft.as_file().sync_data()?;
            draft.persist(&self.target).map(drop).map_err(io::Error::from)
        };
        let written =
            if self.is_stream() { fs::write(&self.path, bytes) } else { uninterrupted(replace) };
        written.map_err(|error| self.failure(error))
    }

    /// Whether this is a device or a pipe, which must be written to and not replaced.
    fn is_stream(&self) -> bool {
        self.path.metadata().is_ok_and(|metadata| !metadata.is_file())
    }

    fn draft(&self) -> io::Result<tempfile::NamedTempFile> {
        drafts(0o666).tempfile_in(folder_of(&self.target))
    }

    fn failure(&self, cause: impl Display) -> Failure {
        Failure::about(format!("cannot write {}", self.path.display()), cause)
    }
}

/// Fails if two outputs are one file, however they are spelt. A device or a pipe can take several.
pub fn require_distinct<'a>(outputs: impl Iterator<Item = &'a Destination>) -> Result<(), Failure> {
    let mut earlier = HashMap::new();
    for output in outputs.filter(|output| !output.is_stream()) {
        let mut key = output.target.clone().into_os_string();
        // The usual file systems of these two ignore case.
        if cfg!(any(target_os = "macos", windows)) {
            key = key.to_string_lossy().to_lowercase().into();
        }
        if let Some(other) = earlier.insert(key, &output.path) {
            let cause = format!("another output goes there, as {}", other.display());
            return Err(output.failure(format!("{cause}; the outputs need different files")));
        }
    }
    Ok(())
}

/// The one spelling of a path, whose file need not exist, even at the end of a link.
fn resolved(path: &Path) -> PathBuf {
    let followed = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    path.canonicalize().unwrap_or_else(|_| {
        let links = std::iter::successors(Some(path.to_owned()), followed);
        let last = links.take(MOST_LINKS).last().unwrap_or_default();
        match (folder_of(&last).canonicalize(), last.file_name()) {
            (Ok(folder), Some(name)) => folder.join(name),
            _ => last,
        }
    })
}

/// Elsewhere `-` means standard output, so nobody means a file or folder of that name.
fn refuse_dash(path: &Path) -> Result<(), Failure> {
    if path.as_os_str() == "-" {
        return Err(Failure::input(
            "this output cannot go to standard output: give it a name, or `./-` for the name `-`",
        ));
    }
    Ok(())
}

/// Creates a folder with these files in one step. An earlier folder must be empty.
pub fn write_folder(path: &Path, files: &[(String, Vec<u8>)]) -> Result<(), Failure> {
    refuse_dash(path)?;
    let failure =
        |cause: &dyn Display| Failure::about(format!("cannot write {}", path.display()), cause);
    if path.exists() && !path.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(failure(&"it exists, and is not an empty folder"));
    }
    let fill = |draft: &Path| {
        for (name, bytes) in files {
            let file = draft.join(name);
            fs::create_dir_all(folder_of(&file))?;
            fs::write(file, bytes)?;
        }
        fs::rename(draft, path)
    };
    uninterrupted(|| {
        let draft =
            drafts(0o777).tempdir_in(folder_of(path)).map_err(|error| failure(&error.kind()))?;
        fill(draft.path()).map_err(|error| failure(&error))
    })
}

/// Makes drafts that others may read as far as the user's umask allows, like any new file.
fn drafts(
    #[cfg_attr(not(unix), expect(unused_variables))] mode: u32,
) -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".sdpcert-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
    builder
}

/// Whether the path is that of a folder, or is written as one.
pub fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/")
}

/// Creates a folder for certificates, unless it exists.
pub fn create_folder(path: &Path) -> Result<(), Failure> {
    refuse_dash(path)?;
    fs::create_dir_all(path).map_err(|error| {
        Failure::about(format!("-o must name a folder here: {}", path.display()), error)
    })
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file's name without its folder and its extensions, such as `.dat-s.gz`.
pub fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    name.file_stem().unwrap_or("problem".as_ref()).to_string_lossy().into_owned()
}

/// The file's name without its folder.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
