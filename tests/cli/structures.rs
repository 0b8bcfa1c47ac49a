//! Declared structures: their syntax, their printing and their errors.

use crate::bad_sources::messages;
use crate::command::{Folder, check};

const BOOL: &str = "structure Bool := | cells c | values tt, ff | initial c | fill c with tt, ff\n";

#[test]
fn no_word_of_structures_is_reserved() {
    let source = "
        type structure := o
        def structure (lift : structure) up := let structure x := x in structure lift
        def state structure total := structure total
        structure lift := | cells cells < fill | values with | fill cells with with
          | (cells, with) enables fill | initial cells
        structure structure := lift lift
        claim below : may structure == fun cells values => cells
        claim up : total up {(cells, with)} in structure";
    check("a.lnd", source, &[]).expect_status(0);
}

#[test]
fn the_symbols_of_the_paper_are_accepted() {
    let source = format!(
        "{BOOL} structure F := Bool × o ⇒ o
        claim c : state up {{(({{}}, c), c.1.1), (({{(c.1, tt.1), (c.1, ff.1)}}, c), •)}} in F"
    );
    check("a.lnd", &source, &[]).expect_status(0);
}

#[test]
fn a_printed_certificate_reads_back_as_its_source() {
    let source = format!(
        "{BOOL} structure F := lift (Bool => o) * o
        claim a : total up {{(({{}}, c).1, c.1.1)}} in F
        claim b : up {{(bottom.1, fails)}} below up {{(c.2, fails)}} in F
        claim c : not complete {{}} in o"
    );
    let folder = Folder::with(&[("a.lnd", source)]);
    folder.write("a.cert", folder.run(&["a.lnd"]).output);
    let printed = folder.run(&["verify", "a.cert"]).expect_status(1).output;
    insta::assert_snapshot!(printed);
    let structure = &printed[..printed.find("structure o").unwrap()];
    let report = folder.run(&["verify", "a.cert", "--json"]).json();
    let claims = report["claims"].as_array().unwrap().iter().map(|claim| {
        let [name, statement] = ["name", "statement"].map(|it| claim[it].as_str().unwrap());
        format!("claim {name} : {statement}\n")
    });
    folder.write("b.lnd", structure.to_owned() + &claims.collect::<String>());
    let verified = folder.run(&["verify", "a.cert", "--source", "b.lnd"]);
    assert!(verified.output.contains("is valid"), "{}", verified.errors);
}

#[test]
fn the_source_must_have_the_same_structure_and_events() {
    let source = format!("{BOOL} claim c : total {{(c, tt)}} in Bool");
    let folder = Folder::with(&[("a.lnd", &source)]);
    folder.write("a.cert", folder.run(&["a.lnd"]).output);
    for (from, to, status) in [
        ("Bool", "Renamed", 0),
        ("(c, tt)", "(c, ff)", 1),
        ("total", "complete", 1),
        ("| initial c", "", 1),
        ("values tt, ff", "values tt < ff", 1),
    ] {
        folder.write("b.lnd", source.replace(from, to));
        folder.run(&["verify", "a.cert", "--source", "b.lnd"]).expect_status(status);
    }
}

#[test]
fn structures_are_imported_and_may_come_in_any_order() {
    let source =
        "claim c : state {(c.2, ff.2)} in Pair structure Pair := Bool * Bool import \"b.lnd\"";
    let folder = Folder::with(&[("a.lnd", source), ("b.lnd", BOOL)]);
    folder.run(&["a.lnd"]).expect_status(0);
}

#[test]
fn towers_of_constructions_meet_a_limit() {
    let lifts = "lift ".repeat(4_000) + "o";
    let arrows = (0..40).fold("o".to_owned(), |inner, _| format!("({inner} => o)"));
    for (tower, limit) in [(lifts, "pairs of events"), (arrows, "bytes")] {
        let outcome = check("a.lnd", &format!("structure S := {tower}"), &[]).expect_status(2);
        assert!(outcome.errors.contains(limit), "{}", outcome.errors);
    }
}

#[test]
fn bad_structures() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "structure S := | cells a, b | values v | fill a with v\n  | (a, v) enables b",
            "structure S := | cells a < b | values v | fill b with v\n  | (b, v) enables b",
            "structure S := | cells a < b < c < a",
            "structure S := | values u < v, v < u",
            "structure S := | cells first | initial frist",
            "structure S := | cells a < b | values v | (a, v) enables b",
            "structure S := | cells a < b | (a, fails) enables b",
            "structure S := | order a < b",
            "structure S := lift T\nstructure T := S * o",
            "structure S := Missing => o",
            "structure S := o -> o",
            "structure S := o\nstructure S := o",
            "structure S := o * o * o * o => o\nstructure T := S * S * S * S => o",
            "structure S := o => o\nclaim c : state {(c, c.1)} in S",
            "claim c (n : N) : state {} in o",
            "claim c : {} in o",
        ]
    ));
}
