//! Matches goals with the library's lemmas, up to αβη and the way that recursion is written.

use super::claims::Inequation;
use super::limits::Stop;
use super::proof::Literal;
use super::prover::Prover;
use crate::certificate::{Evidence, Link, Rule, StepId};
use crate::core::{Lemma, Mode, Term, TermId, Testing, Type, TypeId};

impl Prover<'_> {
    /// Evidence for `lower ≲ upper`, if that is a lemma at the claim's binders and the terms' arguments.
    pub fn by_library(&mut self, goal: &Inequation) -> Result<Option<Evidence>, Stop> {
        let Inequation { claim, testing, reversed, ref variables, programs, .. } = *goal;
        for lemma in self.lemmas_for(variables, testing, claim.mode == Mode::BoundedMust) {
            let equation = lemma.sides(&mut self.terms, testing);
            for context in self.contexts(self.terms.type_of(equation[0]), variables) {
                let ends = equation.map(|it| self.terms.apply(context, &[it]));
                let Some((before, [from, to], after)) = self.around(goal, lemma, ends)? else {
                    continue;
                };
                return Ok(Some(match self.lemma_link(testing, lemma, [from, to]) {
                    Link::Step(step) => {
                        goal.by(self.chain(programs.into(), &[before, step, after]))
                    }
                    link => {
                        let before = self.exactly([programs[0], from], before);
                        let after = self.exactly([to, programs[1]], after);
                        let links = vec![Link::Step(before), link, Link::Step(after)];
                        Evidence::Rewrites { testing, reversed, links }
                    }
                }));
            }
        }
        Ok(None)
    }

    /// The lemmas that serve, at each type of elements that one of `parts` is a stream of.
    pub fn lemmas_for(&self, parts: &[TermId], testing: Testing, is_bounded: bool) -> Vec<Lemma> {
        let elements = |ty| match self.terms.types.get(ty) {
            Type::Arrow(TypeId::NUMERAL, to) => Some(to),
            _ => None,
        };
        let mut lemmas = vec![
            Lemma::CountableStability,
            Lemma::FiniteSets,
            Lemma::IndexTree,
            Lemma::WeakContinuity,
            Lemma::EndlessTree,
        ];
        for at in parts.iter().filter_map(|&it| elements(self.terms.type_of(it))) {
            if !lemmas.contains(&Lemma::FirstOfPair(at)) {
                lemmas.extend([Lemma::FirstOfPair(at), Lemma::SecondOfPair(at)]);
                lemmas.extend([Lemma::PairOfHalves(at), Lemma::Rows(at)]);
                lemmas.extend(elements(at).map(Lemma::Streams));
            }
        }
        lemmas.retain(|&it| serves(it, testing, is_bounded));
        lemmas
    }

    /// `λl. l ā`, for a few ways to take the arguments of `ty` from `variables`.
    fn contexts(&mut self, ty: TypeId, variables: &[TermId]) -> Vec<TermId> {
        const MOST_WAYS: usize = 4;
        let mut ways = vec![Vec::new()];
        for parameter in self.terms.types.parameters(ty) {
            let fitting = variables.iter().filter(|&&it| self.terms.type_of(it) == parameter);
            let longer = ways.iter().flat_map(|way: &Vec<TermId>| {
                let unused = fitting.clone().filter(|it| !way.contains(it));
                unused.map(|&next| [&way[..], &[next]].concat())
            });
            ways = longer.take(MOST_WAYS).collect();
        }
        let hole = self.terms.make(Term::Var(0, ty));
        let context = |arguments: Vec<TermId>| {
            let body = self.terms.apply(hole, &arguments);
            self.terms.lambdas(&[ty], body)
        };
        ways.into_iter().map(context).collect()
    }

    /// Steps from the lower program to one of `ends`, and from the other end to the upper program.
    fn around(
        &mut self,
        goal: &Inequation,
        lemma: Lemma,
        [left, right]: [TermId; 2],
    ) -> Result<Option<(StepId, [TermId; 2], StepId)>, Stop> {
        let Inequation { claim, testing, programs: [lower, upper], .. } = *goal;
        // The law of stability is a general one, so the program need only refine its long side.
        let is_loose = lemma == Lemma::CountableStability;
        let mut connect = |programs| match self.by_conversion(testing, programs)? {
            None if is_loose => self.by_congruence(claim, testing, programs),
            step => Ok(step),
        };
        if let Some(after) = connect([right, upper])?
            && let Some(before) = connect([lower, left])?
        {
            return Ok(Some((before, [left, right], after)));
        }
        if let Some(before) = connect([lower, right])?
            && let Some(after) = connect([left, upper])?
        {
            return Ok(Some((before, [right, left], after)));
        }
        Ok(None)
    }

    /// The link from `K a` to `K b`. It is a step unless the lemma holds in bounded contexts alone.
    pub fn lemma_link(&mut self, testing: Testing, lemma: Lemma, [from, to]: [TermId; 2]) -> Link {
        if !serves(lemma, testing, false) {
            return Link::Lemma(lemma);
        }
        let clause = [Literal::diverges(from), Literal::converges(to)];
        Link::Step(self.proof.step(Some(testing), &clause, Rule::Lemma(lemma)))
    }

    /// Arguments of the lemma `endless_tree` on which `lower` converges, and `upper` diverges by a lemma.
    pub fn separated_by_library(&mut self, goal: &Inequation) -> Result<Option<Evidence>, Stop> {
        let Inequation { claim, testing, reversed, sides, .. } = *goal;
        if testing != Testing::Must || claim.mode == Mode::BoundedMust {
            return Ok(None);
        }
        let [any, all] = ["any", "all"].map(|it| self.terms.library(it, TypeId::ANSWER, testing));
        let parameters = self.terms.types.parameters(self.terms.type_of(sides[0]));
        let fitting = |ty| [any, all].into_iter().find(|&it| self.terms.type_of(it) == ty);
        let arguments: Option<Vec<_>> = parameters.into_iter().map(fitting).collect();
        let Some(arguments) = arguments.filter(|it| it.contains(&all) && self.has_tree(sides[1]))
        else {
            return Ok(None);
        };
        let [lower, upper] = sides.map(|it| self.terms.apply(it, &arguments));
        let outcomes = self
            .outcome_by_rewriting(testing, upper, &[false])
            .and_then(|diverges| Ok([self.general_outcome(testing, lower, &[true])?, diverges]));
        match outcomes {
            Ok([(true, converges), (false, diverges)]) => {
                Ok(Some(Evidence::Separates { testing, reversed, arguments, converges, diverges }))
            }
            Err(Stop::Timeout) => Err(Stop::Timeout),
            _ => Ok(None),
        }
    }

    /// Whether `term` mentions something of type `N -> nat`, as a tree of indices is.
    fn has_tree(&mut self, term: TermId) -> bool {
        let choose = self.terms.make(Term::Choose);
        let tree = self.terms.types.arrow(TypeId::NUMERAL, self.terms.type_of(choose));
        let nodes = self.terms.reachable(self.definitions, &[term]);
        nodes.iter().any(|it| matches!(*it, Term::Var(_, ty) if ty == tree))
    }
}

fn serves(lemma: Lemma, testing: Testing, is_bounded: bool) -> bool {
    lemma.parts().2.iter().any(|it| it.serves(testing, is_bounded))
}
