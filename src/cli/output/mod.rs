//! Writes results so that a failed run leaves every old file whole. A new file appears only when it is
//! complete, and an old one is written in place.

mod rewrite;

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::failure::Failure;
use rewrite::Rewrite;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Results that are written together or not at all. `None` as a path is standard output.
#[derive(Default)]
pub(super) struct Batch {
    files: Vec<(PathBuf, Vec<u8>)>,
}

impl Batch {
    /// Appends to what the batch holds for `path`. Standard output is written at once.
    pub fn add(&mut self, path: Option<&Path>, bytes: Vec<u8>) -> Result<(), Failure> {
        let Some(path) = path.filter(|path| !is_standard_output(path)) else { return print(&bytes) };
        match self.files.iter_mut().find(|(other, _)| other == path) {
            Some((_, earlier)) => earlier.extend(bytes),
            None => self.files.push((path.to_owned(), bytes)),
        }
        Ok(())
    }

    /// Until the last step, a failure undoes the earlier ones.
    pub fn commit(self) -> Result<(), Failure> {
        let (mut staged, mut rewrites) = (Vec::new(), Vec::new());
        for (path, bytes) in &self.files {
            if is_stream(path) {
                let written = OpenOptions::new().append(true).open(path).and_then(|mut stream| stream.write_all(bytes));
                unless_reader_left(written).map_err(failure_at(path))?;
            } else if path.exists() {
                rewrites.push((path, Rewrite::reserve(path, bytes).map_err(failure_at(path))?));
            } else {
                staged.push((path, stage(path, bytes).map_err(failure_at(path))?));
            }
        }
        for (path, rewrite) in &mut rewrites {
            rewrite.write().map_err(failure_at(path))?;
        }
        for (path, (temporary, target)) in staged {
            temporary.persist(target).map_err(|failed| failure_at(path)(failed.error))?;
        }
        rewrites.into_iter().try_for_each(|(path, rewrite)| rewrite.finish().map_err(failure_at(path)))
    }
}

/// Writes one file, or standard output for `None`.
pub(super) fn write(path: Option<&Path>, bytes: Vec<u8>) -> Result<(), Failure> {
    let mut batch = Batch::default();
    batch.add(path, bytes)?;
    batch.commit()
}

/// Finds a path that cannot be written before a long run is spent on it.
pub(super) fn check(path: &Path) -> Result<(), Failure> {
    let problem = if path.is_dir() {
        "it is a folder"
    } else if !folder_of(path).is_dir() {
        "its folder does not exist"
    } else if !is_stream(path) && fs::metadata(path).is_ok_and(|file| file.permissions().readonly()) {
        "it is read-only"
    } else {
        return Ok(());
    };
    Err(failure_at(path)(io::Error::other(problem)))
}

/// Whether `path` is a device or pipe, which cannot be replaced but only written to.
pub(super) fn is_stream(path: &Path) -> bool {
    let is_descriptor = path == Path::new("/dev/stderr") || path.starts_with("/dev/fd") || path.starts_with("/proc");
    let is_device = cfg!(windows) && ["nul", "con"].iter().any(|name| path.as_os_str().eq_ignore_ascii_case(name));
    is_standard_output(path) || is_descriptor || is_device || fs::metadata(path).is_ok_and(|file| !file.is_file())
}

/// The same for a file under any of its names, even before it exists.
#[derive(PartialEq)]
pub(super) enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    #[cfg(windows)]
    Handle(same_file::Handle),
    Name(PathBuf),
}

pub(super) fn identity(path: &Path) -> Identity {
    #[cfg(unix)]
    if let Ok(file) = fs::metadata(path) {
        use std::os::unix::fs::MetadataExt;
        return Identity::Inode(file.dev(), file.ino());
    }
    #[cfg(windows)]
    if let Ok(handle) = same_file::Handle::from_path(path) {
        return Identity::Handle(handle);
    }
    let path = behind_links(path);
    // Windows takes names that differ only in case for the same.
    let path = if cfg!(windows) { path.to_string_lossy().to_lowercase().into() } else { path };
    let folder = folder_of(&path).canonicalize().ok();
    Identity::Name(folder.zip(path.file_name()).map_or_else(|| path.clone(), |(folder, name)| folder.join(name)))
}

fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-" || path == Path::new("/dev/stdout")
}

fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    unless_reader_left(out.write_all(bytes).and_then(|()| out.flush()))
        .map_err(failure_at(Path::new("standard output")))
}

/// A reader that has seen enough, as `head` has, is no failure.
fn unless_reader_left(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// A complete temporary file, and the name beside it that it is to get.
fn stage(path: &Path, bytes: &[u8]) -> io::Result<(TempPath, PathBuf)> {
    let target = behind_links(path);
    // Made like any new file, so that the umask decides who may read it.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut temporary = tempfile::Builder::new().prefix(".mlvo-layout-").make_in(folder_of(&target), create)?;
    temporary.as_file_mut().write_all(bytes)?;
    Ok((temporary.into_temp_path(), target))
}

fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn failure_at(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |cause| Failure::Write { path: path.to_owned(), cause }
}
