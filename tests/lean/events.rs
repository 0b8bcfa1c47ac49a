//! Events and algorithms at types with `N`, in Lean.

use certify::certificate::Verdict;
use certify::kernel;

use crate::lake::Lake;
use crate::{decide, decide_as_named, exported, read, search};

const SOURCE: &str = include_str!("events.lnd");
const ENDLESS: &str = "def walk (n : N) (f : U) : o := f n (walk (suc n) f)
    claim limit : must event walk 0 at (fun u x => x) fails";

#[test]
fn statements() {
    let checked = decide_as_named(SOURCE);
    insta::assert_snapshot!(read(exported(&checked).path(), "Claims.lean"));
}

#[test]
fn every_form() {
    let checked = decide(SOURCE);
    let proofs = read(exported(&checked).path(), "Proof/Events.lean");
    let forms = ".once .over .right .pick .survival .unasked .total .partial .flat .bounded .limit \
                 .fan .ordered_safe .ordered_branching";
    for form in forms.split_whitespace() {
        assert!(proofs.contains(form), "no claim uses {form}");
    }
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
}

#[test]
fn an_unknown_event_is_a_proposition() {
    let source = "claim open (m n : N) : not may event eq m at n, _, _ asks 2";
    let mut certificate = search("claims.lnd", source);
    certificate.claims[0].1 = Verdict::Unknown("it was not tried".into());
    let checked = kernel::check(certificate).unwrap();
    let claims = read(exported(&checked).path(), "Claims.lean");
    let claims = claims.split_whitespace().collect::<Vec<_>>().join(" ");
    let stated = "def «open» : Prop := ∀ (m n : ⟦N⟧), ¬ Certify.HasEvent .may";
    assert!(claims.contains(stated), "{claims}");
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
}

#[test]
fn such_events_need_no_finite_structure() {
    let folder = exported(&decide(ENDLESS));
    assert!(read(folder.path(), "Proof.lean").contains("import Proof.Events"));
    assert!(!folder.path().join("Proof/Model.lean").exists());
}

#[test]
fn a_changed_length() {
    let Some(lake) = Lake::find() else { return };
    let shorten = |text: &str| text.replace("(.omegaPlus 0)", "(.finite 0)");
    lake.export(&decide(ENDLESS))
        .edit("Proof/Events.lean", shorten)
        .rejects("Proof/Events.lean", "Type mismatch");
}

#[test]
fn a_changed_range() {
    let Some(lake) = Lake::find() else { return };
    let skip = |text: &str| text.replace(".over ⟨⟪0⟫", ".over ⟨⟪1⟫");
    lake.export(&decide(ENDLESS))
        .edit("Proof/Events.lean", skip)
        .rejects("Proof/Events.lean", "is false");
}
