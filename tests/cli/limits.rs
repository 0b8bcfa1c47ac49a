//! Deep and large input either works or is refused with the name of a limit.

use crate::command::{Folder, check};

#[test]
fn five_thousand_nested_lets_check() {
    let lets: String = (0..5000).map(|it| format!("let x{} := x{it} in ", it + 1)).collect();
    let text = format!("claim c : must converge let x0 := err in {lets} x5000");
    let folder = Folder::with(&[("a.lnd", text)]);
    folder.write("a.cert", folder.run(&["a.lnd"]).expect_status(0).output);
    folder.run(&["verify", "a.cert", "--source", "a.lnd"]).expect_status(0);
}

#[test]
fn types_that_are_exponential_as_trees_stay_shared() {
    let doubled = |it| format!("type t{} := t{it} -> t{it}\n", it + 1);
    let types: String = (0..200).map(doubled).collect();
    let text = format!("type t0 := o {types} def f (x : t200) := err claim c : may converge f div");
    let folder = Folder::with(&[("a.lnd", &text)]);
    folder.write("a.cert", folder.run(&["a.lnd"]).expect_status(0).output);
    let report = folder.run(&["verify", "a.cert"]).expect_status(0).output;
    assert!(report.contains("too long to print") && report.len() < 10_000);
    let mismatch = check("a.lnd", &text.replace("f div", "f 0"), &[]).expect_status(2);
    assert!(mismatch.errors.len() < 10_000);
}

#[test]
fn input_past_a_limit_is_refused() {
    const MANY: usize = 1_000_000;
    let term = |text: String| ("a.lnd", format!("def f x := {text}"));
    let scheme = |rule: String, formula: String| {
        let automaton = format!("%BEGINR %ENDR %BEGINATA q c -> {formula}true. %ENDATA");
        ("a.hrs", format!("%BEGING S -> {rule}c. %ENDG {automaton}"))
    };
    let squared = |it| format!("def d{} x := d{it} (d{it} x)\n", it + 1);
    let squares: String = (0..40).map(squared).collect();
    let deeper = |it| format!("F{} x -> x F{it}.\n", it + 1);
    let chain = "c. F0 -> c. ".to_owned() + &(0..60_000).map(deeper).collect::<String>();
    let cases = [
        term("(".repeat(MANY)),
        term("x + ".repeat(MANY) + "x"),
        term("x ".repeat(MANY)),
        term("fun x => ".repeat(MANY / 10) + "x"),
        term(format!("(x : {}o)", "o -> ".repeat(MANY))),
        term(format!("x {}", "9".repeat(40))),
        term(format!("x def d0 x k := k x x {squares}")),
        term(" ".repeat(33 << 20)),
        scheme("(".repeat(MANY), String::new()),
        scheme("c ".repeat(MANY), String::new()),
        scheme(chain + "G -> ", String::new()),
        scheme(String::new(), "(".repeat(MANY)),
    ];
    for (name, text) in cases {
        let outcome = check(name, &text, &[]).expect_status(2);
        assert!(outcome.errors.contains("the limit of"), "{}", outcome.errors);
        assert!(outcome.errors.len() < 10_000);
    }
}
