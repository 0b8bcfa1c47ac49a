//! Rewrites the programs of a goal by the claims that the user cites.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::attempt::{Attempt, Failure};
use super::execute::{Head, Node, SIDES};
use super::guard::Guard;
use crate::certificate::{Evidence, Form, Move, Rule, Side, StepId};
use crate::core::{Claim, Constant, Relation, Statement, Term, TermId, Terms, Testing, TypeId};
use crate::forms::{difference, shifted, value};
use crate::search::proof::Literal;
use crate::search::prover::Prover;

/// One path from a goal to its jumps has at most this many.
const MOST_REWRITES: usize = 8;
const MOST_STEPS: u32 = 1_000;

/// The step `lower ⊢ upper` of a proved claim. Both programs have run as far as their first decision.
#[derive(Clone, Copy, PartialEq)]
pub struct Lemma {
    testing: Testing,
    programs: [TermId; 2],
    step: StepId,
    /// Whether each program says enough to be looked for. A variable's call alone would fit anything.
    is_pattern: [bool; 2],
    /// The side that is the right of an equivalence, which is replaced only when nothing else helps.
    reluctant: Option<Side>,
}

impl Lemma {
    /// A lemma that replaces only its program on this side.
    pub fn replacing(side: Side, testing: Testing, programs: [TermId; 2], step: StepId) -> Lemma {
        Lemma { testing, programs, step, is_pattern: SIDES.map(|it| it == side), reluctant: None }
    }
}

/// What a lemma's variables stand for.
#[derive(Clone, Default, PartialEq)]
struct Bindings {
    numerals: IndexMap<TermId, Form>,
    others: IndexMap<TermId, TermId>,
    /// The pairs that have been fitted, since a shared term can be exponential as a tree.
    seen: FxHashSet<(TermId, TermId)>,
}

impl Bindings {
    /// Extends them so that `pattern` is `term`, but for numerals that `guard` shows to be equal.
    fn fit(&mut self, terms: &Terms, guard: &Guard, pattern: TermId, term: TermId) -> Option<()> {
        if terms.type_of(pattern) != terms.type_of(term) {
            return None;
        } else if !self.seen.insert((pattern, term)) {
            return Some(());
        }
        if let Some(wanted) = value(terms, pattern).filter(|_| !terms.type_of(term).is_pointed()) {
            let rest = shifted(value(terms, term)?, -wanted.0);
            let mut base = pattern;
            while let Term::Suc(before) = terms.get(base) {
                base = before;
            }
            let known = match wanted.1.is_empty() {
                true => &Form::default(),
                false => &*self.numerals.entry(base).or_insert(rest.clone()),
            };
            let is_same = guard.fixed(&difference(known, &rest, 0)) == Some(0);
            return (is_same && guard.implies(&rest)).then_some(());
        }
        match (terms.get(pattern), terms.get(term)) {
            _ if terms.free_bound(pattern) == 0 && pattern == term => Some(()),
            (Term::Free(..), _) if terms.loose_bound(term) == 0 => {
                (*self.others.entry(pattern).or_insert(term) == term).then_some(())
            }
            (Term::App(f, a), Term::App(g, b)) => {
                self.fit(terms, guard, f, g)?;
                self.fit(terms, guard, a, b)
            }
            (Term::Lam(_, a), Term::Lam(_, b)) => self.fit(terms, guard, a, b),
            _ => None,
        }
    }
}

impl Prover<'_> {
    /// The lemmas that the proof of `claim` gives.
    pub(super) fn lemmas_of(&mut self, claim: &Claim, evidence: &[Evidence]) -> Vec<Lemma> {
        let [err, div] = self.terms.err_and_div();
        let (terms, fresh) = (claim.statement.terms(), claim.binders.len() as u32);
        let is_equivalence =
            matches!(claim.statement, Statement::Compare(_, Relation::Equivalent, _));
        let mut lemmas = Vec::new();
        for piece in evidence {
            let (testing, programs, step, right) = match *piece {
                Evidence::Converges(testing, step) => (testing, [err, terms[0]], step, None),
                Evidence::Diverges(testing, step) => (testing, [terms[0], div], step, None),
                Evidence::Refines { testing, reversed, step } => {
                    let sides = [reversed, !reversed].map(|it| terms[usize::from(it)]);
                    let right = is_equivalence.then_some(SIDES[usize::from(!reversed)]);
                    (testing, sides.map(|it| self.applied_to_fresh(it, fresh)), step, right)
                }
                _ => continue,
            };
            let (mut premises, mut clause) = (vec![step], Vec::new());
            for (program, side) in programs.into_iter().zip(SIDES) {
                let (mut reduct, mut steps) = (program, 0);
                while steps < MOST_STEPS && self.head(testing, side, reduct) == Head::Step {
                    let next = self.terms.head_step(reduct, self.definitions);
                    (reduct, steps) = (next.expect("its head takes a step"), steps + 1);
                }
                premises.push(self.reduce(program, reduct, steps, side == Side::Lower));
                clause.push(Literal { program: reduct, converges: side == Side::Upper });
            }
            let step = self.proof.resolve(&clause, &premises);
            let step = self.proof.step(Some(testing), &clause, Rule::Instance(step, Vec::new()));
            let programs = [clause[0].program, clause[1].program];
            let is_pattern = programs.map(|it| {
                let mut nodes = self.terms.reachable(self.definitions, &[it]).into_iter();
                nodes.any(|it| {
                    matches!(
                        it,
                        Term::Def(..)
                            | Term::Eq
                            | Term::Choose
                            | Term::Const(Constant::Fix | Constant::Plus, _)
                    )
                })
            });
            lemmas.push(Lemma { testing, programs, step, is_pattern, reluctant: right });
        }
        lemmas
    }
}

impl Attempt<'_, '_> {
    /// Goes on from `node` by a lemma that fits it, or else as if there were none.
    pub fn cite(&mut self, node: Node) -> Result<(), Failure> {
        let mut options = vec![(2, None)];
        let room = MOST_REWRITES.saturating_sub(node.rewritten.len()).min(1);
        for at in 0..room * self.prover.simulation.lemmas.len() {
            let lemma = self.prover.simulation.lemmas[at];
            for side in [Side::Upper, Side::Lower] {
                self.spend(node.guard.cost())?;
                let Some((closes, bindings)) = self.fitting(&node, lemma, side) else { continue };
                let order = if lemma.reluctant == Some(side) { 3 } else { 1 };
                options.push((if closes { 0 } else { order }, Some((lemma, side, bindings))));
            }
        }
        if options.len() == 1 {
            return self.advance(node);
        }
        options.sort_by_key(|it| it.0);
        let (site, _) = self.site(&node, Side::Upper, Some(usize::MAX));
        self.decide(site, &options, |attempt, option| match &option.1 {
            Some((lemma, side, bindings)) => attempt.rewrite(node.clone(), *lemma, *side, bindings),
            None => attempt.advance(node.clone()),
        })
    }

    /// How one side of `lemma` fits that of `node`, and whether that leaves nothing to show.
    fn fitting(&mut self, node: &Node, lemma: Lemma, side: Side) -> Option<(bool, Bindings)> {
        let (own, other) = (side as usize, 1 - side as usize);
        let heads = SIDES.map(|it| self.prover.head(self.testing, it, lemma.programs[it as usize]));
        if lemma.testing != self.testing || !lemma.is_pattern[own] {
            return None;
        }
        let (terms, mut bindings) = (&self.prover.terms, Bindings::default());
        bindings.fit(terms, &node.guard, lemma.programs[own], node.programs[own])?;
        let mut both = bindings.clone();
        if both.fit(terms, &node.guard, lemma.programs[other], node.programs[other]).is_some() {
            return Some((true, both));
        }
        Some((heads[other] == Head::Ended, bindings))
    }

    fn rewrite(
        &mut self,
        mut node: Node,
        lemma: Lemma,
        side: Side,
        bindings: &Bindings,
    ) -> Result<(), Failure> {
        let mut pairs = Vec::from_iter(bindings.others.clone());
        for (&variable, form) in &bindings.numerals {
            pairs.push((variable, self.quotient(&mut node, form, 1)?));
        }
        // A variable that only the other side has may be anything.
        for variable in self.prover.free_variables(&lemma.programs) {
            let anything = match self.prover.terms.type_of(variable) {
                TypeId::NUMERAL => Term::Num(0),
                ty => Term::Const(self.testing.unit(), ty),
            };
            if pairs.iter().all(|it| it.0 != variable) {
                pairs.push((variable, self.prover.terms.make(anything)));
            }
        }
        let [lower, upper] = lemma.programs.map(|it| self.prover.terms.substitute(it, &pairs));
        if node.rewritten.contains(&if side == Side::Lower { upper } else { lower }) {
            return Err(Failure::Exhausted);
        }
        node.rewritten.push(node.programs[side as usize]);
        let cited = Move::Lemma(lemma.step, pairs);
        if side == Side::Upper && upper == node.programs[1] {
            self.play(cited);
            return self.execute(node.with(Side::Upper, lower));
        }
        self.play(Move::Cut(upper));
        self.play(cited);
        let [first, second] = node.cut(upper);
        let first = first.with(Side::Upper, lower);
        if side == Side::Lower {
            self.identify(first)?;
            self.execute(second)
        } else {
            self.execute(first)?;
            self.identify(second)
        }
    }
}
