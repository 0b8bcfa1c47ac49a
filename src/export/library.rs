//! The Lean library, embedded so that an export needs nothing else.

use super::Files;

macro_rules! embed {
    ($($path:literal,)*) => {
        [$(($path, include_str!(concat!("../../lean/", $path))),)*]
    };
}

pub fn files() -> Files {
    let files = embed![
        "lean-toolchain",
        "Certify.lean",
        "Certify/Biorder.lean",
        "Certify/Biorder/Adequacy.lean",
        "Certify/Biorder/Coding.lean",
        "Certify/Biorder/Denotes.lean",
        "Certify/Biorder/Diagrams.lean",
        "Certify/Biorder/FixedPoints.lean",
        "Certify/Biorder/Laws.lean",
        "Certify/Biorder/Semantics.lean",
        "Certify/Biorder/Sums.lean",
        "Certify/Biorder/Tabulation.lean",
        "Certify/Biorder/Uncurried.lean",
        "Certify/Checker/Facts.lean",
        "Certify/Checker/Forms.lean",
        "Certify/Checker/Simulation.lean",
        "Certify/Checker/Steps.lean",
        "Certify/Checker/Tables.lean",
        "Certify/Checker/Terms.lean",
        "Certify/Denotation.lean",
        "Certify/Events.lean",
        "Certify/Functions.lean",
        "Certify/Language.lean",
        "Certify/Library/FullAbstraction.lean",
        "Certify/Library/Terms.lean",
        "Certify/Library/WeakContinuity.lean",
        "Certify/Notation.lean",
        "Certify/Ocds.lean",
        "Certify/Ocds/ArrowGrid.lean",
        "Certify/Ocds/Bits.lean",
        "Certify/Ocds/Constructions.lean",
        "Certify/Ocds/Declared.lean",
        "Certify/Ocds/Elements.lean",
        "Certify/Ocds/Fun.lean",
        "Certify/Ocds/Grids.lean",
        "Certify/Ocds/Isomorphism.lean",
        "Certify/Ocds/Listing.lean",
        "Certify/Ocds/Masks.lean",
        "Certify/Ocds/Meets.lean",
        "Certify/Ocds/Naming.lean",
        "Certify/Ocds/States.lean",
        "Certify/Ocds/Strat.lean",
        "Certify/Soundness.lean",
        "Certify/Soundness/Advances.lean",
        "Certify/Soundness/Contracts.lean",
        "Certify/Soundness/Facts.lean",
        "Certify/Soundness/Forms.lean",
        "Certify/Soundness/Moves.lean",
        "Certify/Soundness/Reduction.lean",
        "Certify/Soundness/Rules.lean",
        "Certify/Soundness/Simulation.lean",
        "Certify/Soundness/Tables.lean",
        "Certify/Soundness/Terms.lean",
        "Certify/Soundness/Typing.lean",
        "Certify/Structures.lean",
        "Certify/Theory/Contexts.lean",
        "Certify/Theory/CountableChoice.lean",
        "Certify/Theory/Fragments.lean",
        "Certify/Theory/Heights.lean",
        "Certify/Theory/Recursion.lean",
        "Certify/Theory/Refinement.lean",
        "Certify/Theory/Runs.lean",
        "Certify/Theory/Similarity.lean",
        "Certify/Theory/Typing.lean",
    ];
    files.map(|(path, text)| (path.into(), text.into())).into()
}
