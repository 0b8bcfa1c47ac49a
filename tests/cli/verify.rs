//! `certify verify`, on damaged certificates and on the wrong source.

use serde_json::{Value, json};

use crate::command::Folder;

const SOURCE: &str = "
def flip (a : bool) : bool := if a then ff else tt
def wait (a : bool) : o := if a then err else wait a
table t : o -> o := | err => div | _ => err
claim twice (a : bool) : may flip (flip a) == a
claim stops : must converge wait tt
claim counts (n : N) : must event leq 1 at n, _, _ asks 2
claim odd : not may stable t
claim small : may retract o into bool^2
show s : may denotation flip
";

fn certified(source: &str) -> (Folder, String) {
    let folder = Folder::with(&[("a.lnd", source)]);
    let certificate = folder.run(&["a.lnd", "--timeout=1"]).output;
    folder.write("a.cert", &certificate);
    (folder, certificate)
}

/// Why `a.cert` is rejected.
#[track_caller]
fn rejection(folder: &Folder, options: &[&str]) -> String {
    let plain = folder.run(&[&["verify", "a.cert"], options].concat()).expect_status(1);
    let json = folder.run(&[&["verify", "a.cert", "--json"], options].concat());
    let report = json.expect_status(1).json();
    assert_eq!((&report["valid"], &*plain.output), (&json!(false), ""));
    assert!(plain.errors.contains("the certificate is rejected"));
    if options.is_empty() {
        let exported = folder.run(&["lean", "a.cert", "-o", "proofs"]).expect_status(1);
        assert_eq!(exported.errors, plain.errors);
        assert!(!folder.path().join("proofs").exists());
    }
    report["reason"].as_str().unwrap().to_owned()
}

#[test]
fn it_prints_what_the_certificate_establishes() {
    let (folder, _) = certified(&SOURCE[..SOURCE.find("claim counts").unwrap()]);
    let alone = folder.run(&["verify", "a.cert"]).expect_status(0);
    let with_source = folder.run(&["verify", "a.cert", "--source", "a.lnd"]);
    insta::assert_snapshot!(format!("{}\n{}", alone.output, with_source.output));
}

#[test]
fn a_damaged_certificate_is_rejected_with_its_reason() {
    let (folder, text) = certified("claim c : may converge tt err div");
    let edit = |pointer: &str, value: Value| {
        let mut certificate: Value = serde_json::from_str(&text).unwrap();
        *certificate.pointer_mut(pointer).unwrap() = value;
        certificate.to_string().into_bytes()
    };
    let cases = [
        Vec::new(),
        text[..text.len() / 2].into(),
        b"claim c : may converge err".into(),
        b"\xff\xfe{".into(),
        br#"{"certify": 2, "other": []}"#.into(),
        edit("/certify", json!(2)),
        edit("/terms/1", json!({"app": [0, 0]})),
        edit("/claims/0/0/negated", json!(true)),
        edit("/claims/0/1", json!({"proved": []})),
    ];
    let reasons = cases.map(|bytes| {
        folder.write("a.cert", bytes);
        rejection(&folder, &[])
    });
    insta::assert_snapshot!(reasons.join("\n"));
}

#[test]
fn no_prefix_of_a_certificate_is_accepted() {
    let (_, text) = certified("claim c : may converge tt err div");
    assert!(certify::kernel::read(&text).is_ok());
    for length in 0..text.trim_end().len() {
        assert!(certify::kernel::read(&text[..length]).is_err());
    }
}

#[test]
fn any_change_to_a_statement_is_a_different_source() {
    let (folder, _) = certified(SOURCE);
    let changes = [
        ("then ff else tt", "then tt else ff", "\"twice\" is not"),
        ("else wait a", "else wait tt", "\"stops\" is not"),
        ("may flip", "must flip", "\"twice\" is not"),
        ("== a", "<= a", "\"twice\" is not"),
        ("twice (a : bool)", "twice (a b : bool)", "\"twice\" is not"),
        ("must converge", "not must converge", "\"stops\" is not"),
        ("must converge", "bounded must converge", "\"stops\" is not"),
        ("leq 1", "leq 2", "\"counts\" is not"),
        ("at n, _, _", "at n, err, _", "\"counts\" is not"),
        ("asks 2", "asks 3", "\"counts\" is not"),
        ("| err => div", "| div => div", "\"odd\" is not"),
        ("bool^2", "bool^3", "\"small\" is not"),
        ("retract o", "retract o -> o", "\"small\" is not"),
        ("denotation", "algorithm", "\"s\" is not"),
        ("claim stops", "claim halts", "\"stops\" that the source does not"),
        ("claim odd", "-- claim odd", "\"odd\" that the source does not"),
        ("show s", "claim more : may converge err show s", "lacks the source's claim \"more\""),
    ];
    for (old, new, reason) in changes {
        folder.write("b.lnd", SOURCE.replace(old, new));
        let found = rejection(&folder, &["--source", "b.lnd"]);
        assert!(found.contains(reason), "{new}: {found}");
    }
}

#[test]
fn the_same_terms_at_another_type_are_a_different_source() {
    let (folder, _) = certified("claim c : may (div : o) <= err");
    folder.write("b.lnd", "claim c : may (div : bool) <= err");
    assert!(rejection(&folder, &["--source", "b.lnd"]).contains("is not the source's"));
}

#[test]
fn order_and_cosmetic_names_make_no_difference() {
    let (folder, _) = certified(SOURCE);
    let renamed = SOURCE.replace("flip", "neg").replace(" a", " b").replace("(a", "(b");
    let renamed = renamed.replace(" bt ", " at ").replace(" bsks ", " asks ");
    let reversed: Vec<_> = renamed.lines().rev().chain(["def unused := err"]).collect();
    folder.write("b.lnd", reversed.join("\n"));
    let report = folder.run(&["verify", "a.cert", "--source", "b.lnd", "--json"]).json();
    assert_eq!(report["valid"], true, "{report}");
}

#[test]
fn text_in_a_certificate_cannot_forge_a_line() {
    let (folder, text) =
        certified("def f x := x  claim c : may converge f err  claim d : may converge div");
    let mut certificate: Value = serde_json::from_str(&text).unwrap();
    let forged = "x\nproved   forged\u{1b}[2K\r\u{202e}";
    certificate["claims"][0][0]["name"] = json!(forged);
    certificate["claims"][1][1] = json!({"unknown": forged});
    certificate["definitions"][0]["name"] = json!(forged);
    certificate["definitions"][0]["names"] = json!([forged]);
    folder.write("a.cert", certificate.to_string());
    let report = folder.run(&["verify", "a.cert"]).expect_status(3).output;
    assert!(!report.contains(['\u{1b}', '\r', '\u{202e}']), "{report}");
    assert_eq!(report.lines().filter(|it| it.starts_with("proved")).count(), 1);
}
