//! Writes pictures into a directory.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::{Picture, dot, svg};

/// File systems allow 255 bytes.
const LONGEST_STEM: usize = 120;

/// Writes `NAME.svg` and `NAME.dot` for each picture.
pub fn write_all(pictures: &[Picture], directory: &Path) -> Result<(), String> {
    let failure = |path: &Path, error| format!("cannot write {}: {error}", path.display());
    std::fs::create_dir_all(directory).map_err(|error| failure(directory, error))?;
    let mut taken = FxHashSet::default();
    for picture in pictures {
        let stem = unused(&stem(&picture.name), &mut taken);
        for (extension, text) in [("svg", svg::draw(picture)), ("dot", dot::draw(picture))] {
            let path = directory.join(format!("{stem}.{extension}"));
            crate::output::replace(&path, &text).map_err(|error| failure(&path, error))?;
        }
    }
    Ok(())
}

/// A certificate can give a query any name, so only what the language allows in one is kept.
fn stem(name: &str) -> String {
    let is_safe = |it: char| it.is_alphanumeric() || matches!(it, '_' | '\'');
    let characters = name.char_indices().take_while(|it| it.0 < LONGEST_STEM);
    let stem: String = (characters.map(|(_, it)| if is_safe(it) { it } else { '_' })).collect();
    if stem.is_empty() { "_".to_owned() } else { stem }
}

/// Some file systems ignore case, so names that differ only in case get numbers too.
fn unused(stem: &str, taken: &mut FxHashSet<String>) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}"));
    let mut candidates = std::iter::once(stem.to_owned()).chain(numbered);
    let unused = candidates.find(|it| taken.insert(it.to_lowercase()));
    unused.expect("there is always another number")
}
