//! `certify run`.

use serde_json::json;

use crate::command::{Folder, Outcome};

const SOURCE: &str = "import spcf
def main : o := (err + div) + err
def insist (ask : bool) : o := if ask then err else insist ask
def spin : o := spin
def count (n : N) : o := count (suc n)
def from (n : N) : nat := n + from (suc n)
def ping : nat := pong + 1
def pong : nat := ping + 2
def bits (n : N) : nat := if eq n 40 then 0 else bind (0 + 1) (fun b => bits (suc n))
claim ignored : may converge no_such_name";

fn run(arguments: &[&str]) -> Outcome {
    Folder::with(&[("a.lnd", SOURCE)]).run(&[&["run", "a.lnd"], arguments].concat())
}

#[test]
fn listings() {
    let cases: [&[&str]; 14] = [
        &[],
        &["main", "--list=2"],
        &["insist maybe"],
        &["spin + err"],
        &["count 0 + err", "--steps=500"],
        &["xor maybe maybe"],
        &["and (ff + err) div"],
        &["1 + 2"],
        &["callcc (fun exit => add (10 + exit 3) (1 + 2))"],
        &["mul 2 choose", "--up-to=3"],
        &["from 0", "--list=4", "--steps=500"],
        &["ping"],
        &["bits 0"],
        &["succ 18446744073709551615"],
    ];
    let show = |it: &[&str]| format!("$ {}\n{}", it.join(" "), run(it).expect_status(0).output);
    insta::assert_snapshot!(cases.map(show).join("\n"));
}

#[test]
fn json() {
    assert_eq!(
        run(&["insist maybe", "--json"]).json(),
        json!({"type": "o", "complete": false, "runs": [
            {"outcome": "converges", "choices": ["left"]},
            {"outcome": "diverges", "choices": [], "cycle": ["right"]},
        ]})
    );
    assert_eq!(
        run(&["iszero choose", "--json"]).json()["runs"][1],
        json!({"outcome": "value", "value": false, "choices": [1]})
    );
}

#[test]
fn huge_bounds_on_choose_stay_within_the_steps() {
    let outcome = run(&["choose count", "--up-to=18446744073709551615", "--steps=2000"]);
    assert!(outcome.expect_status(0).output.contains("within 2000 steps"));
}

#[test]
fn what_cannot_be_run() {
    let cases = ["insist", "insits tt", "insist (tt", "err )", "insist 3", ""];
    insta::assert_snapshot!(cases.map(|term| run(&[term]).expect_status(2).errors).join("\n"));
    let scheme = Folder::with(&[("a.hrs", "%BEGING")]).run(&["run", "a.hrs"]).expect_status(2);
    assert!(scheme.errors.contains("is a recursion scheme"));
}
