//! What valid `.lnd` files mean.

use crate::command::{Folder, check};

#[track_caller]
fn proved(text: &str) {
    check("a.lnd", text, &[]).expect_status(0);
}

#[test]
fn functions_and_conditionals_reach_to_the_right() {
    proved(
        "def call (k : bool -> o) := k tt
         claim last_argument : must converge call fun x => x err div + err
         claim sum_in_else : both (if tt then err else div + div : o) == err
         claim sum_of_calls : may converge tt div err + tt err div
         claim binding : both converge let f (x : o) y : o := y in let f := f div in f err",
    );
}

#[test]
fn constants_exist_at_every_pointed_type() {
    proved(
        "claim sum (f g : bool -> o) : both f + g == fun x => f x + g x
         claim test (b : bool) (f g : o -> o) : both if b then f else g == fun x => b (f x) (g x)
         claim stop : both (err : bool -> bool) == fun x y z => err",
    );
}

#[test]
fn definitions_are_polymorphic_and_come_in_any_order() {
    proved(
        "claim c : must converge twice twice flip (ping tt) err div
         def flip b := if b then ff else tt
         def ping b := if b then pong (id ff) else id tt
         def pong b := id ping b
         def twice f x := f (f x)
         def id x := x",
    );
}

#[test]
fn a_written_type_takes_a_definition_out_of_its_recursive_group() {
    proved(
        "def first x := if tt then x else (fun y => x) loop
         def loop : o := first (first tt) loop loop
         claim c : must converge first err",
    );
}

#[test]
fn a_numeral_can_have_a_name() {
    proved("def two := suc one  def one : N := 1  claim c : must converge eq (suc two) 3 err div");
}

#[test]
fn unicode_spellings_and_names() {
    proved(
        "def λόγος (ж : ℕ → o) := ж 0  /- a /- nested -/ comment -/
         def x' := λx ↦ x  def 名前 := λ (a : o) b ↦ a  def _ := λa(b : o) => b
         claim один : must converge λόγος (λn ↦ x' ℧)
         claim δύο : both 名前 ≃ tt
         claim end : may Ω ≤ _ -- no final newline",
    );
}

#[test]
fn the_words_of_a_claim_are_names_elsewhere() {
    proved(
        "def not (a : bool) : bool := if a then ff else tt
         def event := tt  def converge := err  def may := ff
         claim not : not may not event <= event
         claim both : both event == not may
         claim stable : must converge converge",
    );
}

#[test]
fn imports_keep_their_own_scope() {
    let folder = Folder::with(&[
        ("lib/base.lnd", "type test := bool -> o  def yes := tt  claim ignored : may converge div"),
        ("lib/left.lnd", "import \"base.lnd\"  def left : test := fun b => b err div"),
        ("lib/right.lnd", "import \"../lib/base.lnd\"  def right := yes"),
        (
            "a.lnd",
            "import \"lib/left.lnd\"  import \"lib/right.lnd\"  def tt := ff  def yes := tt
             claim c : must converge (left : test) right  claim d : both yes == ff",
        ),
    ]);
    let report = folder.run(&["check", "a.lnd", "--json"]).expect_status(0).json();
    assert_eq!(report["claims"].as_array().unwrap().len(), 2);
}

#[test]
fn printed_arguments_avoid_shadowed_names() {
    let definitions = "type bool := o  def tt := err  def ff := div  def x := div  def a := div
                       def run (f : o -> o -> o) := f err div  def other (f : o -> o -> o) := f div err";
    let report =
        check("a.lnd", &format!("{definitions} claim c : may run <= other"), &["--json"]).json();
    let argument = report["claims"][0]["separations"][0]["arguments"][0].as_str().unwrap();
    proved(&format!(
        "{definitions} claim c : may converge run ({argument}) claim d : not may converge other ({argument})"
    ));
}

/// The report is read back as a source, and must state the same as the original.
#[test]
fn printed_statements_read_back() {
    let definitions = "def id x := x  table t : bool -> o := | tt + ff => err | _ => div\n";
    let items = "
        claim a (n : N) (f : U) : must f (suc (suc n)) <= fun x => choose (fun n => f n x) + (x + err)
        claim b : not both (if tt then id else (id + id : o -> o)) div < (fun x => x) err + (tt + ff) err div
        claim c : bounded must converge let f := fun y => y in let x := fix f in let x := x + err in (fun z => z) x
        claim d : may stable t
        claim e : may retract bool into (o -> o)^2 by fun f x => f x div, fun f => f div, fun f g x y => f x + g y
        claim f : may retract nat -> o into U^_
        claim g (n : N) : must event fun (f : U) => f 0 err at fun u => id asks 1 at n, _
        claim h : may event err fails
        show i : domain bool -> bool
        show j : both denotation tt + ff
        show k : bounded must term t";
    let folder = Folder::with(&[("a.lnd", format!("{definitions}{items}"))]);
    let report = folder.run(&["check", "a.lnd", "--json", "--timeout=0.2"]).json();
    let mut printed = definitions.to_owned();
    for kind in ["claim", "show"] {
        for entry in report[format!("{kind}s")].as_array().unwrap() {
            let [name, statement] = ["name", "statement"].map(|key| entry[key].as_str().unwrap());
            let colon = if statement.starts_with('(') { "" } else { ": " };
            printed += &format!("{kind} {name} {colon}{statement}\n");
        }
    }
    folder.write("b.lnd", &printed);
    folder.write("a.cert", folder.run(&["a.lnd", "--timeout=0.2"]).output);
    let verified = folder.run(&["verify", "a.cert", "--source", "b.lnd", "--json"]);
    assert_eq!(verified.json()["valid"], true, "{printed}{}", verified.errors);
    insta::assert_snapshot!(printed);
}
