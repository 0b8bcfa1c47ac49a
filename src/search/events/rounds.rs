//! From the questions of a run at sample values to rounds that hold for all values of the binders.

use super::runs::Asked;
use crate::certificate::{Question, Range, Round};
use crate::core::{Term, TermId, TypeId};
use crate::search::prover::Prover;

/// A numeral less than this far above a binder's value is taken to be counted from it.
const REACH: u64 = 4;
const LEAST_SAMPLE: u64 = 9;
const LONGEST_PASS: usize = 6;
/// Fewer passes than this are listed one by one, unless they may go on.
const FEWEST_PASSES: usize = 5;
const MOST_ENDS: usize = 6;

/// A value for each binder, far from each other and from the numerals of the claim.
pub struct Sample {
    values: Vec<u64>,
    /// The numerals of the claim, in increasing order.
    constants: Vec<u64>,
}

impl Sample {
    pub fn of(values: Vec<u64>) -> Sample {
        Sample { values, constants: Vec::new() }
    }

    /// The same, where no value is among `constants`.
    fn beside(constants: Vec<u64>, binders: u32) -> Sample {
        let (mut values, mut next) = (Vec::new(), LEAST_SAMPLE);
        for _ in 0..binders {
            while constants.iter().any(|&it| it + 1 >= next && it < next + REACH) {
                next += 1;
            }
            values.push(next);
            next += REACH + FEWEST_PASSES as u64;
        }
        Sample { values, constants }
    }
}

/// Questions that come again and again, each time with one numeral greater by one.
pub struct Repetition {
    /// The position of that numeral in each question of a pass.
    pub running: Vec<usize>,
    pub from: u64,
    passes: usize,
}

/// The repetition that `asked` starts with, if its passes have this many questions.
pub fn repetition(asked: &[Asked], period: usize) -> Option<Repetition> {
    let (first, second) = (asked.get(..period)?, asked.get(period..2 * period)?);
    let differs =
        |(a, b): (&Asked, &Asked)| a.numerals.iter().zip(&b.numerals).position(|(a, b)| a != b);
    let running: Vec<usize> = first.iter().zip(second).map(differs).collect::<Option<_>>()?;
    let from = first[0].numerals[running[0]];
    let is_pass = |(pass, index): &(&[Asked], u64)| {
        pass.iter().zip(first).zip(&running).all(|((asked, model), &at)| {
            let mut expected = model.clone();
            expected.numerals[at] = from.saturating_add(*index);
            *asked == expected
        })
    };
    let passes = asked.chunks_exact(period).zip(0..).take_while(is_pass).count();
    (passes >= 2).then_some(Repetition { running, from, passes })
}

impl Prover<'_> {
    pub(super) fn sample(&mut self, binders: u32, roots: &[TermId]) -> Sample {
        Sample::beside(self.numerals_in(roots), binders)
    }

    pub(super) fn at_sample(&mut self, sample: &Sample, term: TermId) -> TermId {
        let pairs = (0..).zip(&sample.values).map(|(index, &value)| {
            let variable = self.terms.make(Term::Free(index, TypeId::NUMERAL));
            (variable, self.terms.make(Term::Num(value)))
        });
        let pairs: Vec<_> = pairs.collect();
        self.terms.substitute(term, &pairs)
    }

    pub(super) fn all_at_sample(&mut self, sample: &Sample, terms: &[TermId]) -> Vec<TermId> {
        terms.iter().map(|&it| self.at_sample(sample, it)).collect()
    }

    /// The term that `value` seems to stand for.
    pub(super) fn general_numeral(&mut self, sample: &Sample, value: u64) -> TermId {
        let mut binders = (0..).zip(&sample.values);
        match binders.find(|&(_, &it)| (it..it + REACH).contains(&value)) {
            Some((index, &base)) => {
                let binder = self.terms.make(Term::Free(index, TypeId::NUMERAL));
                self.terms.raised(binder, value - base)
            }
            None => self.terms.make(Term::Num(value)),
        }
    }

    pub(super) fn general_question(&mut self, sample: &Sample, asked: &Asked) -> Question {
        let numerals = asked.numerals.iter().map(|&it| Some(self.general_numeral(sample, it)));
        Question { argument: asked.place as u32 + 1, numerals: numerals.collect() }
    }

    /// The rounds that `asked` makes up. If they `go_on`, the last must repeat, and it gets no end.
    fn rounds(&mut self, sample: &Sample, mut asked: &[Asked], go_on: bool) -> Option<Vec<Round>> {
        let mut rounds = Vec::new();
        while let Some(first) = asked.first() {
            let is_last =
                |it: &Repetition| go_on && (it.passes + 1) * it.running.len() > asked.len();
            let mut repetitions = (1..=LONGEST_PASS).filter_map(|it| repetition(asked, it));
            let Some(found) = repetitions.find(|it| it.passes >= FEWEST_PASSES || is_last(it))
            else {
                let questions = vec![self.general_question(sample, first)];
                rounds.push(Round { questions, range: None });
                asked = &asked[1..];
                continue;
            };
            let questions = asked.iter().zip(&found.running).map(|(asked, &at)| {
                let mut question = self.general_question(sample, asked);
                question.numerals[at] = None;
                question
            });
            let questions = questions.collect();
            let ends = [found.from, found.from.saturating_add(found.passes as u64)];
            let [from, to] = ends.map(|it| self.general_numeral(sample, it));
            let range = Some(Range { from, to: (!is_last(&found)).then_some(to) });
            rounds.push(Round { questions, range });
            if is_last(&found) {
                return Some(rounds);
            }
            asked = &asked[found.passes * found.running.len()..];
        }
        (!go_on).then_some(rounds)
    }

    /// The chain that asks exactly these questions.
    pub(super) fn whole_chain(&mut self, sample: &Sample, asked: &[Asked]) -> Vec<Round> {
        self.rounds(sample, asked, false).unwrap_or_default()
    }

    /// The chains that start with these questions and go on alike: to a greater numeral of the claim, or for ever.
    pub(super) fn longer_chains(&mut self, sample: &Sample, asked: &[Asked]) -> Vec<Vec<Round>> {
        let Some(endless) = self.rounds(sample, asked, true) else {
            return Vec::new();
        };
        let reached = asked.last().and_then(|it| it.numerals.iter().max()).copied().unwrap_or(0);
        let ends = sample.constants.iter().filter(|&&it| it > reached).flat_map(|&it| [it, it + 1]);
        let ends = self.numerals(&ends.take(MOST_ENDS).collect::<Vec<_>>());
        let ending_at = |to| {
            let mut chain = endless.clone();
            chain.last_mut().iter_mut().flat_map(|it| &mut it.range).for_each(|it| it.to = to);
            chain
        };
        ends.into_iter().map(Some).chain([None]).map(ending_at).collect()
    }

    /// The length of `chain` at the sample, or `u64::MAX` if it has no end.
    pub(super) fn chain_length(&mut self, sample: &Sample, chain: &[Round]) -> u64 {
        let mut value = |it| {
            let closed = self.at_sample(sample, it);
            self.terms.numeral_value(closed).unwrap_or(u64::MAX)
        };
        let lengths = chain.iter().map(|Round { questions, range }| {
            let passes = range.map_or(1, |range| match range.to {
                Some(to) => value(to).saturating_sub(value(range.from)),
                None => u64::MAX,
            });
            passes.saturating_mul(questions.len() as u64)
        });
        lengths.fold(0, u64::saturating_add)
    }
}
