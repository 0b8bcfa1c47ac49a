//! Lean accepts each kind of obstacle to a retraction, and checks its operands.

use certify::certificate::{Evidence, Obstacle, Verdict};
use certify::kernel;

use crate::clauses::Attempt;
use crate::lake::Lake;
use crate::{decide, exported, read};

const MORE: &str = "
claim refuted (n : N) : both retract (o -> o) -> o into bool
claim by_a_part : not must retract (bool -> bool) -> (bool -> bool) -> bool into (o -> o)^2
claim repeated : not may retract (bool -> o) -> o into bool^2
show beside : domain o -> o
";

#[test]
fn obstacles() {
    let checked = decide(&[include_str!("../../certificates/obstacles.lnd"), MORE].concat());
    assert!(!checked.certificate().claims.iter().any(|it| matches!(it.1, Verdict::Unknown(_))));
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
    let fewer = |text: &str| text.replacen("[]) 1 ", "[]) 0 ", 1);
    lake.edit("Proof/Obstacles.lean", fewer).rejects("Proof/Obstacles.lean", "is false");
}

#[test]
fn an_infinite_source_needs_no_structure() {
    let folder = exported(&decide("claim c : not may retract nat into bool^3"));
    let text = read(folder.path(), "Proof/Obstacles.lean");
    let imports: Vec<_> = text.lines().filter(|it| it.starts_with("import Certify.")).collect();
    assert_eq!(imports, ["import Certify.Biorder.Infinite"]);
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
