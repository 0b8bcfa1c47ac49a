//! What a reader of the export sees.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use certify::kernel::Checked;

use crate::{NAMES, RETRACTIONS, SHOWCASE, decide, exported, read, with_hostile_names};

fn readable(checked: &Checked) -> String {
    let folder = exported(checked);
    let file = |name| format!("-- {name}\n{}", read(folder.path(), name));
    ["Definitions.lean", "Claims.lean"].map(file).join("\n")
}

/// Every file under `root`, but for what Lake leaves there.
pub fn tree(root: &Path) -> BTreeMap<PathBuf, String> {
    let (mut files, mut pending) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(path) = pending.pop() {
        if path.ends_with(".lake") || path.ends_with("lake-manifest.json") {
            continue;
        }
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|it| it.unwrap().path()));
        } else {
            let text = fs::read_to_string(&path).unwrap();
            files.insert(path.strip_prefix(root).unwrap().to_owned(), text);
        }
    }
    files
}

#[test]
fn statements() {
    insta::assert_snapshot!(readable(&decide(SHOWCASE)));
}

#[test]
fn retractions() {
    insta::assert_snapshot!(readable(&decide(RETRACTIONS)));
}

#[test]
fn names() {
    insta::assert_snapshot!(readable(&decide(NAMES)));
}

#[test]
fn hostile_names() {
    insta::assert_snapshot!(readable(&with_hostile_names()));
}

#[test]
fn the_same_certificate_gives_the_same_bytes() {
    let [first, second] = [(); 2].map(|()| tree(exported(&decide(SHOWCASE)).path()));
    assert!(first == second);
}

#[test]
fn the_whole_library_is_embedded() {
    let project = tree(exported(&decide("")).path());
    let mut library = tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("lean"));
    library.remove(Path::new("lakefile.toml"));
    assert!(library.contains_key(Path::new("Certify/Language.lean")));
    for (path, text) in library {
        let embedded = project.get(&path) == Some(&text);
        assert!(embedded, "add {} to src/export/library.rs", path.display());
    }
}

/// Lake builds only what the root imports.
#[test]
fn the_root_of_the_library_leads_to_every_module() {
    let mut unreached = tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("lean"));
    unreached.retain(|path, _| path.extension().is_some_and(|it| it == "lean"));
    let mut pending = vec![PathBuf::from("Certify.lean")];
    while let Some(path) = pending.pop() {
        let text = unreached.remove(&path).unwrap_or_default();
        let imports = text.lines().filter_map(|line| line.strip_prefix("import "));
        pending.extend(imports.map(|module| (module.replace('.', "/") + ".lean").into()));
    }
    assert!(unreached.is_empty(), "import {:?} in lean/Certify.lean", unreached.keys());
}
