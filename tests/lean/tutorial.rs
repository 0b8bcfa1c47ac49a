//! Lean accepts the tutorial's export, and the theorem that the tutorial derives from it.

use crate::decide;
use crate::lake::Lake;

/// The fenced block of the tutorial that starts with `opening`, without its language.
fn block(opening: &str) -> &'static str {
    let mut blocks = include_str!("../../docs/tutorial.md").split("```");
    blocks.find(|it| it.starts_with(opening)).unwrap().split_once('\n').unwrap().1
}

#[test]
fn from_a_claim_to_a_theorem() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(block("lnd\n-- fair.lnd"))).accepts();
    lake.accepts_file("Mine.lean", block("lean\n"));
}
