//! Reports on tables, events and queries, and the bad input that only their denotations reveal.

use crate::bad_sources::messages;
use crate::command::{Folder, check};

const EITHER: &str = "table either : o -> o -> o := | div, div => div | _, _ => err\n";

#[test]
fn refutations_are_explained() {
    let source = format!(
        "{EITHER}
        table detects_error : bool -> bool := | err => tt | _ => div
        table swap : o -> o := | err => div | _ => err
        def first (x y : bool) : o := x err div
        claim meet : both stable either
        claim stable_order : may stable detects_error
        claim monotone : must stable swap
        claim other_value : may event first at _, _ asks 2 at _, _
        claim empty_cell : may event (fun (x : o) => div) at _ fails
        claim unreached : may event (fun (x : bool) => div) at tt fails
        claim not_enabled : may event (fun (f : bool -> o) => f tt) at _ asks 1 at tt
        claim present : not may event first at tt, _ fails
        show no_term : must term either
        show no_algorithm : may algorithm swap"
    );
    insta::assert_snapshot!(check("a.lnd", &source, &[]).expect_status(1).output);
}

#[test]
fn the_json_report_is_the_same_from_the_certificate() {
    let source = format!(
        "{EITHER}
        claim stable : may stable either
        claim parallel : not must stable either
        claim present : both event (fun (x : bool) (a : o) => x a a) at tt, _ asks 2
        claim absent : not may event tt at _, _ asks 2
        show unary : domain o -> o
        show element : both denotation fun (x : o) => x + err
        show term : may term either
        show algorithm : may algorithm either"
    );
    let folder = Folder::with(&[("a.lnd", source)]);
    let report = folder.run(&["check", "a.lnd", "--json"]).expect_status(0).json();
    folder.write("a.cert", folder.run(&["a.lnd"]).output);
    let verified = folder.run(&["verify", "a.cert", "--source", "a.lnd", "--json"]).json();
    assert_eq!((&verified["claims"], &verified["shows"]), (&report["claims"], &report["shows"]));
    let alone = folder.run(&["verify", "a.cert", "--json"]).json();
    assert_eq!(
        (&alone["claims"][2]["length"], &alone["shows"][0]["size"]),
        (&"1".into(), &3.into())
    );
    let entries = ["claims", "shows"].map(|it| report[it].as_array().unwrap().clone()).concat();
    insta::assert_snapshot!(entries.iter().map(|it| format!("{it}\n")).collect::<String>());
}

#[test]
fn an_unstable_table_in_a_query_counts_as_refuted() {
    let source = format!("{EITHER} show s : both algorithm either");
    let report = check("a.lnd", &source, &["--json"]).expect_status(1).json();
    assert_eq!(report["shows"][0]["instability"][0]["testing"], "must");
}

#[test]
fn a_long_list_is_shortened_in_text_only() {
    let source = "show all : domain bool -> bool";
    assert!(check("a.lnd", source, &[]).output.contains("… and 65 more"));
    let report = check("a.lnd", source, &["--json"]).json();
    assert_eq!(report["shows"][0]["elements"].as_array().unwrap().len(), 88);
}

#[test]
fn a_large_domain_is_unknown_and_names_the_option() {
    for (ty, options, limit) in [
        ("bool -> bool -> bool", &[][..], "10000"),
        ("((bool -> bool) -> bool) -> bool", &[], "10000"),
        ("bool -> bool", &["--max-elements=87"], "87"),
    ] {
        let outcome = check("a.lnd", &format!("show all : domain {ty}"), options).expect_status(3);
        let names_both =
            outcome.output.contains(limit) && outcome.output.contains("--max-elements");
        assert!(names_both, "{}", outcome.output);
    }
    check("a.lnd", "show all : domain bool -> bool", &["--max-elements=88"]).expect_status(0);
}

#[test]
fn bad_tables_and_cells() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "table not : bool -> bool := | tt => ff | ff => tt | err => err | div => div\n\
             claim c : may stable not",
            "table t : o -> o -> o := | err, _ => err | _, err => err\nshow s : must algorithm t",
            "claim c : may event (fun (x y : bool) => x div div) at tt, err fails",
            "claim c : must event (fun (f : bool -> o) => f tt) at _ asks 1 at div",
            "table t : o -> o := | _ => err\nshow s : may algorithm t + err",
            "table t : o -> o := | _ => choose (fun n => err)\nshow s : bounded must algorithm t",
        ]
    ));
}

#[test]
fn an_imported_table_is_refused_in_its_own_file() {
    let folder = Folder::with(&[
        ("a.lnd", "import \"tables.lnd\" claim c : may stable partial"),
        ("tables.lnd", "table partial : o -> o := | err => err"),
    ]);
    let errors = folder.run(&["a.lnd"]).expect_status(2).errors;
    assert!(errors.contains("tables.lnd:1:7") && errors.contains("`div`"), "{errors}");
}

#[test]
fn the_source_must_have_the_same_table() {
    let source = format!("{EITHER} show s : may algorithm either");
    let other = source.replace("=> div", "=> err");
    let folder = Folder::with(&[("a.lnd", source), ("b.lnd", other)]);
    folder.write("a.cert", folder.run(&["a.lnd"]).output);
    folder.run(&["verify", "a.cert", "--source", "a.lnd"]).expect_status(0);
    folder.run(&["verify", "a.cert", "--source", "b.lnd"]).expect_status(1);
}
