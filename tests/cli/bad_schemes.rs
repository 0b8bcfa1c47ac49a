//! The messages for schemes with errors.

use crate::bad_sources::messages;

#[test]
fn grammar_errors() {
    let rules = [
        "S -> F c\nF x -> x.",
        "S -> a (a c.",
        "S -> Lop.\nLoop -> Loop.",
        "S -> F.\nF -> c.\nF -> a c.",
        "S -> F c c.\nF x x -> x.",
        "S -> F c.\nF X -> X.",
        "S -> _case 2 c.",
        "S x -> a x.",
        "S -> a.",
        "S -> a c c.",
        "S -> F a.\nF x -> a x.",
        "S -> c.\nF x -> x x.",
        "S -> b a.",
        "S -> c. /* open",
    ];
    let scheme = |rules| format!("%BEGING\n{rules}\n%ENDG\n%BEGINA\nq a -> q.\nq c -> .\n%ENDA\n");
    let schemes = rules.map(scheme);
    insta::assert_snapshot!(messages("a.hrs", &schemes.each_ref().map(String::as_str)));
}

#[test]
fn automaton_errors() {
    let automata = [
        "",
        "%BEGINA %ENDA",
        "%BEGINA q a -> q.",
        "%BEGINA q a -> q. r a -> q q. %ENDA",
        "%BEGINA q a -> q. q a -> r. %ENDA",
        "%BEGINA q a -> q. %ENDA more",
        "%BEGINATA q a -> true. %ENDATA",
        "%BEGINR a -> 1. %ENDR",
        "%BEGINR a -> 2. %ENDR\n%BEGINATA q a -> true. %ENDATA",
        "%BEGINR a -> 1. %ENDR\n%BEGINATA q a -> (2, q). %ENDATA",
        "%BEGINR a -> 1. %ENDR\n%BEGINATA q a -> (0, q). %ENDATA",
        "%BEGINR a -> 1. %ENDR\n%BEGINATA q a -> true /\\ ((1, q) \\/ (1, r)). %ENDATA",
    ];
    let schemes = automata.map(|automaton| format!("%BEGING S -> a c. %ENDG\n{automaton}\n"));
    insta::assert_snapshot!(messages("a.hrs", &schemes.each_ref().map(String::as_str)));
}

#[test]
fn a_missing_grammar() {
    insta::assert_snapshot!(messages("a.hrs", &["", "%BEGINA q c -> . %ENDA"]));
}

#[test]
fn several_errors_come_in_one_pass() {
    let scheme = |rules| format!("%BEGING\n{rules}\n%ENDG %BEGINA q a -> q. q c -> . %ENDA");
    let texts =
        ["S -> F ).\nF x x -> x.\nG x -> x.\nF -> (c.", "S -> F\n  G.", "S -> a.\nF -> c c."];
    insta::assert_snapshot!(messages("a.hrs", &texts.map(scheme).each_ref().map(String::as_str)));
}
