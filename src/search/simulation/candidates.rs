//! Small terms of any type, to try as distinguishing arguments and as instances of a claim.

use indexmap::IndexSet;

use crate::core::{Constant, Term, TermId, TypeId};
use crate::search::prover::Prover;

const MOST_CALLS: usize = 12;
const MOST_DEFINITIONS: usize = 12;
/// How deep arguments of arguments are built.
const NESTING: usize = 2;

/// At most `most` ways to take one term from each list, those from near the front first.
fn tuples(lists: &[Vec<TermId>], most: usize) -> Vec<Vec<TermId>> {
    let mut found = vec![(0, Vec::new())];
    for list in lists {
        let longer = found.iter().flat_map(|(weight, tuple): &(usize, Vec<TermId>)| {
            let each = list.iter().enumerate();
            each.map(move |(at, &next)| (weight + at, [&tuple[..], &[next]].concat()))
        });
        found = longer.collect();
        found.sort_by_key(|it| it.0);
        found.truncate(most);
    }
    found.into_iter().map(|it| it.1).collect()
}

impl Prover<'_> {
    /// At most `most` tuples of terms of `types`. They may mention the free variables `numerals`.
    pub(super) fn candidate_tuples(
        &mut self,
        types: &[TypeId],
        numerals: &[TermId],
        may_choose: bool,
        most: usize,
    ) -> Vec<Vec<TermId>> {
        let mut known = Vec::new();
        for &variable in numerals {
            known.extend([variable, self.terms.make(Term::Suc(variable))]);
        }
        let constants = self.simulation.constants.iter();
        known.extend(constants.map(|&it| self.terms.make(Term::Num(it))));
        let fresh = numerals.iter().map(|&it| self.terms.free_bound(it)).max();
        let mut lists = Vec::new();
        for &ty in types {
            let mut list = self.candidates(ty, &known, fresh.unwrap_or(0), NESTING);
            let own = self.terms.definitions_of(self.definitions, ty, MOST_DEFINITIONS);
            let front = list.len().min(MOST_CALLS);
            list.splice(front..front, own);
            let chooses =
                |it| self.terms.reachable(self.definitions, &[it]).contains(&Term::Choose);
            list.retain(|&it| may_choose || !chooses(it));
            lists.push(list);
        }
        tuples(&lists, most)
    }

    fn candidates(
        &mut self,
        ty: TypeId,
        known: &[TermId],
        fresh: u32,
        nesting: usize,
    ) -> Vec<TermId> {
        if ty == TypeId::NUMERAL {
            return known.to_vec();
        }
        let mut found = IndexSet::new();
        for constant in [Constant::Err, Constant::Div] {
            found.insert(self.terms.make(Term::Const(constant, ty)));
        }
        if nesting > 0 {
            let parameters = self.terms.fresh_arguments(ty, fresh);
            let fresh = fresh + parameters.len() as u32;
            for body in self.bodies(&parameters, known, fresh, nesting - 1) {
                found.insert(self.abstracted(&parameters, body));
            }
        }
        found.into_iter().collect()
    }

    /// Programs that call one of `parameters`, test one, or choose between two calls.
    fn bodies(
        &mut self,
        parameters: &[TermId],
        known: &[TermId],
        fresh: u32,
        nesting: usize,
    ) -> Vec<TermId> {
        let is_numeral = |it: &TermId| self.terms.type_of(*it) == TypeId::NUMERAL;
        let (numerals, heads): (Vec<_>, Vec<_>) = parameters.iter().copied().partition(is_numeral);
        let known = [&numerals, known].concat();
        let [eq, choose] = [Term::Eq, Term::Choose].map(|it| self.terms.make(it));
        let [err, div, plus] =
            [Constant::Err, Constant::Div, Constant::Plus].map(|it| self.terms.ground(it));
        let mut calls = Vec::new();
        for &head in &heads {
            let types = self.terms.types.parameters(self.terms.type_of(head));
            let lists = types.iter().map(|&ty| self.candidates(ty, &known, fresh, nesting));
            for arguments in tuples(&lists.collect::<Vec<_>>(), MOST_CALLS) {
                calls.push(self.terms.apply(head, &arguments));
            }
            if types == [TypeId::NUMERAL] {
                calls.push(self.terms.apply(choose, &[head]));
            }
        }
        let mut bodies = calls.clone();
        calls.truncate(3);
        let ends = [&[err, div], &calls[..]].concat();
        for (at, &later) in ends.iter().enumerate() {
            for &earlier in &ends[..at] {
                for &numeral in &numerals {
                    for &other in known.iter().filter(|&&it| it != numeral) {
                        bodies.push(self.terms.apply(eq, &[numeral, other, earlier, later]));
                        bodies.push(self.terms.apply(eq, &[numeral, other, later, earlier]));
                    }
                }
                if at >= 2 {
                    bodies.push(self.terms.apply(plus, &[earlier, later]));
                }
            }
        }
        let mut nexts = heads.clone();
        nexts.retain(|&it| self.terms.type_of(it) == TypeId::ANSWER);
        nexts.extend(calls);
        for &head in &heads {
            for &next in &nexts {
                for constant in [Constant::Err, Constant::Div] {
                    bodies.extend(self.sequels(head, next, constant, &known));
                }
            }
        }
        bodies
    }

    /// Calls of `head` that go on with `next` after some of its answers, and with `constant` after the others.
    fn sequels(
        &mut self,
        head: TermId,
        next: TermId,
        constant: Constant,
        known: &[TermId],
    ) -> Vec<TermId> {
        let types = self.terms.types.parameters(self.terms.type_of(head));
        let plain = types.iter().map(|&ty| match ty {
            TypeId::NUMERAL => known[0],
            _ => self.terms.make(Term::Const(constant, ty)),
        });
        let plain: Vec<_> = plain.collect();
        let rest = self.terms.ground(constant);
        let [eq, answer] = [Term::Eq, Term::Var(0, TypeId::NUMERAL)].map(|it| self.terms.make(it));
        let mut sequels = Vec::new();
        for (position, &ty) in types.iter().enumerate() {
            let mut continuations = Vec::from_iter((ty == TypeId::ANSWER).then_some(next));
            if ty.is_pointed() && self.terms.types.parameters(ty) == [TypeId::NUMERAL] {
                for &numeral in known {
                    for [same, different] in [[next, rest], [rest, next]] {
                        let test = self.terms.apply(eq, &[answer, numeral, same, different]);
                        continuations.push(self.terms.lambdas(&[TypeId::NUMERAL], test));
                    }
                }
            }
            for continuation in continuations {
                let mut arguments = plain.clone();
                arguments[position] = continuation;
                sequels.push(self.terms.apply(head, &arguments));
            }
        }
        sequels
    }
}
