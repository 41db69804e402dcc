//! Reads the files that the command is given.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::output;
use crate::dot::limits;
use crate::report::FORMAT_VERSION;
use crate::{Error, NodeCell};

/// A file, or standard input.
pub(super) struct Input<'a> {
    pub path: Option<&'a Path>,
}

impl<'a> Input<'a> {
    /// `-` is standard input.
    pub fn new(path: &'a Path) -> Self {
        Self { path: Some(path).filter(|path| path.as_os_str() != "-") }
    }

    pub fn name(&self) -> String {
        self.path.map_or("<stdin>".into(), |path| path.display().to_string())
    }

    pub fn failure(&self, cause: Error) -> Failure {
        Failure::Input { name: self.name(), cause }
    }

    /// Its own folder and the working folder, which is where its images are looked for.
    pub fn folders(&self) -> Vec<PathBuf> {
        let own = self.path.and_then(Path::parent).filter(|folder| !folder.as_os_str().is_empty());
        own.into_iter().chain([Path::new(".")]).map(Path::to_path_buf).collect()
    }

    /// Refuses a path that cannot be written, or that is this input.
    pub fn check_output(&self, path: &Path) -> Result<(), Failure> {
        output::check(path)?;
        if !output::is_stream(path) && self.path.is_some_and(|own| output::identity(own) == output::identity(path)) {
            return Err(Failure::Other(format!("{} is an input, and would be overwritten", path.display())));
        }
        Ok(())
    }

    pub fn read(&self) -> Result<Vec<u8>, Failure> {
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
