//! Gives an existing file new content in place, so that its open handles, hard links and owner stay.
//! A rewrite that is dropped before it is finished puts the old content back.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

pub(super) struct Rewrite<'a> {
    file: File,
    new: &'a [u8],
    old_length: u64,
    /// The old bytes that the new ones cover. Empty for a file that we may write but not read.
    covered: Vec<u8>,
    step: Step,
}

#[derive(PartialEq)]
enum Step {
    Reserving,
    Writing,
    Finished,
}

impl<'a> Rewrite<'a> {
    /// Gets the room for `new`, and so meets a full disk or a limit before an old byte has changed.
    pub fn reserve(path: &Path, new: &'a [u8]) -> io::Result<Self> {
        let file = OpenOptions::new().write(true).open(path)?;
        let mut covered = Vec::new();
        if let Ok(old) = File::open(path) {
            old.take(new.len() as u64).read_to_end(&mut covered)?;
        }
        let old_length = file.metadata()?.len();
        let rewrite = Self { file, new, old_length, covered, step: Step::Reserving };
        // A limit on the size of files may kill the process, so it must strike in a step that changes nothing.
        if old_length < new.len() as u64 {
            rewrite.file.set_len(new.len() as u64)?;
            write_at(&rewrite.file, old_length, &new[old_length as usize..])?;
        } else if let Some(&last) = rewrite.covered.last() {
            write_at(&rewrite.file, rewrite.covered.len() as u64 - 1, &[last])?;
        }
        Ok(rewrite)
    }

    pub fn write(&mut self) -> io::Result<()> {
        self.step = Step::Writing;
        write_at(&self.file, 0, &self.new[..self.old_length.min(self.new.len() as u64) as usize])
    }

    /// Cuts off what is left of the old content.
    pub fn finish(mut self) -> io::Result<()> {
        self.file.set_len(self.new.len() as u64)?;
        self.step = Step::Finished;
        Ok(())
    }
}

impl Drop for Rewrite<'_> {
    /// The failure that led here is the one to report.
    fn drop(&mut self) {
        if self.step != Step::Finished && self.old_length < self.new.len() as u64 {
            let _ = self.file.set_len(self.old_length);
        }
        if self.step == Step::Writing {
            let _ = write_at(&self.file, 0, &self.covered);
        }
    }
}

fn write_at(mut file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rewrite_that_is_given_up_leaves_the_old_content() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for new in ["", "new", "new and longer"] {
            std::fs::write(&file, "old text").unwrap();
            let written = || {
                let mut rewrite = Rewrite::reserve(file.path(), new.as_bytes()).unwrap();
                rewrite.write().unwrap();
                rewrite
            };
            drop(written());
            assert_eq!(std::fs::read_to_string(&file).unwrap(), "old text");
            written().finish().unwrap();
            assert_eq!(std::fs::read_to_string(&file).unwrap(), new);
        }
    }
}
