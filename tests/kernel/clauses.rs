//! Proofs by `contradiction` that are written by hand, and between them use every warrant.

use certify::certificate::{Clause, Replacement, Rule, Warrant};
use certify::core::{Power, Statement, Testing};

use crate::sketch::{BOTH, Sketch};

/// A certificate with one claim, and the clauses that are to refute its retraction.
pub struct Attempt {
    pub sketch: Sketch,
    pub clauses: Vec<Clause>,
}

impl Attempt {
    fn claiming(claim: &str) -> Attempt {
        Attempt { sketch: Sketch::claiming(claim), clauses: Vec::new() }
    }

    /// Against `o into o^0`, where the round trip is `fun e => x`. No source file has this power.
    fn without_copies(mode: &str) -> Attempt {
        let mut attempt = Attempt::claiming(&format!(": not {mode} retract o into o"));
        if let Statement::Retract { power, .. } = &mut attempt.sketch.claims[0].0.statement {
            *power = Power::Exactly(0);
        }
        attempt
    }

    /// Adds the clause `may p, must q |- may r`.
    pub fn add(&mut self, sequent: &str, by: Warrant) {
        let (left, right) = sequent.split_once("|-").expect("a sequent");
        let [assumed, concluded] = [left, right].map(|side| {
            let programs = side.split(',').filter_map(|it| it.trim().split_once(' '));
            let testing = |word| if word == "may" { Testing::May } else { Testing::Must };
            programs.map(|(word, it)| (testing(word), self.sketch.term(it))).collect()
        });
        self.clauses.push(Clause { assumed, concluded, by });
    }

    /// Adds the trial of `trip` at `arguments`, where the identity reaches a constant in this many steps.
    fn try_at(&mut self, trip: &str, arguments: &[&str], converges: bool, steps: u32) {
        let sketch = &mut self.sketch;
        let decided = |it: &str| if converges { format!("|- {it}") } else { format!("{it} |-") };
        let applied = format!("({})", arguments.join(") ("));
        let program = format!("(fun e => e) {applied}");
        let (constant, reduction, by) = match converges {
            true => ("err", format!("err |- {program}"), Rule::Reduce(0, steps)),
            false => ("div", format!("{program} |- div"), Rule::Reduce(steps, 0)),
        };
        let premises = vec![
            sketch.step(BOTH, &decided(constant), Rule::Constant),
            sketch.step(BOTH, &reduction, by),
        ];
        let step = sketch.step(BOTH, &decided(&program), Rule::Resolution(premises));
        let arguments = arguments.iter().map(|it| sketch.term(it)).collect();
        self.add(&decided(&format!("{trip} {applied}")), Warrant::Trial { arguments, step });
    }

    /// Adds a step, and the clause that has it under `testing`.
    fn cite(&mut self, testing: &str, sequent: &str, by: Rule) {
        let step = self.sketch.step(BOTH, sequent, by);
        let tested = sequent
            .replace(", ", &format!(", {testing} "))
            .replace("|- ", &format!("|- {testing} "));
        self.add(&format!("{testing} {tested}"), Warrant::Step(step));
    }

    fn resolved(mut self) -> Attempt {
        self.add("|-", Warrant::Resolution((0..self.clauses.len() as u32).collect()));
        self
    }

    /// With no copy the round trip ignores its element. The first trial mentions the program `ignored`.
    pub fn no_copy(mode: &str, ignored: &str) -> Attempt {
        let (mut attempt, trip) = (Attempt::without_copies(mode), "(fun (e : o) => x)");
        let first = format!("(fun (a : o) => err) {ignored}");
        attempt.try_at(&format!("must {trip}"), &[&first], true, 2);
        attempt.try_at(&format!("must {trip}"), &["div"], false, 1);
        attempt.cite("must", &format!("{trip} ({first}) |- {trip} div"), Rule::Reduce(1, 1));
        attempt.resolved()
    }

    /// The same from one trial under each testing, with the two ties that it does not need.
    pub fn tied() -> Attempt {
        let (mut attempt, trip) = (Attempt::without_copies("both"), "(fun (e : o) => x)");
        attempt.try_at(&format!("must {trip}"), &["err"], true, 1);
        attempt.add(&format!("must {trip} err |- may {trip} err"), Warrant::Tie);
        attempt.try_at(&format!("may {trip}"), &["div"], false, 1);
        attempt.cite("may", &format!("{trip} err |- {trip} div"), Rule::Reduce(1, 1));
        let e = "(fun (a b : o) => f a + g b)";
        attempt.add(&format!("may {e} err div, must {e} div err |- may {e} div div"), Warrant::Tie);
        attempt
            .add(&format!("must {e} err err |- must {e} div err, may {e} err div"), Warrant::Tie);
        attempt.add(&format!("|- may {trip} err, may div"), Warrant::Resolution(vec![0, 1]));
        attempt.add("|-", Warrant::Resolution(vec![0, 1, 2, 3]));
        attempt
    }

    /// Against `o -> o into o`: the image of `id` is that of one constant function or the other.
    pub fn one_copy(claim: &str, testing: &str) -> Attempt {
        let (mut attempt, trip) = (Attempt::claiming(claim), "(fun e => p (i e))");
        attempt.sketch.variables = "(i : (o -> o) -> o) (p : o -> o -> o)";
        let [top, id, bottom] = ["(fun (a : o) => (err : o))", "id", "(fun (a : o) => (div : o))"];
        let tests =
            [(top, "div", true), (id, "div", false), (id, "err", true), (bottom, "err", false)];
        let mut premises = Vec::new();
        for (element, at, converges) in tests {
            attempt.try_at(&format!("{testing} {trip}"), &[element, at], converges, 2);
            let [redex, reduct] =
                [format!("{trip} {element} {at}"), format!("p (i {element}) {at}")];
            premises.push(match converges {
                true => {
                    attempt.sketch.step(BOTH, &format!("{redex} |- {reduct}"), Rule::Reduce(1, 0))
                }
                false => {
                    attempt.sketch.step(BOTH, &format!("{reduct} |- {redex}"), Rule::Reduce(0, 1))
                }
            });
        }
        let sketch = &mut attempt.sketch;
        let premise = sketch.step(BOTH, "i id |- i id", Rule::Reduce(0, 0));
        for (lower, upper, sequent) in [
            (top, id, format!("p (i {top}) div, i id |- p (i id) div")),
            (id, bottom, format!("p (i id) err |- p (i {bottom}) err, i id")),
        ] {
            let [lower, upper] = [lower, upper].map(|it| sketch.term(&format!("i {it}")));
            let by = Rule::Replace(vec![Replacement { lower, upper, fresh: 0, premise }]);
            premises.push(sketch.step(BOTH, &sequent, by));
        }
        let [a, b, c, d] = tests.map(|(element, at, _)| format!("{trip} {element} {at}"));
        attempt.cite(testing, &format!("{a}, {c} |- {b}, {d}"), Rule::Resolution(premises));
        attempt.resolved()
    }
}
