//! Writes a checked certificate as a Lake project. `docs/lean.md` describes it.
//!
//! Only the printed statements are trusted. The proof is recoded for the checker in `lean/`,
//! and Lean rejects it if the recoding is wrong.

mod abstractions;
mod contracts;
mod contradictions;
mod denotations;
mod directory;
mod events;
mod evidence;
mod facts;
mod findings;
mod formula;
mod grids;
mod grounds;
mod laws;
mod lengths;
mod library;
mod listings;
mod model;
mod names;
mod notation;
mod obstacles;
mod project;
mod queries;
mod records;
mod retractions;
mod simulation;
mod statements;
mod steps;
mod structures;
mod symbolic;
mod tables;
mod terms;
mod words;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::kernel::Checked;

/// The text of each file, by its path in the project.
type Files = BTreeMap<String, String>;

/// A module of the proof.
struct Module {
    /// What it needs besides the module before it.
    imports: Vec<String>,
    declarations: String,
}

/// Why there is no project.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The export would overwrite something of the user's. Nothing has been written.
    #[error(
        "`{}` is in the way: `certify lean` did not write it, or it has changed since. \
         Move it, or choose another directory",
        .0.display()
    )]
    NotOurs(PathBuf),
    /// The file system refused.
    #[error("cannot write `{}`: {cause}", path.display())]
    Io {
        /// The file or directory.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// A table or a statement is past the limits in `docs/lean.md`.
    #[error("the certificate's {0} are too large for Lean: they pass the limit of {1}")]
    TooLarge(&'static str, String),
}

/// Writes a self-contained Lake project with a theorem for each decided claim.
///
/// It recurses as deep as terms nest, so give it a large stack if they may nest thousands deep.
pub fn write_project(checked: &Checked, directory: &Path) -> Result<(), ExportError> {
    directory::write(&project::files(checked)?, directory)
}
