//! Where a command's result goes: standard output, or the file that `-o` names.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::terminal::Stream;
use crate::output;

pub struct Destination(Option<PathBuf>);

impl Destination {
    /// Refuses now what would otherwise fail after a long search, or destroy one of the `inputs`.
    pub fn new<'a>(
        path: Option<&Path>,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&it| it != Path::new("-")) else {
            return Ok(Destination(None));
        };
        let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
        let existing = path.canonicalize().ok();
        let cause = if path.is_dir() {
            "it is a directory"
        } else if folder.is_some_and(|folder| !folder.is_dir()) {
            "its directory does not exist"
        } else if existing.is_some()
            && inputs.into_iter().any(|it| it.canonicalize().ok() == existing)
        {
            "it is an input of this command"
        } else {
            return Ok(Destination(Some(path.to_owned())));
        };
        Err(Failure::Usage(format!("cannot write {}: {cause}", path.display())))
    }

    pub fn has_colour(&self) -> bool {
        self.0.is_none() && Stream::Output.has_colour()
    }

    pub fn write(&self, text: &str) -> Result<(), Failure> {
        match &self.0 {
            None => send(Stream::Output, text),
            Some(path) => output::replace(path, text).map_err(|error| {
                Failure::Usage(format!("cannot write {}: {error}", path.display()))
            }),
        }
    }
}

pub fn send(stream: Stream, text: &str) -> Result<(), Failure> {
    stream.write(text).map_err(|error| Failure::Usage(format!("cannot write the output: {error}")))
}
