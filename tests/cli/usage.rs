//! Arguments, streams and exit statuses.

use std::fs::File;

use crate::command::{Folder, Outcome, check};

const TRUE: &str = "claim yes : may converge err + div\n";
const FALSE: &str = "claim no : must converge err + div\n";
const OPEN: &str = "claim open (n : N) : must retract U -> U into U\n";

#[test]
fn the_exit_status_is_the_worst_verdict() {
    let cases = [
        (String::new(), 0),
        (TRUE.to_owned(), 0),
        ([TRUE, FALSE].concat(), 1),
        ([TRUE, OPEN].concat(), 3),
        ([OPEN, FALSE].concat(), 1),
    ];
    for (text, status) in cases {
        let folder = Folder::with(&[("a.lnd", &text)]);
        folder.run(&["check", "a.lnd"]).expect_status(status);
        folder.write("a.cert", folder.run(&["a.lnd"]).expect_status(status).output);
        folder.run(&["verify", "a.cert"]).expect_status(status);
        folder.run(&["lean", "a.cert", "-o", "proofs"]).expect_status(status);
        assert!(folder.path().join("proofs/lakefile.toml").exists());
    }
}

#[test]
fn an_unanswered_query_is_unknown() {
    let outcome = check("a.lnd", "show s : must denotation choose", &["--json"]).expect_status(3);
    assert_eq!(outcome.json()["shows"][0]["name"], "s");
    assert!(outcome.json()["shows"][0]["reason"].is_string());
}

#[test]
fn the_certificate_and_the_report_take_different_streams() {
    let folder = Folder::with(&[("a.lnd", [TRUE, FALSE].concat())]);
    let (made, checked) = (folder.run(&["a.lnd"]), folder.run(&["check", "a.lnd"]));
    assert_eq!((&*made.errors, &*checked.errors), (&*checked.output, ""));
    insta::assert_snapshot!("certificate", made.output);
}

#[test]
fn the_json_report() {
    let text = "claim yes : may tt < tt + ff\nclaim no (x : o) : must x + err == err\n";
    let outcome = check("a.lnd", text, &["--json"]).expect_status(1);
    insta::assert_snapshot!(format!("{:#}", outcome.json()));
}

#[test]
fn a_search_that_runs_out_of_time_leaves_the_other_verdicts() {
    // This counts to 2^64 before it stops.
    let text = "def count (n : N) : o := eq n 18446744073709551615 err (count (suc n))
                claim slow : may converge count 0  claim quick : may converge err";
    let report = check("a.lnd", text, &["--json", "--timeout", "0.3"]).json();
    assert_eq!(report["claims"][0]["verdict"], "unknown");
    assert!(report["claims"][0]["reason"].is_string());
    assert_eq!(report["claims"][1]["verdict"], "proved");
}

#[test]
fn bad_usage_exits_2() {
    let folder = Folder::with(&[("a.lnd", TRUE)]);
    let cases: [(&[&str], &str); 9] = [
        (&[], "Usage"),
        (&["check"], "<FILE>"),
        (&["a.lnd", "--json"], "--json"),
        (&["a.lnd", "--timeout", "soon"], "number of seconds"),
        (&["a.lnd", "--timeout=-1"], "number of seconds"),
        (&["a.lnd", "--jobs", "0"], "--jobs"),
        (&["missing.lnd"], "cannot read missing.lnd"),
        (&["verify", "missing.cert"], "cannot read missing.cert"),
        (&["check", "."], "cannot read ."),
    ];
    for (arguments, message) in cases {
        let outcome = folder.run(arguments).expect_status(2);
        assert!(outcome.errors.contains(message), "{}", outcome.errors);
        assert_eq!(outcome.output, "");
    }
    folder.run(&["a.lnd", "--timeout", "inf"]).expect_status(0);
}

#[test]
fn an_export_leaves_the_users_files_alone() {
    let folder = Folder::with(&[("a.lnd", TRUE), ("proofs/lakefile.toml", "mine")]);
    folder.write("a.cert", folder.run(&["a.lnd"]).output);
    let outcome = folder.run(&["lean", "a.cert", "-o", "proofs"]).expect_status(2);
    assert!(outcome.errors.contains("lakefile.toml"));
    let kept = std::fs::read_to_string(folder.path().join("proofs/lakefile.toml"));
    assert_eq!(kept.unwrap(), "mine");
}

#[test]
fn a_dash_is_standard_input() {
    let scheme = "%BEGING S -> a. %ENDG %BEGINA q a -> . %ENDA";
    let folder = Folder::with(&[("claims", TRUE), ("scheme", scheme)]);
    let pipe = |name: &str, arguments: &[&str]| {
        let input = File::open(folder.path().join(name)).unwrap();
        Outcome::of(folder.command(arguments).stdin(input)).expect_status(0)
    };
    for (name, claim) in [("claims", "yes"), ("scheme", "safe")] {
        folder.write("a.cert", pipe(name, &["-"]).output);
        let report = pipe("a.cert", &["verify", "-", "--json"]).json();
        assert_eq!(report["claims"][0]["name"], claim);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.lnd", FALSE)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let outcome = Outcome::of(folder.command(&["check", "a.lnd"]).stdout(writer));
    assert_eq!((outcome.status, &*outcome.errors), (1, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("a.lnd", TRUE)]);
    let full = File::create("/dev/full").unwrap();
    let outcome = Outcome::of(folder.command(&["a.lnd"]).stdout(full)).expect_status(2);
    assert!(outcome.errors.contains("cannot write"));
}
