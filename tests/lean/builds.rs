//! Lean accepts what the kernel accepts.

use std::path::Path;
use std::{fs, thread};

use certify::kernel;

use crate::lake::Lake;
use crate::{NAMES, RETRACTIONS, SHOWCASE, decide, with_hostile_names};

/// `Certify/Audit.lean` is among the modules, so this also checks the axioms of the library's own theorems.
#[test]
fn the_whole_library() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide("")).builds(&["Certify"]);
}

#[test]
fn every_form_of_claim() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(SHOWCASE)).accepts();
}

#[test]
fn every_form_of_retraction() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(RETRACTIONS)).accepts();
}

#[test]
fn the_stability_of_unknown_functions() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(include_str!("../cli/unknowns.lnd"))).accepts();
}

#[test]
fn the_example_certificates() {
    let Some(lake) = Lake::find() else { return };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("certificates");
    let files = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let is_certificate = |path: &Path| path.extension().is_some_and(|it| it == "cert");
    let certificates: Vec<_> = files.filter(|path| is_certificate(path)).collect();
    assert!(!certificates.is_empty());
    for path in certificates {
        let certificate = kernel::read(&fs::read_to_string(path).unwrap()).unwrap();
        lake.export(&kernel::check(certificate).unwrap()).accepts();
    }
}

#[test]
fn awkward_names() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(NAMES)).accepts();
    lake.export(&with_hostile_names()).accepts();
}

#[test]
fn no_claims() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide("")).accepts();
}

#[test]
fn deep_terms_and_large_types() {
    let worker = thread::Builder::new().stack_size(256 << 20);
    worker.spawn(build_deep_terms).unwrap().join().unwrap();
}

fn build_deep_terms() {
    let Some(lake) = Lake::find() else { return };
    let (calls, brackets, tower) = ("same (".repeat(1500), ")".repeat(1500), "two ".repeat(24));
    let source = format!(
        "def same (x : o) := x  def two f x := f (f x)
         claim deep : must converge {calls}err{brackets}
         claim tall : may converge {tower}same err"
    );
    lake.export(&decide(&source)).accepts();
}

#[test]
fn hints_and_abstractions() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(include_str!("numerals.lnd"))).accepts();
    let other_branch = |text: &str| text.replace("zero + pred_erased more", "zero + more");
    lake.edit("Definitions.lean", other_branch).rejects("Proof/Link", "decide");
}
