//! Events at types with `N` agree with an interpreter that truncates `N`, and with the tables of a finite type.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::command::check;

/// Every numeral in a program or a cell is below this.
const MENTIONED: usize = 4;
/// The interpreter's counter stays here, since all numerals from here on act alike.
const LARGEST: usize = 10;

/// The body of a loop with a counter `n`, over a state `f` of `U`.
enum Code {
    Err,
    Div,
    /// The loop again, with the counter raised or not.
    Again(bool),
    /// Asks this cell, or the counter's.
    Ask(Option<usize>, Box<Code>),
    IfAt(usize, Box<Code>, Box<Code>),
    Either(Box<Code>, Box<Code>),
}

/// A state of `U`, as the cells that it fills and the one that it fills with •.
#[derive(Clone, Copy)]
struct Point {
    filled: u32,
    failing: Option<usize>,
}

impl Code {
    fn random(rng: &mut Rng, depth: u32) -> Code {
        let (numeral, kind) = (rng.usize(..MENTIONED), rng.u32(..if depth == 0 { 8 } else { 30 }));
        let mut part = || Box::new(Code::random(rng, depth - 1));
        match kind {
            0 => Code::Err,
            1 => Code::Div,
            2..=7 => Code::Again(kind > 2),
            8..=19 => Code::Ask(None, part()),
            20..=22 => Code::Ask(Some(numeral), part()),
            23..=26 => Code::IfAt(numeral, part(), part()),
            _ => Code::Either(part(), part()),
        }
    }

    fn text(&self) -> String {
        match self {
            Code::Err => "err".to_owned(),
            Code::Div => "div".to_owned(),
            Code::Again(raised) => if *raised { "F (suc n)" } else { "F n" }.to_owned(),
            Code::Ask(Some(cell), rest) => format!("f {cell} ({})", rest.text()),
            Code::Ask(None, rest) => format!("f n ({})", rest.text()),
            Code::IfAt(at, yes, no) => format!("eq n {at} ({}) ({})", yes.text(), no.text()),
            Code::Either(left, right) => format!("({}) + ({})", left.text(), right.text()),
        }
    }

    /// Whether some run fails, where the loop fails at the counters in `again`.
    fn fails(&self, must: bool, point: Point, n: usize, again: &BTreeSet<usize>) -> bool {
        let fails = |code: &Code| code.fails(must, point, n, again);
        match self {
            Code::Err => !must,
            Code::Div => must,
            Code::Again(raised) => again.contains(&LARGEST.min(n + usize::from(*raised))),
            Code::Ask(cell, rest) => {
                let cell = cell.unwrap_or(n);
                point.failing == Some(cell) || (point.filled >> cell & 1 == 1 && fails(rest))
            }
            Code::IfAt(at, yes, no) => fails(if n == *at { yes } else { no }),
            Code::Either(left, right) => fails(left) || fails(right),
        }
    }

    /// Failure is the greatest fixed point under must testing, and the least under may testing.
    fn loop_fails(&self, must: bool, point: Point) -> bool {
        let mut again: BTreeSet<usize> = (0..=LARGEST).filter(|_| must).collect();
        loop {
            let next = (0..=LARGEST).filter(|&n| self.fails(must, point, n, &again)).collect();
            if again == next {
                return again.contains(&0);
            }
            again = next;
        }
    }

    /// The length of the event's shortest proof: the size of the smallest part of its cell that has it.
    fn length(&self, must: bool, point: Point) -> Option<String> {
        let parts = (0..1u32 << LARGEST).filter(|it| it & !point.filled == 0);
        let enough = parts.filter(|&filled| self.loop_fails(must, Point { filled, ..point }));
        let finite = enough.map(u32::count_ones).min().map(|it| it.to_string());
        self.loop_fails(must, point).then(|| finite.unwrap_or("ω".to_owned()))
    }
}

/// A random claim, and the length of its event if it is true.
fn random_claim(seed: u64) -> (String, Option<String>) {
    let mut rng = Rng::with_seed(seed);
    let (code, must) = (Code::Ask(None, Box::new(Code::random(&mut rng, 3))), rng.u32(..4) > 0);
    let (mode, unit) = if must { ("must", "err") } else { ("may", "div") };
    let (mut filled, mut cell) =
        if rng.bool() { (0, unit.to_owned()) } else { (!0, "x".to_owned()) };
    for numeral in 0..MENTIONED {
        let is_filled = rng.u32(..6) > 0;
        filled = filled & !(1 << numeral) | u32::from(is_filled) << numeral;
        cell = format!("eq n {numeral} {} ({cell})", if is_filled { "x" } else { unit });
    }
    let failing = (rng.u32(..3) == 0).then(|| rng.usize(..MENTIONED));
    let answer = failing.map_or("fails".to_owned(), |it| format!("asks 1 at {it}, _"));
    let term = format!("fun (f : U) => fix (fun F n => {}) 0", code.text());
    let claim = format!("claim c{seed} : {mode} event {term} at (fun n x => {cell}) {answer}\n");
    (claim, code.length(must, Point { filled, failing }))
}

#[test]
fn events_of_random_loops() {
    let (claims, lengths): (Vec<String>, Vec<_>) = crate::seeds(60).map(random_claim).unzip();
    let report = check("loops.lnd", &claims.concat(), &["--json", "--timeout=600"]).json();
    let (mut open, mut kinds) = (0, BTreeSet::new());
    for (at, (claim, length)) in claims.iter().zip(&lengths).enumerate() {
        let entry = &report["claims"][at];
        match (entry["verdict"].as_str().unwrap(), entry["length"].as_str()) {
            ("unknown", _) => open += 1,
            ("proved", None) if length.is_some() => open += 1,
            (verdict, found) => {
                assert_eq!(
                    (verdict == "proved", found),
                    (length.is_some(), length.as_deref()),
                    "{claim}"
                );
                kinds.insert(found.map(|it| it == "ω"));
            }
        }
    }
    assert_eq!(kinds.len(), 3, "there are false events, finite proofs and infinite ones");
    assert!(open * 10 <= claims.len(), "{open} claims have no verdict or no length");
}

#[test]
fn an_unused_numeral_changes_no_event() {
    let terms =
        ["f tt + f ff", "f (tt + ff)", "f err", "f div + f (fun x y => f (fun a b => y))", "f ff"];
    let states = ["_", "(fun (x : bool) => x div div)"];
    let answers = ["fails", "asks ? at _", "asks ? at tt", "asks ? at tt + ff"];
    let mut source = String::new();
    for (term, state) in terms.iter().flat_map(|it| states.map(|state| (it, state))) {
        for answer in answers {
            let name = source.len();
            let [first, second] = ["1", "2"].map(|it| answer.replace('?', it));
            let rest = format!("(f : bool -> o) => {term} at");
            source += &format!("claim a{name} : may event fun {rest} {state} {first}\n");
            source +=
                &format!("claim b{name} : may event fun (n : N) {rest} 0, {state} {second}\n");
        }
    }
    let report = check("pairs.lnd", &source, &["--json", "--timeout=600"]).json();
    let pairs = report["claims"].as_array().unwrap().chunks(2);
    let decided: Vec<_> = pairs.filter(|it| it[1]["verdict"] != "unknown").collect();
    for pair in &decided {
        assert_eq!(pair[0]["verdict"], pair[1]["verdict"], "{}", pair[1]);
        let (shortest, found) = (pair[0]["length"].as_str(), pair[1]["length"].as_str());
        assert!(found.is_none() || shortest <= found, "{}", pair[1]);
    }
    assert!(decided.len() >= 36, "{} of 40", decided.len());
}
