//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Renames a finished draft into place, so that an interruption never leaves half a file.
/// A link is followed, and a device or a pipe is written to as it is.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    let path = if old.is_some() { path.canonicalize()? } else { path.to_owned() };
    let (draft, mut file) = draft_beside(&path)?;
    let permitted = old.map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let written = permitted.and_then(|()| file.write_all(text.as_bytes()));
    drop(file);
    // The first failure is the one to report.
    written.and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| _ = fs::remove_file(&draft))
}

fn draft_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = std::process::id();
    loop {
        let draft = path.with_file_name(format!(".certify-draft-{number}"));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                number = number.wrapping_add(1)
            }
            file => return Ok((draft, file?)),
        }
    }
}
