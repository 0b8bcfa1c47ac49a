//! The trusted code stays small, and apart from the rest.

use std::fs;
use std::path::{Path, PathBuf};

const TRUSTED: [&str; 5] = ["core", "core/model", "certificate", "kernel", "kernel/model"];
const ALLOWED_CRATES: [&str; 5] = ["std", "rustc_hash", "serde", "serde_json", "thiserror"];

/// The lines of a module that are neither blank nor comments.
fn code(module: &str) -> Vec<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module);
    let files: Vec<PathBuf> = match fs::read_dir(&path) {
        Ok(entries) => entries.map(|entry| entry.unwrap().path()).collect(),
        Err(_) => vec![path.with_extension("rs")],
    };
    let is_listed = |it: &Path| TRUSTED.iter().any(|module| it.ends_with(module));
    assert!(files.iter().all(|it| it.is_file() || is_listed(it)), "{module} has a new folder");
    let files = files.iter().filter(|it| it.is_file());
    let text: String = files.map(|it| fs::read_to_string(it).unwrap()).collect();
    let lines = text.lines().map(str::trim);
    let lines = lines.filter(|it| !it.is_empty() && !it.starts_with("//"));
    lines.map(str::to_owned).collect()
}

fn first_word(text: &str) -> &str {
    let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
    words.next().unwrap_or_default()
}

#[test]
fn it_imports_nothing_untrusted() {
    let code: Vec<String> = TRUSTED.into_iter().flat_map(code).collect();
    for line in &code {
        assert!(!line.contains("unsafe") && !line.contains("super::super"), "{line}");
        for path in line.split("crate::").skip(1) {
            assert!(TRUSTED.contains(&first_word(path)), "{line}");
        }
        if let Some(root) = line.strip_prefix("use ").map(first_word) {
            let is_own =
                ["crate", "super"].contains(&root) || code.contains(&format!("mod {root};"));
            assert!(is_own || ALLOWED_CRATES.contains(&root), "{line}");
        }
    }
}

#[test]
fn the_kernel_and_the_core_are_small() {
    for (modules, limit) in [(["kernel", "core"], 3000), (["kernel/model", "core/model"], 1600)] {
        let lines = modules.into_iter().flat_map(code).count();
        assert!(lines < limit, "{modules:?} have {lines} lines");
    }
}
