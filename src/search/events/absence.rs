//! Guesses at why an algorithm lacks an event.

use super::Inquiry;
use super::runs::Asked;
use crate::certificate::{Grounds, Question, Range, Round};
use crate::core::{Constant, Term, TermId, TypeId};
use crate::search::prover::Prover;

const N: TypeId = TypeId::NUMERAL;
const MANY_VALUES: usize = 5;
const MOST_UNASKED: usize = 2;
const MOST_DEFINITIONS: usize = 8;

/// Builds a term that checks its arguments against the states of a cell, and fails if they have all their answers.
struct Tester<'i> {
    inquiry: &'i Inquiry<'i>,
    states: &'i [TermId],
    /// The term's parameters.
    variables: Vec<TermId>,
    /// Whether a cell with many values is taken to have all from its least on.
    goes_on: bool,
    /// The index of the next variable.
    next: u32,
}

impl Prover<'_> {
    /// Grounds for the absence of the event, the likeliest first.
    pub(super) fn absences(&mut self, inquiry: &Inquiry) -> Vec<Grounds> {
        let Some((place, asked)) = &inquiry.asks else {
            return vec![Grounds::Survival(None)];
        };
        let (ty, testing) = (self.terms.type_of(inquiry.cell[*place]), inquiry.testing);
        let mut testers = vec![self.tester(inquiry, ty, asked, (&[], false))];
        let is_empty = |prover: &mut Self, it| match prover.terms.type_of(it) {
            N => true,
            ty => it == prover.extreme(testing, false, ty),
        };
        if asked.iter().all(|&it| is_empty(self, it)) {
            return vec![Grounds::Survival(testers.pop())];
        }
        let closure = self.closure(inquiry, *place, asked);
        let plans = closure.chains.iter().flat_map(|it| [(&it[..], false), (&it[..], true)]);
        testers.splice(..0, plans.map(|it| self.tester(inquiry, ty, asked, it)));
        testers.dedup();
        testers.extend(self.terms.definitions_of(self.definitions, ty, MOST_DEFINITIONS));
        let unasked = self.unasked(inquiry, asked, &closure.filled).into_iter();
        let survivals = testers.into_iter().map(|it| Grounds::Survival(Some(it)));
        unasked.map(Grounds::Unasked).chain(survivals).collect()
    }

    /// Cells that `states` fill, and that are not among those `asked`.
    fn unasked(&mut self, inquiry: &Inquiry, states: &[TermId], asked: &[Asked]) -> Vec<Question> {
        let states = self.all_at_sample(&inquiry.sample, states);
        let (choices, mut found) = (self.choices_for(&states), Vec::new());
        for (place, &state) in states.iter().enumerate() {
            let ty = self.terms.type_of(state);
            let cells =
                if self.is_flat(ty) { self.numeral_tuples(ty, &choices) } else { Vec::new() };
            for cell in cells.into_iter().map(|numerals| Asked { place, numerals }) {
                let is_wanted = found.len() < MOST_UNASKED && !asked.contains(&cell);
                if is_wanted && !self.values(inquiry.testing, state, &cell.numerals).is_empty() {
                    found.push(self.general_question(&inquiry.sample, &cell));
                }
            }
        }
        found
    }

    /// A term of type `ty` that puts the questions of `chain`, and fails if they get the answers of `states`.
    fn tester(
        &mut self,
        inquiry: &Inquiry,
        ty: TypeId,
        states: &[TermId],
        (chain, goes_on): (&[Round], bool),
    ) -> TermId {
        let variables = self.terms.fresh_arguments(ty, inquiry.fresh);
        let next = inquiry.fresh + variables.len() as u32;
        let mut tester = Tester { inquiry, states, variables, goes_on, next };
        let fail = self.extreme(inquiry.testing, true, TypeId::ANSWER);
        let rounds = chain.iter().rev();
        let body = rounds.fold(fail, |rest, round| self.test_round(&mut tester, round, rest));
        let pairs: Vec<_> = tester.variables.iter().copied().zip(states.iter().copied()).collect();
        let body = self.if_equal(inquiry, &pairs, body);
        self.abstracted(&tester.variables, body)
    }

    /// `rest` if each pair of numerals is equal, and otherwise the unit.
    fn if_equal(&mut self, inquiry: &Inquiry, pairs: &[(TermId, TermId)], rest: TermId) -> TermId {
        let (eq, unit) =
            (self.terms.make(Term::Eq), self.extreme(inquiry.testing, false, TypeId::ANSWER));
        pairs.iter().fold(rest, |rest, &(a, b)| match self.terms.type_of(a) {
            N => self.terms.apply(eq, &[a, b, rest, unit]),
            _ => rest,
        })
    }

    fn new_variables(&mut self, tester: &mut Tester, ty: TypeId) -> Vec<TermId> {
        let variables = self.terms.fresh_arguments(ty, tester.next);
        tester.next += variables.len() as u32;
        variables
    }

    fn test_round(&mut self, tester: &mut Tester, round: &Round, rest: TermId) -> TermId {
        let questions = round.questions.iter().rev();
        let Some(range) = round.range else {
            return questions.fold(rest, |rest, it| self.test_every_value(tester, it, rest));
        };
        self.for_each(tester, range, rest, |prover, tester, index, again| {
            questions.fold(again, |rest, it| prover.test_some_value(tester, it, index, rest))
        })
    }

    /// A loop through `range`, and then `rest`. `pass` gives its body from the numeral and the next pass.
    fn for_each(
        &mut self,
        tester: &mut Tester,
        range: Range,
        rest: TermId,
        pass: impl FnOnce(&mut Self, &mut Tester, TermId, TermId) -> TermId,
    ) -> TermId {
        let looping = self.terms.types.arrow(N, TypeId::ANSWER);
        let step = self.terms.types.arrow(looping, looping);
        let variables = self.new_variables(tester, step);
        let (index, next) = (variables[1], self.terms.raised(variables[1], 1));
        let again = self.terms.apply(variables[0], &[next]);
        let mut body = pass(self, tester, index, again);
        if let Some(to) = range.to {
            let eq = self.terms.make(Term::Eq);
            body = self.terms.apply(eq, &[index, to, rest, body]);
        }
        let (fix, step) = (Term::Const(Constant::Fix, looping), self.abstracted(&variables, body));
        let fix = self.terms.make(fix);
        self.terms.apply(fix, &[step, range.from])
    }

    /// `state` at the cell with `numerals`, where `answer` gives each other argument from its place.
    fn at_cell(
        &mut self,
        state: TermId,
        numerals: &[TermId],
        mut answer: impl FnMut(&mut Self, usize, TypeId) -> TermId,
    ) -> TermId {
        let (mut numerals, mut arguments) = (numerals.iter(), Vec::new());
        for (place, ty) in
            self.terms.types.parameters(self.terms.type_of(state)).into_iter().enumerate()
        {
            match ty {
                N => arguments.extend(numerals.next()),
                _ => arguments.push(answer(self, place, ty)),
            }
        }
        self.terms.apply(state, &arguments)
    }

    /// `rest` if `state` has the `value` at the cell, and otherwise the unit.
    fn if_value(
        &mut self,
        tester: &mut Tester,
        (state, cell): (TermId, &[TermId]),
        (place, value): (usize, &[TermId]),
        rest: TermId,
    ) -> TermId {
        self.at_cell(state, cell, |prover, at, ty| {
            if at != place {
                return prover.extreme(tester.inquiry.testing, false, ty);
            }
            let variables = prover.new_variables(tester, ty);
            let pairs: Vec<_> = variables.iter().copied().zip(value.iter().copied()).collect();
            let body = prover.if_equal(tester.inquiry, &pairs, rest);
            prover.abstracted(&variables, body)
        })
    }

    /// `rest` if the argument has each value that the state seems to have.
    fn test_every_value(
        &mut self,
        tester: &mut Tester,
        question: &Question,
        rest: TermId,
    ) -> TermId {
        let (place, sample) = (question.argument as usize - 1, &tester.inquiry.sample);
        let cell: Vec<TermId> = question.numerals.iter().flatten().copied().collect();
        let closed = self.all_at_sample(sample, &cell).into_iter();
        let closed: Vec<u64> = closed.filter_map(|it| self.terms.numeral_value(it)).collect();
        let state = self.at_sample(sample, tester.states[place]);
        let values = self.values(tester.inquiry.testing, state, &closed);
        let least = values.iter().min_by_key(|it| &it.numerals).filter(|it| it.numerals.len() == 1);
        if let Some(least) = least.filter(|_| tester.goes_on && values.len() >= MANY_VALUES) {
            let range = Range { from: self.general_numeral(sample, least.numerals[0]), to: None };
            return self.for_each(tester, range, rest, |prover, tester, index, again| {
                let asked = (tester.variables[place], &cell[..]);
                prover.if_value(tester, asked, (least.place, &[index]), again)
            });
        }
        values.iter().fold(rest, |rest, value| {
            let numerals = value.numerals.iter().map(|&it| self.general_numeral(sample, it));
            let numerals: Vec<_> = numerals.collect();
            self.if_value(tester, (tester.variables[place], &cell), (value.place, &numerals), rest)
        })
    }

    /// `rest` if the argument shares a value with the state, at the cell where `index` runs.
    fn test_some_value(
        &mut self,
        tester: &mut Tester,
        question: &Question,
        index: TermId,
        rest: TermId,
    ) -> TermId {
        let place = question.argument as usize - 1;
        let cell: Vec<TermId> = question.numerals.iter().map(|it| it.unwrap_or(index)).collect();
        self.at_cell(tester.variables[place], &cell, |prover, at, ty| {
            let value = prover.new_variables(tester, ty);
            let body = prover.if_value(tester, (tester.states[place], &cell), (at, &value), rest);
            prover.abstracted(&value, body)
        })
    }
}
