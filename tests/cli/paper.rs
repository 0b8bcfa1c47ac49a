//! Everything that `docs/paper.md` cites exists.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

const PAGE: &str = include_str!("../../docs/paper.md");
const NOTHING: &str = "Nothing does";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The result, the examples and the Lean names of each row.
fn rows() -> Vec<[&'static str; 3]> {
    let lines = PAGE.lines().filter(|it| it.starts_with('|'));
    let cells = lines.map(|it| it.trim_matches('|').split('|').map(str::trim).collect::<Vec<_>>());
    let rows = cells.map(|it| <[_; 3]>::try_from(it).expect("a row has three cells"));
    let rows: Vec<_> = rows.filter(|it| !["Examples", "---"].contains(&it[1])).collect();
    assert!(!rows.is_empty());
    rows
}

fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// Adds the full name of each declaration in the Lean files under `path`.
fn declare(path: &Path, names: &mut HashSet<String>) {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.for_each(|it| declare(&it.unwrap().path(), names));
    }
    let (text, mut spaces) = (fs::read_to_string(path).unwrap(), Vec::new());
    for line in text.lines().filter(|it| !it.starts_with(' ')) {
        let mut words =
            line.split(' ').filter(|&it| !it.starts_with("@[") && it != "noncomputable");
        match (words.next(), words.next()) {
            (Some("namespace"), Some(name)) => spaces.extend(name.split('.')),
            (Some("end"), Some(name)) => {
                let closed: Vec<_> = name.split('.').collect();
                spaces = spaces.strip_suffix(&closed[..]).unwrap_or(&spaces).to_vec();
            }
            (Some("theorem" | "def" | "abbrev" | "structure" | "inductive"), Some(name)) => {
                names.insert([&spaces[..], &[name]].concat().join("."));
            }
            _ => {}
        }
    }
}

#[test]
fn each_row_cites_something_or_says_that_nothing_does() {
    for [result, examples, lean] in rows() {
        let cites = quoted(examples).chain(quoted(lean)).next().is_some();
        assert_eq!(cites, examples != NOTHING, "{result}");
    }
}

#[test]
fn its_examples_are_in_their_files() {
    let cells = rows().into_iter().map(|it| it[1]).filter(|&it| !it.is_empty() && it != NOTHING);
    for group in cells.flat_map(|it| it.split(';')) {
        let link = group.split(['(', ')']).nth(1).unwrap_or_else(|| panic!("{group}"));
        let source = fs::read_to_string(root().join("docs").join(link));
        let source = source.unwrap_or_else(|error| panic!("{link}: {error}"));
        for name in quoted(group) {
            let starts = ["claim", "show"].map(|keyword| format!("\n{keyword} {name} "));
            assert!(starts.iter().any(|it| source.contains(it)), "{link} has no `{name}`");
        }
    }
}

#[test]
fn its_lean_names_are_declared() {
    let mut names = HashSet::new();
    declare(&root().join("lean/Certify"), &mut names);
    let cited = rows().into_iter().flat_map(|it| quoted(it[2]));
    let missing: Vec<_> = cited.filter(|it| !names.contains(&format!("Certify.{it}"))).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
