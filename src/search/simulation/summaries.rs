//! Induction on numerals, for a definition that computes a linear function and passes it on.
//!
//! Its continuation may grow at each call. So a call `f n̄ K` is cut against `K z`, where `z` is
//! the value that some runs suggest, and the goal between `f n̄ k` and `k z` is proved for a variable `k`.
//! A continuation of type `o` takes no `z`.

use super::attempt::{Attempt, Failure};
use super::execute::Node;
use crate::certificate::{Form, Move, Side};
use crate::core::{Constant, Term, TermId, Type, TypeId, Types};
use crate::forms::{add, constant, difference, substituted, variable};
use crate::search::prover::Prover;

const MOST_NUMERALS: usize = 4;
const MOST_STEPS: usize = 3_000;
const LARGEST_SLOPE: i64 = 100;
const LARGEST_FIXED: i64 = 8;
/// The result may be a linear form over one of these, rounded down.
const DIVISORS: [u32; 3] = [1, 2, 3];
/// Where a guess is tested. Parameter `i` takes the value in place `i`.
const SAMPLES: [[u64; MOST_NUMERALS]; 5] =
    [[1, 1, 1, 1], [2, 3, 1, 2], [3, 1, 2, 0], [0, 2, 0, 3], [5, 2, 3, 1]];

/// The continuation gets `form` over `divisor`, where variable `i` is parameter `i`.
#[derive(Clone)]
pub struct Summary {
    continuation: usize,
    form: Form,
    divisor: u32,
    fixed: Fixed,
}

/// A parameter and its value, if the result is linear only when that does not change.
pub type Fixed = Option<(usize, u64)>;

/// The position of a parameter of type `N -> o` or `o`, if all the others are numerals and there are few.
pub fn continuation(types: &Types, ty: TypeId) -> Option<usize> {
    let parameters = types.parameters(ty);
    let mut pointed = (0..parameters.len()).filter(|&at| parameters[at].is_pointed());
    let position = pointed.next()?;
    let own = types.get(parameters[position]);
    let is_continuation =
        matches!(own, Type::Answer | Type::Arrow(TypeId::NUMERAL, TypeId::ANSWER));
    let is_alone = pointed.next().is_none() && parameters.len() <= MOST_NUMERALS + 1;
    (is_continuation && is_alone).then_some(position)
}

impl Prover<'_> {
    /// A guess at what the definition `head` passes to its one continuation.
    pub(super) fn summary(&mut self, head: TermId, fixed: Fixed) -> Option<Summary> {
        if !self.simulation.summaries.contains_key(&(head, fixed)) {
            let summary = self.guess_summary(head, fixed);
            self.simulation.summaries.insert((head, fixed), summary);
        }
        self.simulation.summaries[&(head, fixed)].clone()
    }

    fn guess_summary(&mut self, head: TermId, fixed: Fixed) -> Option<Summary> {
        let Term::Def(_, ty) = self.terms.get(head) else { return None };
        let continuation = continuation(&self.terms.types, ty)?;
        let parameters = self.terms.types.parameters(ty);
        let numerals: Vec<usize> = (0..parameters.len()).filter(|&it| it != continuation).collect();
        let mut result = |values: [u64; MOST_NUMERALS]| {
            let values = values[..numerals.len()].iter();
            let mut arguments: Vec<_> = values.map(|&it| self.terms.make(Term::Num(it))).collect();
            arguments
                .insert(continuation, self.terms.make(Term::Free(0, parameters[continuation])));
            if let Some((position, value)) = fixed {
                arguments[position] = self.terms.make(Term::Num(value));
            }
            let program = self.terms.apply(head, &arguments);
            self.passed_on(program)
        };
        let base = result([0; MOST_NUMERALS])?;
        let samples = SAMPLES.into_iter().map(|it| Some((it, result(it)?)));
        let samples: Vec<_> = samples.collect::<Option<_>>()?;
        DIVISORS.into_iter().find_map(|divisor| {
            let mut slope = constant(0);
            for (at, &position) in numerals.iter().enumerate() {
                let step = std::array::from_fn(|it| if it == at { divisor.into() } else { 0 });
                let rise =
                    Some(result(step)? - base).filter(|it| (0..=LARGEST_SLOPE).contains(it))?;
                slope = add(slope, rise, &variable(position as u32));
            }
            let value = |sample: &[u64]| {
                let mut values: Vec<_> = sample.iter().map(|&it| constant(it as i64)).collect();
                values.insert(continuation, constant(0));
                substituted(&slope, &values).0
            };
            let by = i64::from(divisor);
            let fits = |start: &i64| samples.iter().all(|it| (start + value(&it.0)) / by == it.1);
            let start = (by * base..by * (base + 1)).find(fits)?;
            Some(Summary { continuation, form: Form(start, slope.1), divisor, fixed })
        })
    }

    fn first_choice(&mut self, program: TermId) -> Option<TermId> {
        let (head, arguments) = self.terms.spine(program);
        let zero = self.terms.make(Term::Num(0));
        match self.terms.get(head) {
            Term::Const(Constant::Plus, _) => Some(arguments[0]),
            Term::Choose => Some(self.terms.apply(arguments[0], &[zero])),
            _ => None,
        }
    }

    /// The numeral with which `program` calls a variable, or 0 if it has none, on the run that takes every first choice.
    fn passed_on(&mut self, mut program: TermId) -> Option<i64> {
        for _ in 0..MOST_STEPS {
            match self
                .terms
                .head_step(program, self.definitions)
                .or_else(|| self.first_choice(program))
            {
                Some(next) if self.terms.depth(next) as usize <= MOST_STEPS => program = next,
                _ => break,
            }
        }
        let (head, arguments) = self.terms.spine(program);
        let Term::Free(..) = self.terms.get(head) else { return None };
        let value = arguments.first().map_or(Some(0), |&it| self.terms.numeral_value(it));
        value.and_then(|it| u32::try_from(it).ok()).map(i64::from)
    }
}

impl Attempt<'_, '_> {
    /// A summary of the call that one side is at. It may rest on one argument having a small known value.
    pub fn summary_at(&mut self, node: &Node, side: Side) -> Option<Summary> {
        let (head, arguments) = self.prover.terms.spine(node.programs[side as usize]);
        self.prover.summary(head, None).or_else(|| {
            arguments.into_iter().enumerate().rev().find_map(|(position, argument)| {
                let is_numeral = !self.prover.terms.type_of(argument).is_pointed();
                let value = node.guard.fixed(&self.value(argument).ok().filter(|_| is_numeral)?)?;
                self.prover.summary(
                    head,
                    Some((position, value as u64)).filter(|_| value <= LARGEST_FIXED),
                )
            })
        })
    }

    /// Puts the call of its continuation for the call that one side is at.
    pub fn summarise(
        &mut self,
        mut node: Node,
        side: Side,
        summary: &Summary,
    ) -> Result<(), Failure> {
        let (_, arguments) = self.prover.terms.spine(node.programs[side as usize]);
        let (continuation, mut frame) = (arguments[summary.continuation], self.bare_frame(&node));
        let (mut places, mut values) = (Vec::new(), Vec::new());
        for &argument in &arguments {
            let is_numeral = argument != continuation;
            places.push(if is_numeral { frame.place(argument, false, None) } else { constant(0) });
            values.push(if is_numeral { self.value(argument)? } else { constant(0) });
        }
        let result =
            self.quotient(&mut node, &substituted(&summary.form, &values), summary.divisor)?;
        let (divisor, place) = (i64::from(summary.divisor), frame.place(result, false, None));
        let rest = add(substituted(&summary.form, &places), -divisor, &place);
        frame.given = vec![difference(&constant(divisor), &rest, 1), rest];
        if let Some((position, value)) = summary.fixed {
            let (place, value) = (&places[position], &constant(value as i64));
            frame.given.extend([difference(place, value, 0), difference(value, place, 0)]);
        }
        let middle = match self.prover.terms.type_of(continuation) {
            TypeId::ANSWER => continuation,
            _ => self.prover.terms.apply(continuation, &[result]),
        };
        self.play(Move::Cut(middle));
        let [first, second] = node.cut(middle);
        if side == Side::Lower {
            self.enter(first, frame, &[], &[continuation])?;
            self.execute(second)
        } else {
            self.execute(first)?;
            self.enter(second, frame, &[], &[continuation])
        }
    }
}
