//! Recognises a call as an instance of a library lemma, or as the round trip of a retraction.

use indexmap::IndexSet;

use super::rewriting::Path;
use super::{Matcher, ways};
use crate::certificate::{Link, Replacement};
use crate::core::{Lemma, Mode, Term, TermId};
use crate::search::simulation::Effort;

/// How many choices of a lemma's arguments are tried at one call.
const MOST_WAYS: usize = 16;

/// A lemma, and the arguments at which its left side is equivalent to a program.
struct Instance {
    lemma: Lemma,
    arguments: Vec<TermId>,
}

impl Matcher<'_, '_> {
    /// Rewrites `call` in `form` by a lemma. Returns the program that the path starts from.
    pub(super) fn by_lemma(
        &mut self,
        form: TermId,
        call: TermId,
        is_bounded: bool,
    ) -> Option<(TermId, Path)> {
        let terms = &mut self.prover.terms;
        let (first, loose) = (terms.free_bound(call), terms.loose_variables(call).to_vec());
        let free = loose.iter().zip(first..).map(|(it, index)| terms.make(Term::Free(index, it.1)));
        let mut variables: Vec<_> = free.collect();
        let general = terms.rewrite(call, |terms, part, binders| match terms.get(part) {
            _ if terms.loose_bound(part) <= binders => Some(part),
            Term::Var(index, ty) => {
                loose.iter().position(|&it| it == (index - binders, ty)).map(|it| variables[it])
            }
            _ => None,
        });
        let rest = terms.fresh_arguments(terms.type_of(call), first + loose.len() as u32);
        let program = terms.apply(general, &rest);
        let Instance { lemma, arguments } = self.instance(program, is_bounded)?;

        let [left, right] = self.equation(lemma);
        let terms = &mut self.prover.terms;
        let bound: Vec<_> =
            loose.iter().map(|&(index, ty)| terms.make(Term::Var(index, ty))).collect();
        let own = self.function_of(&variables, general);
        variables.extend(rest);
        let terms = &mut self.prover.terms;
        let side = terms.make(Term::Free(first + variables.len() as u32, terms.type_of(left)));
        let applied = terms.apply(side, &arguments);
        let adapter = self.function_of(&[&[side], &variables[..]].concat(), applied);
        let adapted = self.prover.terms.apply(adapter, &[left]);
        let there = self.premised([own, adapted], first)?;
        let back = self.premised([adapted, own], first)?;

        // K own, K (adapter left), (λl. K (adapter l)) left, and the same with `right`.
        let context = self.context(form, call, &bound);
        let terms = &mut self.prover.terms;
        let [start, between] = [own, adapted].map(|it| terms.apply(context, &[it]));
        let hole = terms.make(Term::Var(0, terms.type_of(left)));
        let body = terms.apply(adapter, &[hole]);
        let body = terms.apply(context, &[body]);
        let around = terms.lambdas(&[terms.type_of(left)], body);
        let [from, to] = [left, right].map(|it| terms.apply(around, &[it]));
        let mut path = Path::at(start);
        let replaced = [(start, between, there), (between, start, back)]
            .map(|(lower, upper, pair)| self.prover.replace(lower, upper, vec![pair]));
        self.follow_steps(&mut path, replaced, between);
        let expanded =
            [true, false].map(|backwards| self.prover.reduce(from, between, 1, backwards));
        self.follow_steps(&mut path, expanded, from);
        let links =
            [[from, to], [to, from]].map(|it| self.prover.lemma_link(self.testing, lemma, it));
        path.follow(links, to);
        Some((start, path))
    }

    fn premised(&mut self, sides @ [lower, upper]: [TermId; 2], fresh: u32) -> Option<Replacement> {
        let programs = sides.map(|it| self.prover.applied_to_fresh(it, fresh));
        Some(Replacement { lower, upper, fresh, premise: self.attempt(programs)? })
    }

    fn equation(&mut self, lemma: Lemma) -> [TermId; 2] {
        let known = self.equations.entry(lemma);
        *known.or_insert_with(|| lemma.sides(&mut self.prover.terms, self.testing))
    }

    fn instance(&mut self, program: TermId, is_bounded: bool) -> Option<Instance> {
        let (candidates, primitives) = (self.candidates(program), self.primitives(program));
        for lemma in self.prover.lemmas_for(&candidates, self.testing, is_bounded) {
            let [left, _] = self.equation(lemma);
            if !self.primitives(left).iter().all(|it| primitives.contains(it)) {
                continue;
            }
            let terms = &self.prover.terms;
            let fitting =
                |ty| candidates.iter().copied().filter(|&it| terms.type_of(it) == ty).collect();
            let parameters = terms.types.parameters(terms.type_of(left));
            let options: Vec<Vec<_>> = parameters.into_iter().map(fitting).collect();
            for arguments in ways(&options, MOST_WAYS) {
                let side = self.prover.terms.apply(left, &arguments);
                if self.attempt([program, side]).is_some()
                    && self.attempt([side, program]).is_some()
                {
                    return Some(Instance { lemma, arguments });
                }
            }
        }
        None
    }

    /// The ways in which `term` computes, all of which a term like it must have too.
    fn primitives(&self, term: TermId) -> Vec<Term> {
        let mut nodes = self.prover.terms.reachable(self.prover.definitions, &[term]);
        nodes.retain(|it| matches!(it, Term::Eq | Term::Choose | Term::Num(0)));
        nodes
    }

    /// The parts of `program` that a lemma may be taken at, the likeliest first.
    fn candidates(&mut self, program: TermId) -> Vec<TermId> {
        let callers = self.callers(program);
        let terms = &mut self.prover.terms;
        let inside = |outer: &[TermId]| -> Vec<_> {
            outer.iter().flat_map(|&it| terms.spine(it).1).collect()
        };
        let first = inside(&[program]);
        let second = inside(&first);
        let third = inside(&second);
        let mut variables = terms.reachable(self.prover.definitions, &[program]);
        variables.retain(|it| matches!(it, Term::Free(..)));
        let variables = variables.into_iter().map(|it| terms.make(it)).collect();
        let distinct: IndexSet<_> =
            [second, first, third, callers, variables].concat().into_iter().collect();
        let mut candidates = Vec::from_iter(distinct);
        candidates.sort_by_key(|&it| matches!(terms.get(it), Term::Num(_) | Term::Const(..)));
        candidates
    }

    /// For the call `f … a b` of a variable: `f …`, and the same with its two arguments exchanged.
    fn callers(&mut self, program: TermId) -> Vec<TermId> {
        let terms = &mut self.prover.terms;
        let (head, arguments) = terms.spine(program);
        let (Term::Free(..), [before @ .., _, _]) = (terms.get(head), &arguments[..]) else {
            return Vec::new();
        };
        let caller = terms.apply(head, before);
        let mut variables = terms.fresh_arguments(terms.type_of(caller), terms.free_bound(caller));
        let call = terms.apply(caller, &variables);
        variables.reverse();
        vec![caller, self.function_of(&variables, call)]
    }

    /// Cancels `p (i₁ m) … (iₙ m)` at the start of `call`, where `p` and each `i` may take closed arguments too.
    pub(super) fn by_retraction(
        &mut self,
        form: TermId,
        call: TermId,
        mode: Mode,
    ) -> Option<(TermId, Path)> {
        let terms = &self.prover.terms;
        let (head, arguments) = terms.spine(call);
        if self.prover.simulation.effort != Effort::Thorough || !terms.is_closed(head) {
            return None;
        }
        let elements: IndexSet<_> = arguments.iter().flat_map(|&it| terms.spine(it).1).collect();
        elements.into_iter().find_map(|element| {
            let terms = &mut self.prover.terms;
            let arity = |it| terms.types.parameters(terms.type_of(it)).len();
            let arguments = arguments.get(..arity(head).checked_sub(arity(element))?)?;
            let trip = terms.apply(head, arguments);
            if terms.type_of(trip) != terms.type_of(element) {
                return None;
            }
            let by = self.maps(head, arguments, element)?;
            let (entry, sides) =
                self.with_effort(Effort::Quick, |prover| prover.proved_part(mode, by))?;
            let context = self.context(form, trip, &[element]);
            let [start, end] = sides.map(|it| self.prover.terms.apply(context, &[it]));
            let mut path = Path::at(start);
            path.follow([Link::Retraction(entry); 2], end);
            Some((start, path))
        })
    }

    /// The injections and the projection that make `head arguments…` a round trip of `element`.
    fn maps(&mut self, head: TermId, arguments: &[TermId], element: TermId) -> Option<Vec<TermId>> {
        let (mut by, mut copies, mut projection) = (Vec::new(), Vec::new(), head);
        for &argument in arguments {
            let terms = &mut self.prover.terms;
            let (source, mut passed) = (terms.type_of(element), argument);
            let (injection, inner) = terms.spine(argument);
            if inner.contains(&element) {
                let x = terms.make(Term::Var(0, source));
                let is_constant = |&it: &TermId| it == element || terms.is_closed(it);
                if !terms.is_closed(injection) || !inner.iter().all(is_constant) {
                    return None;
                }
                let inner: Vec<_> =
                    inner.iter().map(|&it| if it == element { x } else { it }).collect();
                let body = terms.apply(injection, &inner);
                by.push(terms.lambdas(&[source], body));
                passed = terms.make(Term::Free(copies.len() as u32, terms.type_of(argument)));
                copies.push(passed);
            } else if !terms.is_closed(argument) {
                return None;
            }
            projection = terms.apply(projection, &[passed]);
        }
        by.push(self.function_of(&copies, projection));
        Some(by)
    }
}
