//! Verdicts on random counter machines agree with a plain interpreter whose choices are bounded.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::command::check;

const LABELS: usize = 2;
const LARGEST_CHOICE: u64 = 3;
/// The interpreter does not follow a counter beyond this.
const LARGEST_COUNT: u64 = 12;

type State = (usize, [u64; 2]);

/// The body of a definition with the counters `c0` and `c1`.
enum Code {
    Err,
    Div,
    Call(usize),
    Raise(usize, Box<Code>),
    Choose(usize, Box<Code>),
    /// The first branch if the counter is 0. Otherwise the second, with the counter lowered.
    Lower(usize, Box<Code>, Box<Code>),
    Compare(Box<Code>, Box<Code>),
    Either(Box<Code>, Box<Code>),
}

/// Where the runs from one call get to before the next.
#[derive(Default)]
struct Reached {
    err: bool,
    div: bool,
    /// Whether some run was left out.
    is_partial: bool,
    calls: Vec<State>,
}

impl Code {
    fn random(rng: &mut Rng, depth: u32) -> Code {
        let (counter, kind) = (rng.usize(..2), rng.u32(..if depth == 0 { 8 } else { 28 }));
        let label = rng.usize(..LABELS);
        let mut part = || Box::new(Code::random(rng, depth - 1));
        match kind {
            0..=2 => Code::Err,
            3 => Code::Div,
            4..=7 => Code::Call(label),
            8..=11 => Code::Raise(counter, part()),
            12..=13 => Code::Choose(counter, part()),
            14..=21 => Code::Lower(counter, part(), part()),
            22..=24 => Code::Compare(part(), part()),
            _ => Code::Either(part(), part()),
        }
    }

    fn text(&self, machine: u64) -> String {
        let part = |code: &Code| format!("({})", code.text(machine));
        match self {
            Code::Err => "err".to_owned(),
            Code::Div => "div".to_owned(),
            Code::Call(label) => format!("m{machine}_{label} c0 c1"),
            Code::Raise(at, rest) => format!("(fun (c{at} : N) => {}) (suc c{at})", part(rest)),
            Code::Choose(at, rest) => format!("choose (fun c{at} => {})", part(rest)),
            Code::Lower(at, zero, more) => {
                format!("eq c{at} 0 {} (pred c{at} (fun c{at} => {}))", part(zero), part(more))
            }
            Code::Compare(same, other) => format!("eq c0 c1 {} {}", part(same), part(other)),
            Code::Either(left, right) => format!("{} + {}", part(left), part(right)),
        }
    }

    fn run(&self, counters: [u64; 2], reached: &mut Reached) {
        let with = |at: usize, value| {
            let mut counters = counters;
            counters[at] = value;
            counters
        };
        match self {
            Code::Err => reached.err = true,
            Code::Div => reached.div = true,
            Code::Call(_) if counters.iter().any(|&it| it > LARGEST_COUNT) => {
                reached.is_partial = true
            }
            Code::Call(label) => reached.calls.push((*label, counters)),
            Code::Raise(at, rest) => rest.run(with(*at, counters[*at] + 1), reached),
            Code::Choose(at, rest) => {
                reached.is_partial = true;
                (0..=LARGEST_CHOICE).for_each(|it| rest.run(with(*at, it), reached));
            }
            Code::Lower(at, zero, _) if counters[*at] == 0 => zero.run(counters, reached),
            Code::Lower(at, _, more) => more.run(with(*at, counters[*at] - 1), reached),
            Code::Compare(same, _) if counters[0] == counters[1] => same.run(counters, reached),
            Code::Compare(_, other) => other.run(counters, reached),
            Code::Either(left, right) => {
                [left, right].iter().for_each(|it| it.run(counters, reached))
            }
        }
    }
}

/// Whether the machine may converge and whether it must, where the bounded runs settle that.
fn observe(machine: &[Code], counters: [u64; 2]) -> [Option<bool>; 2] {
    fn visit(
        machine: &[Code],
        path: &mut Vec<State>,
        done: &mut BTreeSet<State>,
        all: &mut Reached,
    ) {
        let (label, counters) = path[path.len() - 1];
        machine[label].run(counters, all);
        for call in std::mem::take(&mut all.calls) {
            all.div |= path.contains(&call);
            if done.insert(call) {
                path.push(call);
                visit(machine, path, done, all);
                path.pop();
            }
        }
    }
    let mut all = Reached::default();
    visit(machine, &mut vec![(0, counters)], &mut BTreeSet::new(), &mut all);
    [
        (all.err || !all.is_partial).then_some(all.err),
        (all.div || !all.is_partial).then_some(!all.div),
    ]
}

/// An invariant or a rank for a machine, which is as likely to be wrong as right.
fn random_hint(rng: &mut Rng, machine: u64) -> String {
    let mut sum = || format!("{}*x + {}*y + {}", rng.u32(..4), rng.u32(..4), rng.u32(..3));
    let [first, second] = [sum(), sum()];
    match rng.u32(..5) {
        0 => format!("by rank m{machine}_0 x y : {first}, {second}"),
        1 => format!("by rank m{machine}_0 x y : if x <= y then {first} else {second} - x"),
        2 => format!("by invariant m{machine}_0 x y : {first} != {second} + a or x <= y"),
        3 => format!("by invariant m{machine}_0 x y : 3*k <= {first} < 3*k + 3 for some k"),
        _ => format!(
            "by invariant m{machine}_0 x y : {first} == 2*k or {first} == 2*k + 1 for some k"
        ),
    }
}

/// Whether the machine's first definition can call itself directly.
fn calls_itself(code: &Code) -> bool {
    match code {
        Code::Err | Code::Div => false,
        Code::Call(label) => *label == 0,
        Code::Raise(_, rest) | Code::Choose(_, rest) => calls_itself(rest),
        Code::Lower(_, a, b) | Code::Compare(a, b) | Code::Either(a, b) => {
            calls_itself(a) || calls_itself(b)
        }
    }
}

#[test]
fn no_bounded_run_contradicts_a_verdict() {
    check_machines(60, false);
}

#[test]
fn no_hint_leads_to_a_wrong_verdict_or_a_rejected_proof() {
    check_machines(30, true);
}

fn check_machines(count: u64, with_hints: bool) {
    let (mut text, mut machines) = (String::new(), Vec::new());
    for seed in crate::seeds(count) {
        let mut rng = Rng::with_seed(seed);
        let machine: Vec<Code> = (0..LABELS).map(|_| Code::random(&mut rng, 3)).collect();
        for (label, code) in machine.iter().enumerate() {
            text += &format!("def m{seed}_{label} (c0 c1 : N) : o := {}\n", code.text(seed));
        }
        for testing in ["may", "must"] {
            text +=
                &format!("claim {testing}_{seed} (a b : N) : {testing} converge m{seed}_0 a b\n");
            if with_hints && calls_itself(&machine[0]) {
                text += &(random_hint(&mut rng, seed) + "\n");
            }
        }
        machines.push(machine);
    }
    let report = check("random.lnd", &text, &["--json", "--timeout", "600"]).json();
    let entries = report["claims"].as_array().unwrap();
    assert_eq!(entries.len(), 2 * machines.len());
    for (at, entry) in entries.iter().enumerate() {
        assert!(!entry["reason"].to_string().contains("kernel"), "{entry}");
        let observed = |counters| observe(&machines[at / 2], counters)[at % 2];
        if entry["verdict"] == "proved" {
            for start in 0..25 {
                assert_ne!(observed([start / 5, start % 5]), Some(false), "{entry}");
            }
        } else if entry["verdict"] == "refuted" {
            let value =
                |at: usize| entry["instance"][at]["value"].as_str().unwrap().parse().unwrap();
            assert_ne!(observed([value(0), value(1)]), Some(true), "{entry}");
        }
    }
    let count = |verdict: &str| entries.iter().filter(|it| it["verdict"] == verdict).count();
    assert!(count("unknown") * 5 <= entries.len());
    assert!(count("proved").min(count("refuted")) * 5 >= entries.len());
}
