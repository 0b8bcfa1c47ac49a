//! Faults that other checkers' commands have shipped. `tests/kernel/faults.rs` has those of their rules.

use std::fs;

use crate::command::Folder;

const TRUE: &str = "claim yes : may converge err\n";

#[test]
fn a_truncated_certificate_never_exits_0() {
    let folder = Folder::with(&[("a.lnd", TRUE)]);
    let text = folder.run(&["a.lnd"]).expect_status(0).output;
    let cuts = text.match_indices('\n').map(|it| it.0);
    for cut in cuts.filter(|&it| it < text.len() - 1).chain([0, text.len() - 2]) {
        folder.write("a.cert", &text[..cut]);
        folder.run(&["verify", "a.cert"]).expect_status(1);
        folder.run(&["lean", "a.cert", "-o", "proofs"]).expect_status(1);
    }
}

#[test]
fn an_input_with_errors_never_exits_0() {
    let faults = [
        ")",
        "/- open",
        "\0",
        "def unused := nothing",
        "def unused : o := tt",
        "import \"bad.lnd\"",
        "claim",
    ];
    for fault in faults {
        let folder =
            Folder::with(&[("a.lnd", format!("{TRUE}{fault}")), ("bad.lnd", "def".into())]);
        for command in [&["a.lnd"][..], &["check", "a.lnd", "--only=yes"], &["run", "a.lnd", "err"]]
        {
            assert_eq!(folder.run(command).expect_status(2).output, "", "{fault}");
        }
    }
    let cut = Folder::with(&[("a.hrs", "%BEGING S -> a. %ENDG %BEGINA q a -> .")]);
    cut.run(&["a.hrs"]).expect_status(2);
}

#[test]
fn a_file_with_nothing_to_decide_says_so() {
    let outcome = Folder::with(&[("a.lnd", "")]).run(&["check", "a.lnd"]);
    assert_eq!(outcome.errors, "warning: a.lnd has no claim and no query\n");
}

/// Each is within the limit, and is parsed, checked, printed, run and exported.
#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let around = |opening: &str, closing: &str, count| {
        format!("{}err{}", opening.repeat(count), closing.repeat(count))
    };
    let programs = [
        around("(", ")", 19_990),
        around("same (", ")", 19_990),
        around("", " + div", 5_000),
        around("if tt then ", " else div", 9_000),
        around("let x := ", " in x", 9_000),
        format!("eq {}0{} 0 div err", "(suc ".repeat(19_990), ")".repeat(19_990)),
    ];
    for program in programs {
        let text =
            format!("def same (x : o) := x def main := {program} claim c : may converge main");
        let folder = Folder::with(&[("a.lnd", text)]);
        folder.run(&["a.lnd", "-o", "a.cert", "--timeout=300"]).expect_status(0);
        folder.run(&["verify", "a.cert"]).expect_status(0);
        folder.run(&["lean", "a.cert", "-o", "proofs"]).expect_status(0);
        assert!(folder.run(&["run", "a.lnd"]).output.contains("converges"));
    }
}

/// `tests/lean/` has Lean build such names, and `pictures.rs` draws them.
#[test]
fn names_and_file_names_stay_text() {
    let names = ["end", "theorem", "Nat", "rfl", "_", "истина"];
    let item = |name| {
        format!("def {name} := err claim {name} : may converge {name} show {name} : domain o\n")
    };
    let source = names.map(item).concat();
    let hostile = if cfg!(unix) { "\"<&\n-- theorem x : False «'.lnd" } else { "& '.lnd" };
    let folder = Folder::with(&[("plain.lnd", &source), (hostile, &source)]);
    let report = folder.run(&["check", hostile, "--json"]).expect_status(0).json();
    let reported =
        report["claims"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap());
    assert!(reported.eq(names));

    let products = |file: &str, stem: &str| {
        let certificate = format!("{file}.cert");
        folder.run(&[file, "-o", &certificate, "--pictures", stem]).expect_status(0);
        folder.run(&["lean", &certificate, "-o", stem]).expect_status(0);
        let files = ["Claims.lean", "Definitions.lean", "lakefile.toml", "end.svg", "истина.dot"];
        files.map(|it| fs::read_to_string(folder.path().join(stem).join(it)).unwrap())
    };
    let plain = products("plain.lnd", "first");
    assert!(plain[0].contains("theorem «end»") && plain[0].contains("theorem «theorem»"));
    assert_eq!(plain, products(hostile, &format!("{hostile} out")));
}
