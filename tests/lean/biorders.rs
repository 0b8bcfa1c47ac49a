//! Tables, domains and denotations in Lean.

use certify::export::{self, ExportError};

use crate::lake::Lake;
use crate::{SHOWCASE, decide, exported, read};

const SOURCE: &str = include_str!("biorders.lnd");

#[test]
fn statements() {
    let folder = exported(&decide(SOURCE));
    let files = ["Definitions.lean", "Claims.lean"].map(|name| read(folder.path(), name));
    insta::assert_snapshot!(files.join("\n"));
}

#[test]
fn every_form() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(SOURCE)).accepts();
}

/// Lean reads a list of 64 items or more in another way.
#[test]
fn a_long_domain() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide("show long : domain o -> o -> o -> o -> bool")).accepts();
}

#[test]
fn only_a_claim_about_the_model_imports_it() {
    let imports_model = |source| {
        let folder = exported(&decide(source));
        let files = ["Definitions.lean", "Proof.lean"].map(|name| read(folder.path(), name));
        [files[0].contains("Functions"), files[1].contains("Model")]
    };
    assert_eq!(imports_model(SHOWCASE), [false; 2]);
    assert_eq!(imports_model(SOURCE), [true; 2]);
}

#[test]
fn a_changed_table() {
    let Some(lake) = Lake::find() else { return };
    let source = "table same : o -> o := | err => err | _ => div  claim c : may stable same";
    let spoil = |text: &str| text.replace("[.none], ⟪div⟫", "[.none], ⟪err⟫");
    lake.export(&decide(source)).edit("Definitions.lean", spoil);
    lake.rejects("Proof/Model.lean", "mismatch");
}

#[test]
fn a_changed_diagram() {
    let Some(lake) = Lake::find() else { return };
    let spoil = |text: &str| text.replace("(0, 1)", "(0, 0)");
    lake.export(&decide("show answers : domain o"))
        .edit("Claims.lean", spoil)
        .edit("Proof/Model.lean", spoil);
    lake.rejects("Proof/Model.lean", "is false");
}

#[test]
fn a_structure_past_the_limit() {
    let cells: Vec<_> = (0..2100).map(|number| format!("c{number}")).collect();
    let cells = cells.join(", ");
    let source = format!("structure Wide := | cells {cells}  claim c : state {{}} in Wide");
    let folder = tempfile::TempDir::new().unwrap();
    let refusal = export::write_project(&decide(&source), folder.path());
    assert!(matches!(refusal, Err(ExportError::TooLarge("structures", _))));
}
