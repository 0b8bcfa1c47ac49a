//! Writes a project into a directory, and touches no file that an export did not write.
//!
//! A manifest lists each written file with its digest. A file that the user has edited since
//! no longer matches, so it counts as theirs.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path};

use sha2::{Digest, Sha256};

use super::{ExportError, Files};
use crate::output;

const MANIFEST: &str = ".certify-export";
const HEADER: &str = "# The files that `certify lean` wrote here, with their SHA-256 digests.\n";

/// Pairs of a path and a digest.
type Manifest = BTreeSet<(String, String)>;

pub fn write(files: &Files, directory: &Path) -> Result<(), ExportError> {
    let earlier = read_manifest(directory)?;
    let entry = |path: &String, bytes: &[u8]| (path.clone(), digest(bytes));
    let mut changed = Vec::new();
    for (path, text) in files {
        match existing(directory, path)? {
            Some(bytes) if bytes == text.as_bytes() => {}
            Some(bytes) if !earlier.contains(&entry(path, &bytes)) => {
                return Err(ExportError::NotOurs(directory.join(path)));
            }
            _ => changed.push((path, text)),
        }
    }
    let entries = files.iter().map(|(path, text)| entry(path, text.as_bytes()));
    let current: Manifest = entries.collect();
    // If the export is interrupted, the next one must still know both versions of a file.
    write_manifest(directory, earlier.union(&current))?;
    for (path, text) in changed {
        replace(&directory.join(path), text)?;
    }
    for stale @ (path, _) in earlier.iter().filter(|it| !files.contains_key(&it.0)) {
        if matches!(existing(directory, path), Ok(Some(bytes)) if entry(path, &bytes) == *stale) {
            let path = directory.join(path);
            fs::remove_file(&path).map_err(failed(&path))?;
        }
    }
    write_manifest(directory, current.iter())
}

fn digest(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn failed(path: &Path) -> impl FnOnce(io::Error) -> ExportError {
    let path = path.to_owned();
    |cause| ExportError::Io { path, cause }
}

/// The contents of a file inside `directory`. Anything in its way, such as a link, is refused.
fn existing(directory: &Path, relative: &str) -> Result<Option<Vec<u8>>, ExportError> {
    let mut path = directory.to_owned();
    let mut components = Path::new(relative).components().peekable();
    while let Some(component) = components.next() {
        path.push(component);
        let kind = match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            metadata => metadata.map_err(failed(&path))?.file_type(),
        };
        let expected = match components.peek() {
            Some(_) => kind.is_dir(),
            None => kind.is_file(),
        };
        if !expected || !matches!(component, Component::Normal(_)) {
            return Err(ExportError::NotOurs(path));
        }
    }
    fs::read(&path).map(Some).map_err(failed(&path))
}

fn read_manifest(directory: &Path) -> Result<Manifest, ExportError> {
    let Some(bytes) = existing(directory, MANIFEST)? else {
        return Ok(Manifest::new());
    };
    let text = String::from_utf8_lossy(&bytes);
    let Some(lines) = text.strip_prefix(HEADER) else {
        return Err(ExportError::NotOurs(directory.join(MANIFEST)));
    };
    let entries = lines.lines().filter_map(|line| line.split_once("  "));
    Ok(entries.map(|(digest, path)| (path.into(), digest.into())).collect())
}

fn write_manifest<'a>(
    directory: &Path,
    entries: impl Iterator<Item = &'a (String, String)>,
) -> Result<(), ExportError> {
    let lines = entries.map(|(path, digest)| format!("{digest}  {path}\n"));
    let text = HEADER.to_string() + &lines.collect::<String>();
    replace(&directory.join(MANIFEST), &text)
}

fn replace(path: &Path, text: &str) -> Result<(), ExportError> {
    if let Some(parent) = path.parent() {
        fs::create_dir_all(parent).map_err(failed(parent))?;
    }
    output::replace(path, text).map_err(failed(path))
}
