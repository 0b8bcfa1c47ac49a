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
        "Certify/Checker/Facts.lean",
        "Certify/Checker/Steps.lean",
        "Certify/Checker/Tables.lean",
        "Certify/Checker/Terms.lean",
        "Certify/Language.lean",
        "Certify/Notation.lean",
        "Certify/Soundness.lean",
        "Certify/Soundness/Contracts.lean",
        "Certify/Soundness/Facts.lean",
        "Certify/Soundness/Reduction.lean",
        "Certify/Soundness/Rules.lean",
        "Certify/Soundness/Tables.lean",
        "Certify/Soundness/Terms.lean",
        "Certify/Soundness/Typing.lean",
        "Certify/Theory/Contexts.lean",
        "Certify/Theory/Refinement.lean",
        "Certify/Theory/Runs.lean",
        "Certify/Theory/Typing.lean",
    ];
    files.map(|(path, text)| (path.into(), text.into())).into()
}
