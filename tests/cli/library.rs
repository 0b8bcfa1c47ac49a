//! The standard library, and numerals where a `nat` is expected.

use crate::bad_sources::messages;
use crate::command::{Folder, check};

const MODULES: [&str; 5] = ["bind", "booleans", "coin", "spcf", "streams"];

#[test]
fn each_module_proves_its_own_claims() {
    let folder = Folder::with(&[("all.lnd", "")]);
    let imports = folder.run(&["library"]).expect_status(0).output;
    assert!(imports.lines().map(|line| line.split(' ').nth(1).unwrap()).eq(MODULES));
    check("all.lnd", &imports, &[]).expect_status(0);
    // `bind` has only its built-in word, which no other file can use.
    for module in &MODULES[1..] {
        let text = folder.run(&["library", module]).expect_status(0).output;
        let report = check("a.lnd", &text, &["--json", "--timeout=120"]).expect_status(0).json();
        assert!(report["claims"].as_array().unwrap().len() >= 3, "{module}");
    }
}

#[test]
fn the_manual_lists_every_name() {
    let page = include_str!("../../docs/library.md");
    for module in MODULES {
        let text = Folder::with(&[("a", "")]).run(&["library", module]).output;
        for line in text.lines().filter_map(|line| line.strip_prefix("def ")) {
            let name = line.split(' ').next().unwrap();
            let is_listed = [" ", "`"].iter().any(|end| page.contains(&format!("`{name}{end}")));
            assert!(is_listed, "docs/library.md lacks `{name}`");
        }
    }
}

#[test]
fn bind_passes_on_the_arguments_of_any_type() {
    let text = "import bind
        claim at_o (m : nat) (f : N -> o) : both bind m f == m f
        claim at_bool (m : nat) (f : N -> bool) : both bind m f == fun x y => m (fun n => f n x y)
        claim mixed (m : nat) (f : N -> N -> bool -> o) : both bind m f == fun u b => m (fun n => f n u b)
        claim once : not may converge bind (0 + 1) (fun n => eq n n) div err";
    check("a.lnd", text, &[]).expect_status(0);
}

#[test]
fn a_module_is_shared_between_files_and_can_be_hidden() {
    let folder = Folder::with(&[
        (
            "a.lnd",
            "import spcf import \"b.lnd\" import booleans def not := two\nclaim c : both not == 2 claim d : both xor tt tt == ff",
        ),
        ("b.lnd", "import spcf def two := succ 1"),
        ("spcf.lnd", "this file is not the module"),
    ]);
    folder.write("a.cert", folder.run(&["a.lnd"]).expect_status(0).output);
    folder.run(&["verify", "a.cert", "--source", "a.lnd"]).expect_status(0);
}

#[test]
fn a_numeral_is_accepted_where_a_nat_is_expected() {
    let text = "import spcf
        def seven := 7
        def bit : nat := 0 + 1
        def apply m := m (fun n => err)
        def later b := if b then 1 else succ 1
        def shifted (n : N) (x : o) : nat := suc (suc n)
        claim literal : both succ 2 == fun k => k 3
        claim on_the_left : both 3 == succ 2
        claim named : both succ seven == 8
        claim variable (n : N) : both succ n == suc n
        claim under_binders (n : N) : both shifted n err == succ (succ n)
        claim by_let : both (let n := 4 in succ n) == (5 : N)
        claim choice : both bit == fun k => k 0 + k 1
        claim partly_known : must converge apply 3
        claim known_later : both later tt == 1
        claim wrong : not may succ 2 <= 2";
    let report = check("a.lnd", text, &["--json"]).expect_status(0).json();
    assert_eq!(report["claims"][0]["statement"], "both succ 2 == fun k => k 3");
    assert_eq!(report["claims"][3]["statement"], "(n : N) : both succ n == suc n");
}

#[test]
fn library_errors() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "import stream",
            "import others",
            "claim c : may converge halts 1",
            "def f := builtin",
            "def bit := 0 + 1",
            "def b : bool := 1",
            "def f (m : nat) := eq m 0",
            "import coin\nclaim c : bounded must converge newcoin err",
        ]
    ));
    let quoted = check("a.lnd", "import \"spcf.lnd\"", &[]).expect_status(2);
    assert!(quoted.errors.contains("`import spcf`"));
}
