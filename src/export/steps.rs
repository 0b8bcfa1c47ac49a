//! The table of steps, as `Certify/Checker/Steps.lean` reads it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::records::{BASE, Record, Table, digit};
use super::simulation::{self, Simulation};
use super::terms::TermTable;
use crate::certificate::{Replacement, Rule, Step, StepId};
use crate::core::{Term, TermId, Testing, TypeId};

/// A program, and whether it stands on the left of its sequent.
pub type Literal = (TermId, bool);

/// The entry of a step.
pub fn entry(step: StepId) -> u32 {
    step.0 + 1
}

pub struct Encoded {
    pub table: Table,
    pub simulations: Vec<Simulation>,
    /// The literals of each step, in the order of its record.
    pub clauses: Vec<Vec<Literal>>,
}

/// `facts` has the entry of each fact.
pub fn encode(steps: &[Step], facts: &[u32], terms: &mut TermTable) -> Encoded {
    let mut encoder = Encoder { terms, clauses: Vec::new() };
    let (mut table, mut simulations) = (Table::default(), Vec::new());
    for step in steps {
        let formed = encoder.terms.terms.requests();
        let clause = encoder.clause(step);
        let literals = encoder.digits(&clause);
        let (rule, operands) = match &step.by {
            Rule::Constant => (0, Vec::new()),
            Rule::Reduce(left, right) => (1, encoder.reduce(step, *left, *right)),
            Rule::Choice => (2, Vec::new()),
            Rule::Stability => (3, Vec::new()),
            Rule::Replace(pairs) => {
                (4, pairs.iter().flat_map(|it| replacement(encoder.terms, it)).collect())
            }
            Rule::Instance(premise, pairs) => (5, encoder.instance(*premise, pairs)),
            Rule::Resolution(premises) => (6, encoder.resolution(&literals, premises)),
            Rule::Contract(fact) => (7, vec![facts[fact.index()]]),
            Rule::Simulation(_)
            | Rule::Recursion
            | Rule::Induction(_)
            | Rule::MutualInduction(_)
            | Rule::Lemma(_) => (8, Vec::new()),
        };
        let modes = match step.testing {
            Some(Testing::May) => 1,
            Some(Testing::Must) => 2,
            None => 3,
        };
        let record = [vec![modes, rule, digit(clause.len())], literals, operands].concat();
        let work = record.len() + 4 * (encoder.terms.terms.requests() - formed);
        table.push(record, work);
        if let (Rule::Simulation(goals), Some(testing)) = (&step.by, step.testing) {
            simulations.push(simulation::encode(goals, testing, &encoder.clauses, encoder.terms));
        }
        encoder.clauses.push(clause);
    }
    Encoded { table, simulations, clauses: encoder.clauses }
}

/// 0 for `eq`, and otherwise 1 more than the number of arguments that a head step leaves alone.
pub fn how(table: &mut TermTable, program: TermId) -> u32 {
    let (head, arguments) = table.terms.spine(program);
    if table.terms.get(head) == Term::Eq {
        return 0;
    }
    let (mut function, mut spare) = (table.unfold(head), arguments.len());
    while let Term::Lam(_, body) = table.terms.get(function) {
        (function, spare) = (body, spare - 1);
    }
    digit(spare + 1)
}

/// The last six operands of Lean's `replacement`.
pub fn replacement(table: &mut TermTable, pair: &Replacement) -> [u32; 6] {
    let ty = table.terms.type_of(pair.lower);
    let variables = table.terms.fresh_arguments(ty, pair.fresh);
    let [p, q] = [pair.lower, pair.upper].map(|side| table.terms.apply(side, &variables));
    let [lower, upper, p, q] = [pair.lower, pair.upper, p, q].map(|it| table.entry(it));
    let fresh = if ty == TypeId::ANSWER { BASE - 1 } else { pair.fresh };
    [lower, upper, p, q, fresh, entry(pair.premise)]
}

struct Encoder<'a, 'p> {
    terms: &'a mut TermTable<'p>,
    clauses: Vec<Vec<Literal>>,
}

impl Encoder<'_, '_> {
    /// The literals of a step, with those that Lean's rule looks at first.
    fn clause(&mut self, step: &Step) -> Vec<Literal> {
        let left: Vec<_> = step.assumed.iter().map(|&it| (it, true)).collect();
        let right: Vec<_> = step.concluded.iter().map(|&it| (it, false)).collect();
        let must = step.testing == Some(Testing::Must);
        let mut clause = match &step.by {
            Rule::Choice if left.len() == right.len() && !must => return [right, left].concat(),
            Rule::Choice | Rule::Stability if right.len() < left.len() => {
                return [right, left].concat();
            }
            Rule::Replace(_) => vec![left[0], right[0]],
            Rule::Instance(premise, pairs) => {
                let general = self.clauses[premise.index()].iter();
                let terms = &mut self.terms.terms;
                let special = general.map(|&(it, side)| (terms.substitute(it, pairs), side));
                special.collect()
            }
            _ => return [left, right].concat(),
        };
        let mut listed: FxHashSet<_> = clause.iter().copied().collect();
        clause.extend(left.iter().chain(&right).filter(|&&it| listed.insert(it)));
        clause
    }

    fn digits(&mut self, clause: &[Literal]) -> Record {
        let digit = |&(program, left): &Literal| 2 * self.terms.entry(program) + u32::from(left);
        clause.iter().map(digit).collect()
    }

    fn reduce(&mut self, step: &Step, left: u32, right: u32) -> Record {
        let forwards = self.head_steps(step.assumed[0], left);
        let backwards = self.head_steps(step.concluded[0], right);
        let forwards = forwards.iter().flat_map(|&[_, to, how]| [to, 0, how]);
        let backwards = backwards.iter().rev();
        let backwards = backwards.flat_map(|&[from, _, how]| [from, 1, how]);
        forwards.chain(backwards).collect()
    }

    /// For each step, the entries of the programs before and after it, and how it is taken.
    fn head_steps(&mut self, mut program: TermId, count: u32) -> Vec<[u32; 3]> {
        let mut steps = Vec::new();
        for _ in 0..count {
            let next = self.terms.terms.head_step(program, self.terms.definitions);
            let next = next.expect("the kernel took this step");
            let how = how(self.terms, program);
            steps.push([self.terms.entry(program), self.terms.entry(next), how]);
            program = next;
        }
        steps
    }

    fn instance(&mut self, premise: StepId, pairs: &[(TermId, TermId)]) -> Record {
        let terms = pairs.iter().flat_map(|&(variable, term)| [variable, term]);
        let terms = terms.map(|term| self.terms.entry(term));
        std::iter::once(entry(premise)).chain(terms).collect()
    }

    fn resolution(&mut self, clause: &[u32], premises: &[StepId]) -> Record {
        let premise = |&id: &StepId| (entry(id), self.digits(&self.clauses[id.index()].clone()));
        links(clause, premises.iter().map(premise))
    }
}

/// The operands of `resolution`, from the entry and the literals of each premise.
///
/// Lean keeps the literals that fail in a list, newest first, and is told where to look in it.
pub fn links(clause: &[u32], premises: impl Iterator<Item = (u32, Record)>) -> Record {
    let mut heights: FxHashMap<u32, u32> = clause.iter().rev().copied().zip(0..).collect();
    let mut links = Vec::new();
    for ((premise, literals), height) in premises.zip(digit(clause.len())..) {
        let open = literals.iter().find(|it| !heights.contains_key(it));
        let unit = open.copied().unwrap_or(0);
        let place = |literal| heights.get(literal).map_or(0, |known| height - known);
        links.extend([premise, unit]);
        links.extend(literals.iter().map(place));
        if unit == 0 {
            break;
        }
        heights.insert(unit ^ 1, height);
    }
    links
}
