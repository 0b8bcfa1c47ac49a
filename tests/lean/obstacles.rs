//! Lean accepts each kind of obstacle to a retraction, and `coordinates`, and checks their operands.

use certify::certificate::{Evidence, Obstacle, Verdict};
use certify::kernel;

use crate::clauses::Attempt;
use crate::lake::Lake;
use crate::{decide, decide_as_named, exported, read};

const MORE: &str = "
claim refuted (n : N) : both retract (o -> o) -> o into bool
claim by_a_part : not must retract (bool -> bool) -> (bool -> bool) -> bool into (o -> o)^2
claim repeated : not may retract (bool -> o) -> o into bool^2
claim refuted_by_trials (n : N) : bounded must retract o -> bool into (o -> o) -> (o -> o) -> o
claim refuted_by_exits (n : N) : both retract bool into (o -> o)^9
claim refuted_by_coordinates (n : N) : not bounded must retract (bool -> bool -> bool) -> o into (o -> o)^_
claim by_coordinates : may retract (bool -> bool -> bool) -> o into (o -> o)^_
show beside : domain o -> o
";

#[test]
fn obstacles() {
    let checked =
        decide_as_named(&[include_str!("../../certificates/obstacles.lnd"), MORE].concat());
    let text = checked.certificate().to_json();
    for rule in ["infinite", "counting", "separation", "contradiction", "branching", "coordinates"]
    {
        assert!(text.contains(&format!("\"{rule}\"")), "no claim rests on {rule}");
    }
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
    let fewer = |text: &str| text.replacen("[]) 1 ", "[]) 0 ", 1);
    lake.edit("Proof/Obstacles.lean", fewer).rejects("Proof/Obstacles.lean", "is false");
}

#[test]
fn an_export_imports_the_rules_that_it_cites() {
    for (statement, module, rule) in [
        ("not may retract nat into bool^3", "Obstacles", "Biorder.Infinite"),
        ("not both retract nat into U", "Obstacles", "Theory.Branching"),
        (
            "not may retract o -> bool into (o -> o) -> (o -> o) -> o",
            "Obstacles",
            "Soundness.Contradiction",
        ),
        (
            "may retract (bool -> bool -> bool) -> o into (o -> o)^_",
            "Retractions",
            "Biorder.Coordinates",
        ),
    ] {
        let folder = exported(&decide(&format!("claim c : {statement}")));
        let text = read(folder.path(), &format!("Proof/{module}.lean"));
        let imports: Vec<_> =
            text.lines().filter_map(|it| it.strip_prefix("import Certify.")).collect();
        assert_eq!(imports, [rule]);
    }
}

#[test]
fn every_warrant() {
    let Attempt { mut sketch, clauses } = Attempt::tied();
    sketch.claims[0].1 =
        Verdict::Proved(vec![Evidence::Obstacle(Obstacle::Contradiction(clauses))]);
    let checked = kernel::check(sketch.certificate()).unwrap();
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
    let one_testing = |text: &str| text.replace(".both", ".must");
    lake.edit("Proof/Obstacles.lean", one_testing).rejects("Proof/Obstacles.lean", "is false");
}
