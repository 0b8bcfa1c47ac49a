//! Rewrites a program by equations, at any call and under any binder.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Matcher;
use crate::certificate::{Link, StepId};
use crate::core::{Constant, Mode, Term, TermId, Terms};
use crate::search::retractions::Atoms;
use crate::search::terms::visit;

/// The links from a program to `end`. Those that lead back are in the same order.
#[derive(Clone)]
pub struct Path {
    pub forwards: Vec<Link>,
    pub backwards: Vec<Link>,
    pub end: TermId,
}

impl Path {
    pub(super) fn at(end: TermId) -> Path {
        Path { forwards: Vec::new(), backwards: Vec::new(), end }
    }

    pub(super) fn follow(&mut self, [forwards, backwards]: [Link; 2], end: TermId) {
        self.forwards.push(forwards);
        self.backwards.push(backwards);
        self.end = end;
    }
}

/// Lists the calls in `term` that pass a function, each after those inside it.
fn find_calls(terms: &Terms, term: TermId, seen: &mut FxHashSet<TermId>, calls: &mut Vec<TermId>) {
    if !seen.insert(term) {
        return;
    }
    if let Term::Lam(_, body) = terms.get(term) {
        return find_calls(terms, body, seen, calls);
    }
    let (_, arguments) = terms.spine(term);
    arguments.iter().for_each(|&it| find_calls(terms, it, seen, calls));
    let is_function = |&it: &TermId| !terms.types.parameters(terms.type_of(it)).is_empty();
    calls.extend(arguments.iter().any(is_function).then_some(term));
}

impl Matcher<'_, '_> {
    /// Applies laws as long as there are any. With a `mode`, the links need not all be steps.
    ///
    /// Definitions are opened only when no law applies, since a law's instance is read off the arguments of a call.
    pub(super) fn rewritten(&mut self, program: TermId, mode: Option<Mode>) -> Path {
        let mut nodes = self.prover.terms.reachable(self.prover.definitions, &[program]);
        nodes.retain(|it| matches!(it, Term::Def(..)));
        let mut atoms: Atoms = nodes.into_iter().map(|it| self.prover.terms.make(it)).collect();
        let mut path = Path::at(program);
        while let Ok(form) =
            self.prover.short_form(path.end, &atoms, self.end, &mut FxHashMap::default())
        {
            let mut calls = Vec::new();
            find_calls(&self.prover.terms, form, &mut FxHashSet::default(), &mut calls);
            let found = calls.into_iter().find_map(|call| self.law(form, call, mode));
            let Some((start, law)) = found else {
                if self.open(form, &mut atoms) {
                    continue;
                }
                break;
            };
            let conversions = [[path.end, start], [start, path.end]].map(|programs| {
                self.prover.around_atoms(programs, &atoms, &mut FxHashMap::default())
            });
            let [Ok(forwards), Ok(backwards)] = conversions else {
                break;
            };
            self.follow_steps(&mut path, [forwards, backwards], start);
            path.forwards.extend(law.forwards);
            path.backwards.extend(law.backwards);
            path.end = law.end;
        }
        path
    }

    /// A program that converts to `form`, and a path from it that gets rid of `call`.
    fn law(&mut self, form: TermId, call: TermId, mode: Option<Mode>) -> Option<(TermId, Path)> {
        if self.is_past(self.end) || self.irreducible.contains(&call) {
            return None;
        }
        let law = self.by_lemma(form, call, mode == Some(Mode::BoundedMust));
        let law = law.or_else(|| self.by_retraction(form, call, mode?));
        self.irreducible.extend(law.is_none().then_some(call));
        law
    }

    pub(super) fn follow_steps(
        &mut self,
        path: &mut Path,
        [there, back]: [StepId; 2],
        end: TermId,
    ) {
        let there = self.prover.exactly([path.end, end], there);
        let back = self.prover.exactly([end, path.end], back);
        path.follow([there, back].map(Link::Step), end);
    }

    /// Opens the definitions in `form` that are no loops. Those that test or choose by themselves come last.
    fn open(&mut self, form: TermId, atoms: &mut Atoms) -> bool {
        let (mut early, mut late) = (Vec::new(), Vec::new());
        for atom in self.mentioned(form) {
            let body = self.body(atom).expect("it is a definition");
            let (mut is_loop, mut computes) = (self.as_loop(atom).is_some(), false);
            let terms = &self.prover.terms;
            visit(terms, body, |part| {
                is_loop |= matches!(terms.get(part), Term::Const(Constant::Fix, _));
                computes |= matches!(terms.get(part), Term::Eq | Term::Choose);
                true
            });
            if !is_loop && atoms.contains(&atom) {
                let is_late = computes && self.mentioned(body).is_empty();
                if is_late { &mut late } else { &mut early }.push(atom);
            }
        }
        let opened = if early.is_empty() { late } else { early };
        atoms.retain(|it| !opened.contains(it));
        !opened.is_empty()
    }

    /// `λh. form`, with `h arguments…` in place of `call`.
    pub(super) fn context(&mut self, form: TermId, call: TermId, arguments: &[TermId]) -> TermId {
        let terms = &mut self.prover.terms;
        let types: Vec<_> = arguments.iter().map(|&it| terms.type_of(it)).collect();
        let ty = terms.types.function(&types, terms.type_of(call));
        let hole = terms.make(Term::Free(terms.free_bound(form), ty));
        let replaced = terms.apply(hole, arguments);
        let body = terms.rewrite(form, |_, part, _| (part == call).then_some(replaced));
        self.prover.abstracted(&[hole], body)
    }
}
