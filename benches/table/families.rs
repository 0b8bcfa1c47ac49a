//! Families of true claims that defeat enumeration.

const BOOLEANS: &str = "\
def not (a : bool) : bool := if a then ff else tt
def and (a b : bool) : bool := if a then b else ff
def xor (a b : bool) : bool := if a then not b else b
";

/// A fold over `count` Booleans, bracketed both ways and with its last two arguments exchanged.
pub fn folds(operator: &str, count: usize) -> String {
    let mut names: Vec<_> = (0..count).map(|index| format!("x{index}")).collect();
    let binders = format!("({} : bool) : bool", names.join(" "));
    let from_left = |names: &[String]| {
        let names = names.iter().cloned();
        names.reduce(|fold, name| format!("{operator} ({fold}) {name}"))
    };
    let from_right = names.iter().rev().cloned();
    let right = from_right.reduce(|fold, name| format!("{operator} {name} ({fold})"));
    let left = from_left(&names);
    names.swap(count - 2, count - 1);
    let [left, right, swapped] = [left, right, from_left(&names)].map(Option::unwrap);
    format!(
        "{BOOLEANS}def left {binders} := {left}\ndef right {binders} := {right}\n\
         def swapped {binders} := {swapped}\n\
         claim associative : both left == right\n\
         claim order_matters : not must swapped <= right\n"
    )
}

/// Negation applied 2^`count` times, by `count` definitions.
pub fn doubling(count: usize) -> String {
    let double = |it: usize| format!("def f{} (a : bool) : bool := f{it} (f{it} a)\n", it + 1);
    let definitions: String = (0..count).map(double).collect();
    format!(
        "{BOOLEANS}def f0 := not\n{definitions}\
         claim runs : must converge f{count} tt err div\n\
         claim identity : both f{count} == fun a => a\n"
    )
}

/// Negation applied a tower of `height` twos times.
pub fn tower(height: usize) -> String {
    let twos = "two ".repeat(height);
    format!("{BOOLEANS}def two f x := f (f x)\nclaim runs : must converge {twos}not tt err div\n")
}

/// `count` countdowns. When one goes down, each after it is chosen again, so the rank is below ω^`count`.
pub fn counters(count: usize) -> String {
    let names: Vec<_> = (0..count).map(|index| format!("n{index}")).collect();
    let all = names.join(" ");
    // The new values hide the old ones, so each call is written with the same names.
    let lowered = |at: usize| {
        let chosen = names[at + 1..].iter().map(|name| format!("choose fun {name} => "));
        format!("pred n{at} fun n{at} => {}tick {all}", chosen.collect::<String>())
    };
    let test = |rest, at| format!("if eq n{at} 0 then ({rest}) else {}", lowered(at));
    let body = (0..count).fold("err".to_owned(), test);
    format!(
        "def tick ({all} : N) : o := {body}\nclaim stops ({all} : N) : must converge tick {all}\n"
    )
}
