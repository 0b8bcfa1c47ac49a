//! The files in `certificates/`, the examples in the manual, and the shared inputs where they exist.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::command::{Outcome, check};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn certify(arguments: &[&Path]) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_certify"));
    Outcome::of(command.args(arguments).current_dir(root()))
}

fn files(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder)).into_iter().flatten();
    let wanted =
        |path: &PathBuf| path.extension().is_some_and(|it| extensions.iter().any(|e| it == *e));
    let mut paths: Vec<_> = entries.map(|it| it.unwrap().path()).filter(wanted).collect();
    paths.sort();
    paths
}

#[test]
fn each_example_is_beside_its_current_certificate() {
    let sources = files("certificates", &["lnd", "hrs"]);
    assert!(!sources.is_empty());
    for source in sources {
        let (made, certificate) = (certify(&[&source]), source.with_extension("cert"));
        if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            std::fs::write(&certificate, &made.output).unwrap();
        }
        let kept = std::fs::read_to_string(&certificate).unwrap_or_default();
        assert!(kept == made.output, "{certificate:?} is stale: run `make refresh`");
        let verify = ["verify".as_ref(), &*certificate, "--source".as_ref(), &*source];
        let verified = certify(&verify).expect_status(made.status);
        assert!(verified.output.contains("The certificate is valid"));
        assert!(made.status <= 1, "{}", made.errors);
        let name = source.file_stem().unwrap().to_str().unwrap();
        insta::assert_snapshot!(format!("report-{name}"), made.errors);
    }
}

/// The text of each block of `page` that is fenced with this `language`.
fn blocks<'a>(page: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

pub fn pages() -> Vec<PathBuf> {
    [files("docs", &["md"]), files(".", &["md"])].concat()
}

/// The name in the first line of a source that the manual's sessions use.
pub fn file_name(source: &str) -> Option<&str> {
    source
        .lines()
        .next()?
        .strip_prefix("-- ")
        .filter(|it| it.ends_with(".lnd") && !it.contains(' '))
}

#[test]
fn the_manual_shows_valid_sources() {
    let mut count = 0;
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        for language in ["lnd", "hrs"] {
            for source in blocks(&page, language).filter(|it| file_name(it).is_none()) {
                let outcome = check(&format!("example.{language}"), source, &[]);
                assert!(
                    matches!(outcome.status, 0 | 3),
                    "{path:?}\n{}{}",
                    outcome.errors,
                    outcome.output
                );
                count += 1;
            }
        }
    }
    assert!(count > 0);
}

#[test]
fn the_shared_schemes_get_their_verdicts() {
    let folder = root().join("../shared/hrs");
    let Ok(expected) = std::fs::read_to_string(folder.join("expected.tsv")) else {
        return eprintln!("skipped: there is no ../shared");
    };
    for (name, verdict) in expected.lines().filter_map(|line| line.split_once('\t')) {
        let report = certify(&["check".as_ref(), &folder.join(name), "--json".as_ref()]).json();
        let safe = &report["claims"][0];
        assert_eq!(safe["verdict"], verdict, "{name}");
        assert_eq!(safe["path"].is_object(), verdict == "refuted", "{name}");
    }
}

#[test]
fn the_shared_claims_are_read_and_none_is_refuted() {
    let paths = files("../shared/acceptance", &["lnd"]);
    if paths.is_empty() {
        return eprintln!("skipped: there is no ../shared");
    }
    for path in paths {
        let outcome = certify(&["check".as_ref(), &path, "--timeout=0.2".as_ref()]);
        assert!(matches!(outcome.status, 0 | 3), "{}{}", outcome.errors, outcome.output);
        assert_eq!(outcome.errors, "");
    }
}

#[test]
fn the_readme_lists_every_page() {
    for page in files("docs", &["md"]) {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(include_str!("../../README.md").contains(&format!("| [docs/{name}]")), "{name}");
    }
}
