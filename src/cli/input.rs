//! Reads the files that the command is given.

use std::cell::OnceCell;
use std::env;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::{output, stand_in};
use crate::diagram::Host;
use crate::dot::limits;
use crate::report::FORMAT_VERSION;
use crate::{Error, NodeCell};

/// A file, or standard input.
pub(super) struct Input<'a> {
    pub path: Option<&'a Path>,
    /// What came through a pipe, which cannot be read again.
    piped: OnceCell<Vec<u8>>,
}

impl<'a> Input<'a> {
    /// `-` is standard input.
    pub fn new(path: &'a Path) -> Self {
        Self { path: Some(path).filter(|path| path.as_os_str() != "-"), piped: OnceCell::new() }
    }

    pub fn name(&self) -> String {
        self.path.map_or("<stdin>".into(), |path| path.display().to_string())
    }

    pub fn failure(&self, cause: Error) -> Failure {
        Failure::Input { name: self.name(), cause }
    }

    /// Where its images are looked for, in order.
    pub fn folders(&self) -> Vec<PathBuf> {
        let listed = |name| {
            let list = env::var_os(name).unwrap_or_default();
            env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect::<Vec<_>>()
        };
        let own = self.path.and_then(Path::parent).filter(|folder| !folder.as_os_str().is_empty());
        let near = match stand_in::host() {
            Host::DotOnServer => return listed("GV_FILE_PATH"),
            Host::Dot => [Some(Path::new(".")), own],
            Host::Command | Host::Library => [own, Some(Path::new("."))],
        };
        near.into_iter().flatten().map(Path::to_path_buf).chain(listed("MLVO_IMAGE_PATH")).collect()
    }

    /// Refuses a path that cannot be written, or that is this input.
    pub fn check_output(&self, path: &Path) -> Result<(), Failure> {
        output::check(path)?;
        if !output::is_stream(path) && self.path.is_some_and(|own| output::identity(own) == output::identity(path)) {
            return Err(Failure::Other(format!("{} is an input, and would be overwritten", path.display())));
        }
        Ok(())
    }

    pub fn is_stream(&self) -> bool {
        self.path.is_none_or(|path| output::is_stream(path) || path == Path::new("/dev/stdin"))
    }

    /// Gives the same bytes every time.
    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        if let Some(bytes) = self.piped.get() {
            return Ok(bytes.clone());
        }
        let bytes = self.read_anew()?;
        Ok(if self.is_stream() { self.piped.get_or_init(|| bytes).clone() } else { bytes })
    }

    fn read_anew(&self) -> Result<Vec<u8>, Failure> {
        let unreadable = |cause| Failure::Read { name: self.name(), cause };
        let check_size = |size| limits::check_file_size(size).map_err(|cause| self.failure(cause));
        let mut bytes = Vec::new();
        let source: Box<dyn Read> = match self.path {
            None => Box::new(io::stdin()),
            Some(path) => {
                let file = File::open(path).map_err(unreadable)?;
                let size = usize::try_from(file.metadata().map_err(unreadable)?.len()).unwrap_or(usize::MAX);
                check_size(size)?;
                bytes.reserve(size);
                Box::new(file)
            }
        };
        source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        check_size(bytes.len())?;
        Ok(bytes)
    }

    /// The nodes of a report that `--report` wrote.
    pub fn read_report(&self) -> Result<Vec<NodeCell>, Failure> {
        #[derive(serde::Deserialize)]
        struct Version {
            format_version: u32,
        }
        #[derive(serde::Deserialize)]
        struct Nodes {
            nodes: Vec<NodeCell>,
        }

        let bytes = self.read()?;
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        let invalid = |cause| self.failure(Error::Invalid(cause));
        let malformed = |cause| invalid(format!("this is not a report that --report wrote: {cause}"));
        match serde_json::from_str::<Version>(&text).map_err(malformed)?.format_version {
            1..=FORMAT_VERSION => Ok(serde_json::from_str::<Nodes>(&text).map_err(malformed)?.nodes),
            other => {
                Err(invalid(format!("the report has format_version {other}, and this program reads {FORMAT_VERSION}")))
            }
        }
    }
}
