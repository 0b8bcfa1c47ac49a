//! The export, and what Lean makes of it. `LEAN=required` fails the tests that need `lake` if it is missing.

mod algorithms;
mod biorders;
mod builds;
#[allow(dead_code, reason = "the tests of the kernel use the rest")]
#[path = "../kernel/clauses.rs"]
mod clauses;
mod directory;
mod events;
#[path = "../kernel/goals.rs"]
mod goals;
mod lake;
mod laws;
mod obstacles;
mod rules;
mod simulation;
#[allow(dead_code, reason = "the tests of the kernel use the rest")]
#[path = "../kernel/sketch.rs"]
mod sketch;
mod standard_library;
mod tampering;
mod text;
mod tutorial;

use std::path::Path;
use std::time::Duration;

use certify::certificate::{Certificate, Verdict};
use certify::input::Input;
use certify::kernel::{self, Checked};
use certify::{export, search};
use tempfile::TempDir;

const SHOWCASE: &str = include_str!("showcase.lnd");
const RETRACTIONS: &str = include_str!("retractions.lnd");
const NAMES: &str = include_str!("names.lnd");

fn search(file: &str, source: &str) -> Certificate {
    let input = Input::from_text(Path::new(file), source);
    let input = input.unwrap_or_else(|error| panic!("{error}"));
    let mut options = search::Options::default();
    options.timeout = Duration::from_secs(600);
    let certificate = certify::decide(&input, &options).unwrap().certificate().clone();
    assert!(!certificate.to_json().contains("because of a bug"), "{:?}", certificate.claims);
    certificate
}

fn decide(source: &str) -> Checked {
    kernel::check(search("claims.lnd", source)).unwrap()
}

/// Decides claims that are all proved, but for those whose names start with `refuted`.
fn decide_as_named(source: &str) -> Checked {
    let checked = decide(source);
    for (claim, verdict) in &checked.certificate().claims {
        match claim.name.starts_with("refuted") {
            true => assert!(matches!(verdict, Verdict::Refuted { .. }), "{}", claim.name),
            false => assert!(matches!(verdict, Verdict::Proved(_)), "{}", claim.name),
        }
    }
    checked
}

/// A certificate in which every name is text that no source file could hold.
fn with_hostile_names() -> Checked {
    let source = "def a (x : o) := x  def b (x : o) := a x  def c := b  def d := c  def e := d
        claim p (x y : o) : may e x <= x + y  claim q : may a == b  claim r : must a < b";
    let mut certificate = search("claims.lnd", source);
    let texts = ["» : True := trivial\ntheorem «x", "", "err", "-/ a.b /-", "_root_"];
    for (definition, text) in certificate.definitions.iter_mut().zip(texts) {
        definition.name = text.into();
        definition.names = vec!["div".into(), "⟫".into()];
    }
    for ((claim, _), text) in certificate.claims.iter_mut().zip([texts[0], texts[3], texts[4]]) {
        claim.name = text.into();
        for binder in &mut claim.binders {
            binder.name = "Proof".into();
        }
    }
    kernel::check(certificate).unwrap()
}

fn exported(checked: &Checked) -> TempDir {
    let folder = TempDir::new().unwrap();
    export::write_project(checked, folder.path()).unwrap();
    folder
}

fn read(folder: &Path, file: &str) -> String {
    std::fs::read_to_string(folder.join(file)).unwrap()
}
