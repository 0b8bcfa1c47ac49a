//! Loops that are written in other ways, and library lemmas at an instance or in a context.

use crate::command::check;

const VARIANTS: &str = include_str!("matching.lnd");

#[test]
fn each_variant_has_the_verdict_in_its_name() {
    let report = check("a.lnd", VARIANTS, &["--json", "--timeout", "600"]).json();
    let claims = report["claims"].as_array().unwrap();
    assert_eq!(claims.len(), VARIANTS.matches("\nclaim ").count());
    for claim in claims {
        let name = claim["name"].as_str().unwrap();
        let verdict = if name.starts_with("true_") { "proved" } else { "refuted" };
        assert_eq!(claim["verdict"], verdict, "{name}");
    }
}
