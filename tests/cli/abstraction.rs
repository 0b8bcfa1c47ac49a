//! `show … abstraction`.

use crate::command::{Folder, check};
use crate::numerals::CASE;

const DEFINITIONS: &str = "
def even (n : N) : bool := fun yes no => case n yes (fun m => odd m yes no)
def odd (n : N) : bool := fun yes no => case n no (fun m => even m yes no)
def twice f x := f (f x)
def scan (f : U) : o := fix (fun again u => f u (again (suc u))) 0
";

#[test]
fn the_report_is_that_of_the_manual() {
    let blocks: Vec<&str> = include_str!("../../docs/abstraction.md").split("```").collect();
    let output =
        check("a.lnd", blocks[1].strip_prefix("lnd").unwrap(), &[]).expect_status(0).output;
    assert!(output.starts_with(blocks[3].strip_prefix("text\n").unwrap()), "{output}");
}

#[test]
fn mutual_recursion_and_fix_are_erased() {
    let source = format!(
        "{CASE}{DEFINITIONS} show parity : both abstraction even  show s : must abstraction scan"
    );
    insta::assert_snapshot!(check("a.lnd", &source, &[]).expect_status(0).output);
}

/// The search knows nothing of erasure, so it is a second opinion.
#[test]
fn what_it_prints_can_be_pasted_back_and_proved() {
    let terms = [
        "even",
        "choose",
        "eq",
        "scan",
        "twice (fun (x : o) => x)",
        "fun (k : N -> o) => twice (fun g => g + k) (if tt then err else k) 3",
        "fun (f : N -> N -> bool) (x : o) => f 1 2 x div",
    ];
    for term in terms {
        let mut source = format!("{CASE}{DEFINITIONS} show s : both abstraction {term}\n");
        let report = check("a.lnd", &source, &["--json"]).expect_status(0).json();
        let shown = &report["shows"][0]["abstraction"];
        let lines =
            |key: &str| shown[key].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        source.extend(lines("definitions").map(|it| format!("{it}\n")));
        let [finite, ty] = ["term", "type"].map(|it| shown[it].as_str().unwrap());
        assert!(!ty.contains('N'), "{ty}");
        source += &format!("show element : may denotation ({finite} : {ty})\n");
        source.extend(
            lines("inequations").enumerate().map(|(at, it)| format!("claim c{at} : {it}\n")),
        );
        let report =
            check("a.lnd", &source, &["--json", "--timeout", "600"]).expect_status(0).json();
        assert_eq!(report["claims"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn the_certificate_is_the_sources() {
    let source = |term| format!("{CASE}{DEFINITIONS} show s : must abstraction {term}");
    let folder = Folder::with(&[("a.lnd", source("even")), ("b.lnd", source("odd"))]);
    folder.write("a.cert", folder.run(&["a.lnd"]).expect_status(0).output);
    folder.run(&["verify", "a.cert", "--source", "a.lnd"]).expect_status(0);
    folder.run(&["verify", "a.cert", "--source", "b.lnd"]).expect_status(1);
}
