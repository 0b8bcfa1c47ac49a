//! Cases that the search makes up for a loop: how its counters compare, or their remainders.

use std::sync::Arc;

use super::attempt::Attempt;
use super::execute::Node;
use super::frames::Factor;
use super::shapes::skeletons;
use super::strategy::Partition;
use crate::certificate::Form;
use crate::core::{Constant, Definition, Term, TermId, Terms, TypeId};
use crate::forms::{opposite, shifted, value};
use crate::hints::{Case, Condition, Hint};

const MOST_COUNTERS: usize = 3;
const LONGEST_STRIDE: u64 = 6;

/// Whether `program` is a `fix` that only counts up by one, as `pred` and `leq` do.
pub fn is_counting(terms: &Terms, program: TermId) -> bool {
    let (head, arguments) = terms.spine(program);
    let (Term::Const(Constant::Fix, _), &[step, _]) = (terms.get(head), &arguments[..]) else {
        return false;
    };
    let Term::Lam(_, mut body) = terms.get(step) else { return false };
    let Term::Lam(TypeId::NUMERAL, inner) = terms.get(body) else { return false };
    body = inner;
    let calls_again = |it: TermId| terms.loose_bound(it) == 2;
    loop {
        let (head, arguments) = terms.spine(body);
        match (terms.get(head), &arguments[..]) {
            (Term::Eq, &[_, _, same, different]) if !calls_again(same) => body = different,
            (Term::Var(1, _), &[next]) => return terms.strip_successors(next).1 == 1,
            _ => return false,
        }
    }
}

/// The moduli worth a try: 2, the strides that are written, and 3 for a counter that goes down.
pub fn moduli(terms: &Terms, definitions: &[Definition], programs: &[TermId]) -> Vec<u32> {
    let strides = terms.reachable(definitions, programs).into_iter().filter_map(|it| match it {
        Term::Suc(before) => Some(terms.strip_successors(before).1 + 1),
        _ => None,
    });
    let longest = strides.filter(|&it| it <= LONGEST_STRIDE).max().unwrap_or(0) as u32;
    let mut moduli = vec![2, 3];
    moduli.extend((longest > 3).then_some(longest));
    moduli
}

fn condition(form: Form) -> Condition {
    Condition { form, text: String::new() }
}

impl Partition {
    /// Its cases for one counter, or for two.
    pub fn hint(self) -> Option<Arc<Hint>> {
        let cases = match self {
            Partition::None => return None,
            Partition::Order => {
                let above = Form(0, vec![(0, 1), (1, -1)]);
                let case = |it| Case { conditions: vec![condition(it)], ..Case::default() };
                vec![case(opposite(&above)), case(above)]
            }
            Partition::Remainder(modulus) => {
                let case = |remainder: u32| {
                    let rest = Form(-i64::from(remainder), vec![(0, 1), (1, -i64::from(modulus))]);
                    Case {
                        quotients: vec![(condition(Form(0, vec![(0, 1)])), modulus)],
                        conditions: [shifted(opposite(&rest), 1), rest].map(condition).into(),
                        rank: Vec::new(),
                    }
                };
                (0..modulus).map(case).collect()
            }
        };
        Some(Arc::new(Hint { cases, ..Hint::default() }))
    }
}

impl Attempt<'_, '_> {
    /// The strategy's cases for the loops that the programs are at. `moving` says which of them go on.
    pub fn partitioned(&mut self, node: &Node, moving: [bool; 2]) -> Vec<Factor> {
        let (Some(hint), terms) = (&self.partition, &mut self.prover.terms) else {
            return Vec::new();
        };
        let (mut found, mut further) = (Vec::new(), Vec::new());
        for (program, _) in node.programs.into_iter().zip(moving).filter(|it| it.1) {
            let (head, arguments) = terms.spine(program);
            if is_counting(terms, program) {
                continue;
            }
            let Term::Def(index, _) = terms.get(head) else {
                arguments.into_iter().rev().for_each(|it| _ = skeletons(terms, [it], &mut found));
                continue;
            };
            found.extend(arguments.iter().filter(|&&it| !terms.type_of(it).is_pointed()));
            // A counter is compared with the constants that it is tested against, and keeps its distance from what is passed on.
            let is_ordered = self.strategy.partition == Partition::Order;
            let body = self.prover.definitions[index as usize].body;
            skeletons(terms, [if is_ordered { body } else { program }], &mut further);
            further.retain(|&it| match value(terms, it) {
                Some(form) if is_ordered => form.0 > 0,
                form => form.is_some_and(|it| node.guard.fixed(&it).is_none()),
            });
        }
        found.extend(further);
        let mut counters = Vec::new();
        for numeral in found {
            if !counters.contains(&numeral) && counters.len() < MOST_COUNTERS {
                counters.push(numeral);
            }
        }
        let factor = |numerals| Factor { hint: hint.clone(), position: None, numerals };
        let pairs = (0..counters.len()).flat_map(|later| (0..later).map(move |it| (it, later)));
        match self.strategy.partition {
            Partition::Order => {
                pairs.map(|(a, b)| factor(vec![counters[a], counters[b]])).collect()
            }
            _ => counters.iter().map(|&it| factor(vec![it])).collect(),
        }
    }
}
