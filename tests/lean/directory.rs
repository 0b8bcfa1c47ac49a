//! The export touches only the files that it wrote.

use std::fs;
use std::path::Path;

use certify::export::{ExportError, write_project};
use tempfile::TempDir;

use crate::text::tree;
use crate::{decide, exported, read};

const ONE: &str = "claim one : may converge err";
const TWO: &str = "claim two : must converge err";

#[track_caller]
fn assert_refused(folder: &Path, obstacle: &str) {
    let before = tree(folder);
    match write_project(&decide(TWO), folder) {
        Err(ExportError::NotOurs(path)) => assert_eq!(path, folder.join(obstacle)),
        other => panic!("{other:?}"),
    }
    assert!(tree(folder) == before, "something was written");
}

#[test]
fn a_second_export_replaces_the_first_and_keeps_other_files() {
    let folder = exported(&decide(ONE));
    fs::write(folder.path().join("Proof/Notes.lean"), "mine").unwrap();
    write_project(&decide(""), folder.path()).unwrap();
    let mut expected = tree(exported(&decide("")).path());
    expected.insert("Proof/Notes.lean".into(), "mine".into());
    assert!(!expected.contains_key(Path::new("Proof/Evidence0.lean")));
    assert!(tree(folder.path()) == expected);
}

#[test]
fn a_file_of_the_users_is_in_the_way() {
    for obstacle in ["lakefile.toml", "Proof", ".certify-export"] {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join(obstacle), "mine").unwrap();
        assert_refused(folder.path(), obstacle);
    }
}

#[test]
fn an_edited_file_is_the_users() {
    let folder = exported(&decide(ONE));
    fs::write(folder.path().join("Proof/Evidence0.lean"), "mine").unwrap();
    assert_refused(folder.path(), "Proof/Evidence0.lean");
    write_project(&decide(""), folder.path()).unwrap();
    assert_eq!(read(folder.path(), "Proof/Evidence0.lean"), "mine");
}

#[test]
fn a_manifest_cannot_reach_outside_its_directory() {
    let outer = TempDir::new().unwrap();
    let folder = outer.path().join("proofs");
    write_project(&decide(ONE), &folder).unwrap();
    fs::copy(folder.join("Claims.lean"), outer.path().join("Mine.lean")).unwrap();
    let manifest = read(&folder, ".certify-export");
    let line = manifest.lines().find(|it| it.ends_with(" Claims.lean"));
    let line = line.unwrap().replace("Claims", "../Mine");
    fs::write(folder.join(".certify-export"), manifest + &line).unwrap();
    write_project(&decide(TWO), &folder).unwrap();
    assert!(outer.path().join("Mine.lean").exists());
}

#[cfg(unix)]
#[test]
fn a_link_is_not_followed() {
    let (folder, elsewhere) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    std::os::unix::fs::symlink(elsewhere.path(), folder.path().join("Certify")).unwrap();
    assert_refused(folder.path(), "Certify");
}
