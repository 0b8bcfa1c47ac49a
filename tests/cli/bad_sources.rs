//! The messages for `.lnd` files with errors.

use crate::command::Folder;

/// What `certify` says about each of `texts`, which must all be bad input.
pub fn messages(name: &str, texts: &[&str]) -> String {
    let message = |text: &&str| refusal(&Folder::with(&[(name, text)]), name);
    texts.iter().map(message).collect::<Vec<_>>().join("\n")
}

fn refusal(folder: &Folder, name: &str) -> String {
    let outcome = folder.run(&[name]).expect_status(2);
    assert_eq!(outcome.output, "");
    outcome.errors
}

#[test]
fn syntax_errors() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "def f x = x",
            "def f := (err + div\nclaim c : may converge f",
            "def f := fun => err",
            "def 2nd := err",
            "def at := err",
            "def f k := k suc 0",
            "/- open /- nested -/",
            "import \"other.lnd",
            "claim c : converge err",
            "claim c : may err",
            "claim c : may converge",
            "claim c : may event tt at _, _",
            "claim c : may retract o into o^0",
            "show s : may size tt",
            "type N := o",
            "def é := ж )",
        ]
    ));
}

#[test]
fn name_errors() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "def early := err\nclaim c : may converge erly",
            "def f (x : boll) := x",
            "def f := err\ntable f : o -> o := | _ => err",
            "claim c : may converge err\nclaim c : must converge err",
            "claim c (x x : o) : may x <= x",
            "type a := b -> o\ntype b := a",
            "table t : o -> o := | _ => err\nclaim c : may converge t err",
            "claim c : may stable tt",
        ]
    ));
}

#[test]
fn type_errors() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "claim c : may converge tt",
            "def unused : o := tt err div err",
            "def self x := x x",
            "def f (x : o) : o := fun y => y",
            "claim c : may tt <= fun (x : bool) => x",
            "def f : o -> N := err",
            "def next n := suc n",
            "def n : N := suc n",
            "claim c : may converge eq (0 + 1) 0 err err",
            "claim c : may 0 <= 1",
            "def id x := x\nclaim c : may converge eq (id 0) 0 err err",
        ]
    ));
}

#[test]
fn side_conditions() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "claim c (x : o) : may converge x",
            "claim c (x : o) : not may x <= div",
            "claim c x : may div < x",
            "def any := choose\ndef run := any (fun n => err)\nclaim c : bounded must converge run",
            "table t : N -> o := | _ => err",
            "table t : bool := | err, _ => err | _ => div",
            "table t : o -> o := | _, _ => err",
            "show s : domain U",
            "claim c : may retract bool into (o -> o)^2 by err, err",
            "claim c : may retract o into o -> o by fun x y => x, tt",
            "claim c : may event tt at _ fails",
            "claim c : may event tt at _, _ asks 3",
            "claim c : may event leq at 0, 1, _, _ asks 1",
            "claim c : may event leq at 0, _, _, _ fails",
        ]
    ));
}

#[test]
fn several_errors_come_in_one_pass() {
    insta::assert_snapshot!(messages(
        "a.lnd",
        &[
            "def f := )\ndef g := err\ndef h x := if x",
            "def f := 0 0\ndef g := f f tt\nclaim c : may converge ff",
            "def f x = x;\ndef g := (err\n# remark\ndef h := 1st\nclaim c : converge err",
            "def f (player : bool) := playr err div\nclaim c (number : N) : may converge eq numbr 0\nclaim d : may converge tt",
            "def f := err\ncliam c : may converge f\ndef g := f\ntheorem d : may converge g",
        ]
    ));
}

#[test]
fn import_errors() {
    let folder = Folder::with(&[
        ("a.lnd", "import \"b.lnd\""),
        ("b.lnd", "import \"a.lnd\""),
        ("c.lnd", "import \"d.lnd\"\nimport \"e.lnd\""),
        ("d.lnd", "def f := err"),
        ("e.lnd", "def f := div"),
        ("f.lnd", "import \"g.lnd\""),
        ("g.lnd", "def f : o := tt"),
        ("h.lnd", "import \"absent.lnd\""),
    ]);
    assert!(refusal(&folder, "h.lnd").contains("cannot read absent.lnd"));
    let messages = ["a.lnd", "c.lnd", "f.lnd"].map(|name| refusal(&folder, name));
    insta::assert_snapshot!(messages.join("\n"));
}
