//! Lean rejects an export that has been changed to say something else.

use certify::kernel::Checked;

use crate::decide;
use crate::lake::Lake;

const FALSE: &str = "is false";

fn honest() -> Checked {
    decide(
        "def retry : o := err + retry
         claim stops : may converge retry
         claim order : may div < tt",
    )
}

#[test]
fn a_changed_statement() {
    let Some(lake) = Lake::find() else { return };
    let strengthen = |text: &str| text.replace("⇓[may]", "⇓[must]");
    lake.export(&honest()).edit("Claims.lean", strengthen);
    lake.rejects("Claims.lean", "Type mismatch");
    // The evidence does not bear the same change either.
    let strengthen = |text: &str| text.replace(" .may ", " .must ");
    lake.edit("Proof/Evidence0.lean", strengthen);
    lake.rejects("Proof/Evidence0.lean", FALSE);
}

#[test]
fn a_changed_definition() {
    let Some(lake) = Lake::find() else { return };
    let spoil = |text: &str| text.replace("err + retry", "div + retry");
    lake.export(&honest()).edit("Definitions.lean", spoil);
    lake.rejects("Proof/Link.lean", FALSE);
}

#[test]
fn a_changed_proof() {
    let Some(lake) = Lake::find() else { return };
    let blank_facts = |text: &str| text.replace("facts0⟩", ".page 0⟩");
    lake.export(&honest()).edit("Proof/Tables.lean", blank_facts);
    lake.rejects("Proof/Check0.lean", FALSE);
}

#[test]
fn a_proof_that_assumes_something() {
    let Some(lake) = Lake::find() else { return };
    let assume = |text: &str| {
        let text = text.replace("namespace Source", "axiom wish : False\nnamespace Source");
        text.replace("Proof.claim1", "wish.elim")
    };
    lake.export(&honest()).edit("Claims.lean", assume);
    lake.rejects("Audit.lean", "wish");
    let skip = |text: &str| text.replace("Proof.claim0", "sorry");
    lake.export(&honest()).edit("Claims.lean", skip);
    lake.rejects("Audit.lean", "sorryAx");
}
