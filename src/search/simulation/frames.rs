//! Enters the cases of a hint at a recursive call, and carries what they say on to the next such call.

use std::rc::Rc;
use std::sync::Arc;

use super::attempt::{Attempt, Failure};
use super::execute::Node;
use crate::certificate::{Form, Move};
use crate::core::{Term, TermId};
use crate::forms::{constant, opposite, substituted, variable};
use crate::hints::{Hint, Origin};

/// The numerals of the last call that had cases. They stay in each goal until the next, unchanged.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Frame {
    /// The claim's binders that hints mention come first.
    pub numerals: Vec<Slot>,
    /// What holds of them, by their positions.
    pub given: Vec<Form>,
    pub rank: Vec<Form>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    pub term: TermId,
    /// Whether it stands for a quotient, of which no more is inferred than is given.
    pub is_quotient: bool,
    /// The position of the user's hint that names it, and of the name there.
    pub name: Option<(usize, usize)>,
}

/// A hint, with its position if it is the user's, and the values of its numerals at one call.
pub struct Factor {
    pub hint: Arc<Hint>,
    pub position: Option<usize>,
    pub numerals: Vec<TermId>,
}

impl Frame {
    pub fn place(&mut self, term: TermId, is_quotient: bool, name: Option<(usize, usize)>) -> Form {
        self.numerals.push(Slot { term, is_quotient, name });
        variable(self.numerals.len() as u32 - 1)
    }
}

impl Attempt<'_, '_> {
    /// The user's hints for the calls that the programs are at. `moving` says which of them go on.
    pub fn hinted(&mut self, node: &Node, moving: [bool; 2]) -> Vec<Factor> {
        let Some(guidance) = self.guidance else {
            return Vec::new();
        };
        let terms = &self.prover.terms;
        let calls = node.programs.map(|it| terms.spine(it));
        let mut factors = Vec::new();
        for (position, hint) in guidance.hints.iter().enumerate() {
            let left = usize::from(guidance.is_reversed);
            let placings = match hint.calls.len() {
                1 => vec![vec![0], vec![1]],
                _ => vec![vec![left, 1 - left]],
            };
            for sides in placings {
                let is_called = |(&side, instances): (&usize, &Vec<u32>)| matches!(terms.get(calls[side].0), Term::Def(it, _) if instances.contains(&it));
                if sides.iter().zip(&hint.calls).all(is_called)
                    && sides.iter().any(|&it| moving[it])
                {
                    let numerals = hint.numerals.iter().map(|it| match it.1 {
                        Origin::Argument { call, position } => calls[sides[call]].1[position],
                        Origin::Binder(index) => {
                            let at = guidance.binders.iter().take_while(|&&it| it != index);
                            node.frame.numerals[at.count()].term
                        }
                    });
                    let (hint, numerals) = (hint.clone(), numerals.collect());
                    factors.push(Factor { hint, position: Some(position), numerals });
                }
            }
        }
        factors
    }

    /// A frame that has only the claim's binders.
    pub fn bare_frame(&self, node: &Node) -> Frame {
        let kept = self.guidance.map_or(0, |it| it.binders.len());
        Frame { numerals: node.frame.numerals[..kept].to_vec(), ..Frame::default() }
    }

    /// Jumps, in each case of each of `factors` that the guard leaves open.
    pub fn enter(
        &mut self,
        node: Node,
        frame: Frame,
        factors: &[Factor],
        hidden: &[TermId],
    ) -> Result<(), Failure> {
        match factors {
            [] => self.exit(Node { frame: Rc::new(frame), ..node }, hidden, true),
            _ => self.enter_case(node, &frame, factors, (0, 0), hidden),
        }
    }

    /// Tries the first factor's cases from `at` on. The one before has failed at the condition `unmet`.
    fn enter_case(
        &mut self,
        mut node: Node,
        frame: &Frame,
        factors: &[Factor],
        (at, unmet): (usize, usize),
        hidden: &[TermId],
    ) -> Result<(), Failure> {
        let Factor { hint, position, numerals } = &factors[0];
        let Some(case) = hint.cases.get(at) else {
            if let Some([bound]) = self.show(&mut node, [constant(-1)]) {
                self.play(Move::Absurd(bound));
                return Ok(());
            }
            let failure = position.map_or(Failure::Exhausted, |it| Failure::Unmet(it, unmet));
            return Err(self.stuck_at(node, failure));
        };
        let (mut entered, mut places, mut values) = (frame.clone(), Vec::new(), Vec::new());
        for (name, &numeral) in numerals.iter().enumerate() {
            places.push(entered.place(numeral, false, position.map(|it| (it, name))));
            values.push(self.value(numeral)?);
        }
        let quotients = case.quotients.iter().map(|it| (&it.0, Some(it.1)));
        let conditions = quotients.chain(case.conditions.iter().map(|it| (it, None)));
        for (number, (condition, divisor)) in conditions.enumerate() {
            self.spend(2 * node.guard.cost())?;
            let (form, next) = (substituted(&condition.form, &values), (at + 1, number));
            if !node.guard.implies(&form) {
                if node.guard.implies(&opposite(&form)) {
                    return self.enter_case(node, frame, factors, next, hidden);
                }
                let [fails, holds] = self.split(node, opposite(&form));
                self.enter_case(fails, frame, factors, next, hidden)?;
                node = holds;
            }
            match divisor {
                Some(divisor) => {
                    let quotient = self.quotient(&mut node, &form, divisor)?;
                    places.push(entered.place(quotient, true, None));
                    values.push(self.value(quotient)?);
                }
                None => entered.given.push(substituted(&condition.form, &places)),
            }
        }
        entered.rank.extend(case.rank.iter().map(|it| substituted(it, &places)));
        self.enter(node, entered, &factors[1..], hidden)
    }
}
