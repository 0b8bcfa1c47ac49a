//! The goals of a step by `simulation`, as `Certify/Checker/Simulation.lean` reads them.
//!
//! Lean forms no terms, so the moves are replayed here, and each names the terms that it leads to.

use std::cmp::Ordering;
use std::slice;

use super::records::digit;
use super::steps::{self, Literal};
use super::terms::TermTable;
use crate::certificate::{Bound, Comparison, Form, Goal, Move, Side, StepId, Substitution};
use crate::core::{Constant, Term, TermId, Testing, TypeId};

/// The moves in one run of Lean's kernel.
const MOVES_IN_A_CHUNK: usize = 200;
/// A move takes about as long as this much work on a table.
const WORK_IN_A_MOVE: usize = 30;
/// Lean is slow to read deep terms, so a tree is cut into definitions of this depth.
const DEPTH_OF_A_DEFINITION: usize = 32;

/// What Lean needs for one step.
pub struct Simulation {
    /// The entry of the step.
    pub step: u32,
    /// The goals, and the theorems that check them.
    pub declarations: String,
    pub work: usize,
    /// A proof that the step follows from those before it.
    pub proof: String,
}

/// `clauses` has the literals of every earlier step, in the order that Lean has them.
pub fn encode(
    goals: &[Goal],
    testing: Testing,
    clauses: &[Vec<Literal>],
    table: &mut TermTable,
) -> Simulation {
    let step = steps::entry(StepId::at(clauses.len()));
    let mut encoder = Encoder {
        name: format!("simulation{step}"),
        table,
        clauses,
        moves: [].iter(),
        declarations: String::new(),
        definitions: 0,
        written: 0,
    };
    let (mut names, mut stops, mut checked) = (Vec::new(), Vec::new(), 0);
    for (index, goal) in goals.iter().enumerate() {
        if encoder.written - checked >= MOVES_IN_A_CHUNK {
            stops.push(index.to_string());
            checked = encoder.written;
        }
        names.push(encoder.goal(goal));
    }
    let goals = encoder.define("List Goal", &list(names));
    stops.push(format!("{goals}.length"));

    let err = encoder.table.terms.ground(Constant::Err);
    let err = encoder.table.entry(err);
    let (name, mut declarations) = (encoder.name, encoder.declarations);
    let testing = super::words::testing_name(testing);
    let mut check = |theorem: &str, test: String| {
        declarations +=
            &format!("theorem {name}.{theorem} : {test} = true := by decide +kernel\n\n");
    };
    check("first", format!("certificate.startsWith {step} {testing} {goals}"));
    let (mut start, mut chunks) = ("0", String::from("Upto.zero"));
    for (number, stop) in stops.iter().enumerate() {
        let test = format!("certificate.checkGoal {step} {testing} {err} {goals}");
        check(&format!("chunk{number}"), format!("range ({test}) {start} {stop}"));
        chunks += &format!(" |>.extend {name}.chunk{number}");
        start = stop;
    }
    Simulation {
        step,
        declarations,
        work: WORK_IN_A_MOVE * encoder.written,
        proof: format!("Rule.simulation {name}.first ({chunks})"),
    }
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

fn bound(bound: &Bound) -> String {
    list(bound.iter().map(|(at, multiple)| format!("({at}, {multiple})")))
}

fn side_name(side: Side) -> &'static str {
    match side {
        Side::Lower => ".lower",
        Side::Upper => ".upper",
    }
}

/// Entries as one numeral, with the first as its lowest digit.
fn digits(entries: &[u32]) -> String {
    let digits = entries.iter().rev().map(|it| format!("{it:06x}"));
    format!("0x0{}", digits.collect::<String>())
}

#[derive(Clone, Copy)]
struct Node {
    /// The lower and the upper program.
    programs: [TermId; 2],
    /// The index of the next fresh variable.
    fresh: u32,
    /// How many moves lie above this one.
    depth: usize,
}

impl Node {
    fn with(mut self, side: Side, program: TermId) -> Node {
        self.programs[side as usize] = program;
        self
    }
}

struct Encoder<'a, 'p> {
    name: String,
    table: &'a mut TermTable<'p>,
    clauses: &'a [Vec<Literal>],
    /// What is left of the present goal's moves.
    moves: slice::Iter<'a, Move>,
    declarations: String,
    definitions: usize,
    /// How many moves have been written.
    written: usize,
}

impl<'a> Encoder<'a, '_> {
    /// Adds a definition, and returns its name.
    fn define(&mut self, ty: &str, body: &str) -> String {
        let name = format!("{}.part{}", self.name, self.definitions);
        self.definitions += 1;
        self.declarations += &format!("noncomputable def {name} : {ty} :=\n  {body}\n\n");
        name
    }

    fn goal(&mut self, goal: &'a Goal) -> String {
        let programs = [goal.lower, goal.upper];
        let variables = goal.guard.iter().chain(&goal.rank).chain(&goal.measure);
        let variables = variables.flat_map(|it| &it.1);
        let in_programs = programs.map(|it| self.table.terms.free_bound(it));
        let fresh = variables.map(|it| it.0 + 1).chain(in_programs).fold(0, u32::max);
        self.moves = goal.moves.iter();
        let moves = self.tree(Node { programs, fresh, depth: 0 });
        let [lower, upper] = programs.map(|it| self.table.entry(it));
        let [guard, rank, measure] = [&goal.guard, &goal.rank, &goal.measure]
            .map(|forms| list(forms.iter().map(|it| self.form(it))));
        self.define("Goal", &format!("⟨{lower}, {upper}, {guard}, {rank}, {measure}, {moves}⟩"))
    }

    fn variable(&mut self, index: u32) -> TermId {
        self.table.terms.make(Term::Free(index, TypeId::NUMERAL))
    }

    fn form(&mut self, Form(constant, terms): &Form) -> String {
        let terms = terms.iter().map(|&(index, coefficient)| {
            let variable = self.variable(index);
            format!("({}, {coefficient})", self.table.entry(variable))
        });
        format!("⟨{constant}, {}⟩", list(terms))
    }

    fn pairs(&mut self, pairs: &Substitution) -> String {
        let terms = pairs.iter().flat_map(|&(variable, term)| [variable, term]);
        digits(&terms.map(|it| self.table.entry(it)).collect::<Vec<_>>())
    }

    /// The next move, with all those under it.
    fn tree(&mut self, mut node: Node) -> String {
        let next = self.moves.next().expect("the kernel checked these moves");
        node.depth += 1;
        self.written += 1;
        let text = self.subtree(node, next);
        match node.depth % DEPTH_OF_A_DEFINITION {
            0 => self.define("Move", &text),
            _ => format!("({text})"),
        }
    }

    fn subtree(&mut self, mut node: Node, next: &Move) -> String {
        match *next {
            Move::Done => ".done".into(),
            Move::Absurd(ref by) => format!(".absurd {}", bound(by)),
            Move::Split(ref form) => {
                format!(".split {} {} {}", self.form(form), self.tree(node), self.tree(node))
            }
            Move::Name(ref form, ref by) | Move::Divide(ref form, _, ref by) => {
                let spare = if let Move::Divide(_, divisor, _) = *next { divisor - 1 } else { 0 };
                let fresh = self.variable(node.fresh);
                node.fresh += 1;
                let (form, fresh) = (self.form(form), self.table.entry(fresh));
                format!(".divide {form} {spare} {} {fresh} {}", bound(by), self.tree(node))
            }
            Move::Reduce(side, count) => self.reduce(node, side, count),
            Move::Test(side, ref comparison) => {
                let (text, branch) = match comparison {
                    Comparison::Equal(above, below) => {
                        (format!(".equal {} {}", bound(above), bound(below)), 2)
                    }
                    Comparison::Less(by) => (format!(".less {}", bound(by)), 3),
                    Comparison::Greater(by) => (format!(".greater {}", bound(by)), 3),
                };
                let next = self.argument(node, side, branch);
                format!(".test {} ({text}) {next}", side_name(side))
            }
            Move::Every(side) => {
                let (head, _) = self.table.terms.spine(node.programs[side as usize]);
                if self.table.terms.get(head) == Term::Choose {
                    let fresh = self.variable(node.fresh);
                    node.fresh += 1;
                    return format!(".everyNumeral {}", self.chosen(node, side, fresh));
                }
                let [first, second] = [0, 1].map(|it| self.argument(node, side, it));
                format!(".everyBranch {} {first} {second}", side_name(side))
            }
            Move::Branch(side, index) => {
                let next = self.argument(node, side, index as usize);
                format!(".branch {} {index} {next}", side_name(side))
            }
            Move::Witness(side, numeral) => {
                format!(".witness {}", self.chosen(node, side, numeral))
            }
            Move::Match(ref bounds) => self.matched(node, bounds),
            Move::Discharge(position) => self.discharge(node, position as usize),
            Move::Lemma(premise, ref pairs) => self.lemma(node, premise, pairs),
            Move::Cut(middle) => {
                let sides = [Side::Upper, Side::Lower].map(|it| self.tree(node.with(it, middle)));
                format!(".cut {} {}", self.table.entry(middle), sides.join(" "))
            }
            Move::Jump { goal, ref substitution, ref guard, ref descent, ref measured } => {
                let bounds = [guard, descent, measured].map(|it| list(it.iter().map(bound)));
                format!(".jump {goal} {} {}", self.pairs(substitution), bounds.join(" "))
            }
        }
    }

    /// The tree in which one side goes on as one of its arguments.
    fn argument(&mut self, node: Node, side: Side, position: usize) -> String {
        let (_, arguments) = self.table.terms.spine(node.programs[side as usize]);
        self.tree(node.with(side, arguments[position]))
    }

    /// The operands of a move in which `choose` takes `numeral`.
    fn chosen(&mut self, node: Node, side: Side, numeral: TermId) -> String {
        let (_, arguments) = self.table.terms.spine(node.programs[side as usize]);
        let applied = self.table.terms.apply(arguments[0], &[numeral]);
        let entry = self.table.entry(applied);
        format!("{} {entry} {}", side_name(side), self.tree(node.with(side, applied)))
    }

    /// Lean has a move for each head step, and takes a step of `eq` as a `test`.
    fn reduce(&mut self, mut node: Node, side: Side, count: u32) -> String {
        let (mut program, mut moves) = (node.programs[side as usize], Vec::new());
        for _ in 0..count {
            let reduct = self.table.terms.head_step(program, self.table.definitions);
            let reduct = reduct.expect("the kernel took this step");
            moves.push(match steps::how(self.table, program) {
                0 => format!(".test {} ({})", side_name(side), self.comparison(program)),
                how => {
                    format!(".reduce {} {} {}", side_name(side), how - 1, self.table.entry(reduct))
                }
            });
            program = reduct;
        }
        self.written += moves.len() - 1;
        node.depth += moves.len() - 1;
        let mut text = self.tree(node.with(side, program));
        for step in moves[1..].iter().rev() {
            text = match node.depth % DEPTH_OF_A_DEFINITION {
                0 => self.define("Move", &format!("{step} {text}")),
                _ => format!("({step} {text})"),
            };
            node.depth -= 1;
        }
        format!("{} {text}", moves[0])
    }

    /// How the closed numerals in `eq m n a b` compare.
    fn comparison(&self, program: TermId) -> &'static str {
        let (_, arguments) = self.table.terms.spine(program);
        let [m, n] = [0, 1].map(|it| self.table.terms.numeral_value(arguments[it]));
        match m.cmp(&n) {
            Ordering::Equal => ".equal [] []",
            Ordering::Less => ".less []",
            Ordering::Greater => ".greater []",
        }
    }

    fn matched(&mut self, node: Node, bounds: &[(Bound, Bound)]) -> String {
        let [lower, upper] = node.programs.map(|it| self.table.terms.spine(it).1);
        let (mut bounds, mut text) = (bounds.iter(), String::from(".none"));
        for (a, b) in lower.into_iter().zip(upper) {
            let pair = match self.table.terms.type_of(a) {
                TypeId::NUMERAL => {
                    let (above, below) = bounds.next().expect("the kernel used these bounds");
                    format!(".numerals {} {}", bound(above), bound(below))
                }
                TypeId::ANSWER => {
                    format!(".programs {}", self.tree(Node { programs: [a, b], ..node }))
                }
                _ => ".functions".into(),
            };
            text = format!("({pair} {text})");
        }
        format!(".match {text}")
    }

    fn discharge(&mut self, node: Node, position: usize) -> String {
        let terms = &mut self.table.terms;
        let (head, mut arguments) = terms.spine(node.programs[Side::Upper as usize]);
        let argument = arguments[position];
        let ty = terms.type_of(argument);
        let variables = terms.fresh_arguments(ty, node.fresh);
        let applied = terms.apply(argument, &variables);
        arguments[position] = terms.make(Term::Const(Constant::Err, ty));
        let rest = terms.apply(head, &arguments);
        let converges = Node {
            programs: [terms.ground(Constant::Err), applied],
            fresh: node.fresh + digit(variables.len()),
            ..node
        };
        let entries = [argument, applied, arguments[position], rest];
        let entries = entries.map(|it| self.table.entry(it).to_string()).join(" ");
        let converges = self.tree(converges);
        format!(".discharge {entries} {converges} {}", self.tree(node.with(Side::Upper, rest)))
    }

    /// A premise `⊢ q` is read as `err ⊢ q`.
    fn lemma(&mut self, node: Node, premise: StepId, pairs: &Substitution) -> String {
        let (mut clause, mut assumed) = (Vec::new(), None);
        for &(general, left) in &self.clauses[premise.index()] {
            let program = self.table.terms.substitute(general, pairs);
            clause.push(2 * self.table.entry(program) + u32::from(left));
            assumed = assumed.or(left.then_some(program));
        }
        let (assumed, next) = match assumed {
            Some(program) => (program, self.tree(node.with(Side::Upper, program))),
            None => (self.table.terms.ground(Constant::Err), ".done".into()),
        };
        let (premise, assumed) = (steps::entry(premise), self.table.entry(assumed));
        format!(".lemma {premise} {} {} {assumed} {next}", self.pairs(pairs), digits(&clause))
    }
}
