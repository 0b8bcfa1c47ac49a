//! Deep and large input either works or is refused with the name of a limit, within 4 GB of address space.

use serde_json::{Value, json};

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

const MANY: usize = 1_000_000;

/// Checks that the file is bad input, with a short message that has `limit` in it.
#[track_caller]
fn refused(name: &str, text: &str, limit: &str) {
    let errors = Folder::with(&[(name, text)]).run(&[name]).expect_status(2).errors;
    assert!(errors.contains(limit) && errors.len() < 10_000, "{errors:.2000}");
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn scheme(rule: &str, formula: &str) -> String {
    format!("%BEGING S -> {rule}c. %ENDG %BEGINR %ENDR %BEGINATA q c -> {formula}true. %ENDATA")
}

#[test]
fn nesting() {
    const LIMIT: &str = "limit of 20000 levels";
    let terms = [
        "(".repeat(MANY),
        "x + ".repeat(MANY) + "x",
        "x ".repeat(MANY),
        "fun x => ".repeat(MANY / 10) + "x",
        format!("(x : {}o)", "o -> ".repeat(MANY)),
        format!("x structure s := {}", "(".repeat(MANY)),
    ];
    for term in terms {
        refused("a.lnd", &format!("def f x := {term}"), LIMIT);
    }
    refused("a.hrs", &scheme(&"(".repeat(MANY), ""), LIMIT);
    refused("a.hrs", &scheme(&"c ".repeat(MANY), ""), LIMIT);
    refused("a.hrs", &scheme("", &"(".repeat(MANY)), LIMIT);
    let chain = numbered(60_000, |it| format!("F{} x -> x F{it}.\n", it + 1));
    refused("a.hrs", &scheme(&format!("c. F0 -> c. {chain} G -> "), ""), "limit of 100000 levels");
}

#[test]
fn numerals_never_wrap() {
    const LIMIT: &str = "limit of 18446744073709551615";
    refused("a.lnd", &format!("def f k := k {}", "9".repeat(40)), LIMIT);
    refused("a.lnd", "def n := suc 18446744073709551615 claim c : may eq n 0 == tt", LIMIT);
    let wrapped = "claim c : may converge eq (suc 18446744073709551615) 0 err div";
    assert_ne!(
        check("a.lnd", wrapped, &["--json", "--timeout=2"]).json()["claims"][0]["verdict"],
        "proved"
    );
}

#[test]
fn file_sizes() {
    refused("a.lnd", &" ".repeat(33 << 20), "limit of 32 MiB");
    let folder = Folder::with(&[("a.cert", "")]);
    let file = std::fs::File::create(folder.path().join("a.cert")).unwrap();
    file.set_len((1 << 30) + 1).unwrap();
    let outcome = folder.run(&["verify", "a.cert"]).expect_status(1);
    assert!(outcome.errors.contains("limit of 1024 MiB"), "{}", outcome.errors);
}

#[test]
fn an_import_cycle() {
    refused("a.lnd", "import \"./a.lnd\"", "the imports form a cycle");
}

#[test]
fn a_chain_of_imports() {
    let files: Vec<_> =
        (0..=20_000).map(|it| (it.to_string(), format!("import \"{}\"", it + 1))).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text)).collect();
    let errors = Folder::with(&files).run(&["0"]).expect_status(2).errors;
    assert!(errors.contains("limit of 20000 levels"), "{errors}");
}

#[test]
fn wide_structures_and_tables() {
    let cells = numbered(6_000, |it| format!(", c{it}"));
    refused(
        "a.lnd",
        &format!("structure W := | cells c {cells} claim c : state {{}} in W"),
        "limit of 5000 events",
    );
    let table = format!("table t : {}o := | _, _, _, _, _, _ => err", "bool -> ".repeat(6));
    let outcome = check("a.lnd", &format!("{table} claim c : may stable t"), &[]).expect_status(3);
    assert!(outcome.output.contains("limit of 4096 arguments"), "{}", outcome.output);
}

#[test]
fn polymorphism_that_explodes() {
    let squares = numbered(40, |it| format!("def d{} x := d{it} (d{it} x)\n", it + 1));
    refused("a.lnd", &format!("def d0 x k := k x x {squares}"), "limit of 4000000 nodes");
}

#[test]
fn inference_that_is_quadratic() {
    let types = numbered(9_000, |it| format!("type t{} := o -> t{it}\n", it + 1));
    let uses = numbered(4_000, |it| format!("def g{it} (x : t9000) := f (id x)\n"));
    let text = format!("type t0 := o {types} def id x := x def f (x : t9000) := err {uses}");
    refused("a.lnd", &text, "limit of 50000000 steps");
}

#[test]
fn terms_that_are_quadratic_in_their_variables() {
    const LIMIT: &str = "limit of 60000000 words";
    let variables = numbered(9_000, |it| format!(" x{it}"));
    let typed = format!("def f ({variables} : o) : o := {}", variables[1..].replace(' ', "+"));
    refused("a.lnd", &format!("{typed} claim c : may f == f"), LIMIT);
    refused("a.hrs", &scheme(&format!("c. F {variables} -> a {variables}. G -> "), ""), LIMIT);
}

/// The certificate of a claim that `program` converges, with no verdict and no steps.
fn unproved(definitions: &str, program: &str) -> Value {
    let source = format!("{definitions} claim c : may converge {program}");
    let text = Folder::with(&[("a.lnd", source)]).run(&["a.lnd", "--timeout=0"]).output;
    let mut certificate: Value = serde_json::from_str(&text).unwrap();
    certificate["claims"][0][1] = json!({"unknown": ""});
    (certificate["facts"], certificate["steps"]) = (json!([]), json!([]));
    certificate
}

#[test]
fn small_certificates_that_ask_for_endless_work() {
    let cases = [
        ("def t f x := f (f x)", "t t t t t (fun x => x) err", "on the size of terms"),
        ("def grow (x : o) : o := grow (x + x)", "grow err", "200000 on nesting"),
        ("def up (n : N) : o := eq n 1000000 err (up (suc n))", "up 0", "200000 on nesting"),
        ("def spin : o := spin", "spin", "500000000 on the kernel's work"),
    ];
    for (definitions, program, limit) in cases {
        let mut certificate = unproved(definitions, program);
        let term = certificate["claims"][0][0]["statement"]["converge"].clone();
        certificate["steps"] =
            json!([{"if": [term], "then": [term], "by": {"reduce": [u32::MAX, 0]}}]);
        let folder = Folder::with(&[("a.cert", certificate.to_string())]);
        let errors = folder.run(&["verify", "a.cert"]).expect_status(1).errors;
        assert!(errors.contains("the limit of") && errors.contains(limit), "{errors}");
    }
}

#[test]
fn a_statement_that_is_exponential_as_a_tree() {
    let mut certificate = unproved("", "err + div");
    let mut sum = certificate["claims"][0][0]["statement"]["converge"].clone();
    let terms = certificate["terms"].as_array_mut().unwrap();
    let plus = terms.iter().position(|it| it["const"][0] == "plus").unwrap();
    for _ in 0..200 {
        terms.extend([json!({"app": [plus, sum]}), json!({"app": [terms.len(), sum]})]);
        sum = json!(terms.len() - 1);
    }
    certificate["claims"][0][0]["statement"]["converge"] = sum;
    let folder = Folder::with(&[("a.cert", certificate.to_string())]);
    assert!(folder.run(&["verify", "a.cert"]).expect_status(3).output.len() < 10_000);
    let export = folder.run(&["lean", "a.cert", "-o", "proofs"]).expect_status(2);
    assert!(export.errors.contains("limit of 10000000 nodes"), "{}", export.errors);
}

#[test]
fn a_million_brackets_are_no_certificate() {
    for opening in ["", "{\"certify\":1,\"terms\":", "{\"other\":"] {
        let folder = Folder::with(&[("a.cert", opening.to_owned() + &"[".repeat(MANY))]);
        folder.run(&["verify", "a.cert"]).expect_status(1);
    }
}

#[test]
fn many_jobs_leave_room_for_their_memory() {
    let text = numbered(32, |it| format!("show d{it} : domain bool -> bool\n"));
    Folder::with(&[("a.lnd", text)]).run(&["a.lnd", "--jobs=64"]).expect_status(0);
}
