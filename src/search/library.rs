//! Matches goals with the library's lemmas, up to αβη and the way that recursion is written.

use super::limits::Stop;
use super::proof::Literal;
use super::prover::Prover;
use crate::certificate::{Evidence, Link, Rule, StepId};
use crate::core::{Claim, Constant, Lemma, Mode, Term, TermId, Testing, Type, TypeId};

impl Prover<'_> {
    /// Evidence for `lower ≲ upper`, if that is a lemma at the claim's binders and the terms' arguments.
    pub fn by_library(
        &mut self,
        claim: &Claim,
        testing: Testing,
        sides: [TermId; 2],
        reversed: bool,
    ) -> Result<Option<Evidence>, Stop> {
        let mut variables = self.binders(claim);
        let ty = self.terms.type_of(sides[0]);
        variables.extend(self.terms.fresh_arguments(ty, variables.len() as u32));
        let programs = sides.map(|it| self.applied_to_fresh(it, claim.binders.len() as u32));
        for lemma in self.lemmas_for(&variables) {
            let serves =
                |is_bounded| lemma.parts().2.iter().any(|it| it.serves(testing, is_bounded));
            if !serves(claim.mode == Mode::BoundedMust) {
                continue;
            }
            let equation = lemma.sides(&mut self.terms, testing);
            for context in self.contexts(self.terms.type_of(equation[0]), &variables) {
                let ends = equation.map(|it| self.terms.apply(context, &[it]));
                let Some((before, [from, to], after)) =
                    self.around(claim, testing, lemma, programs, ends)?
                else {
                    continue;
                };
                if !serves(false) {
                    let before = self.exactly([programs[0], from], before);
                    let after = self.exactly([to, programs[1]], after);
                    let links = vec![Link::Step(before), Link::Lemma(lemma), Link::Step(after)];
                    return Ok(Some(Evidence::Rewrites { testing, reversed, links }));
                }
                let steps = [before, self.lemma_step(testing, lemma, [from, to]), after];
                let step = self.chain((programs[0], programs[1]), &steps);
                return Ok(Some(Evidence::Refines { testing, reversed, step }));
            }
        }
        Ok(None)
    }

    /// The lemmas, at each type of elements that one of `variables` is a stream of.
    fn lemmas_for(&self, variables: &[TermId]) -> Vec<Lemma> {
        let elements = |ty| match self.terms.types.get(ty) {
            Type::Arrow(TypeId::NUMERAL, to) => Some(to),
            _ => None,
        };
        let mut lemmas = vec![
            Lemma::CountableStability,
            Lemma::FiniteSets,
            Lemma::IndexTree,
            Lemma::WeakContinuity,
        ];
        for at in variables.iter().filter_map(|&it| elements(self.terms.type_of(it))) {
            if !lemmas.contains(&Lemma::FirstOfPair(at)) {
                lemmas.extend([Lemma::FirstOfPair(at), Lemma::SecondOfPair(at)]);
                lemmas.extend([Lemma::PairOfHalves(at), Lemma::Rows(at)]);
                lemmas.extend(elements(at).map(Lemma::Streams));
            }
        }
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
        claim: &Claim,
        testing: Testing,
        lemma: Lemma,
        [lower, upper]: [TermId; 2],
        [left, right]: [TermId; 2],
    ) -> Result<Option<(StepId, [TermId; 2], StepId)>, Stop> {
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

    fn lemma_step(&mut self, testing: Testing, lemma: Lemma, [from, to]: [TermId; 2]) -> StepId {
        let clause = [Literal::diverges(from), Literal::converges(to)];
        self.proof.step(Some(testing), &clause, Rule::Lemma(lemma))
    }

    /// Arguments on which `lower` converges and `upper` is the program of the lemma `endless_tree`.
    pub fn separated_by_library(
        &mut self,
        claim: &Claim,
        testing: Testing,
        sides: [TermId; 2],
        reversed: bool,
    ) -> Result<Option<Evidence>, Stop> {
        if testing != Testing::Must || claim.mode == Mode::BoundedMust {
            return Ok(None);
        }
        let arguments = ["any", "all"].map(|it| self.terms.library(it, TypeId::ANSWER, testing));
        let parameters = self.terms.types.parameters(self.terms.type_of(sides[0]));
        if parameters != arguments.map(|it| self.terms.type_of(it)) {
            return Ok(None);
        }
        let [lower, upper] = sides.map(|it| self.terms.apply(it, &arguments));
        let Some(diverges) = self.diverges_by_library(upper)? else {
            return Ok(None);
        };
        match self.general_outcome(testing, lower, &[true]) {
            Ok((true, converges)) => {
                let arguments = arguments.to_vec();
                Ok(Some(Evidence::Separates { testing, reversed, arguments, converges, diverges }))
            }
            Err(Stop::Timeout) => Err(Stop::Timeout),
            _ => Ok(None),
        }
    }

    /// The step `program ⊢` under must testing.
    fn diverges_by_library(&mut self, program: TermId) -> Result<Option<StepId>, Stop> {
        let testing = Testing::Must;
        let identity = self.contexts(TypeId::ANSWER, &[])[0];
        let equation = Lemma::EndlessTree.sides(&mut self.terms, testing);
        let [from, to] = equation.map(|it| self.terms.apply(identity, &[it]));
        let Some(before) = self.by_conversion(testing, [program, from])? else {
            return Ok(None);
        };
        let div = self.terms.ground(Constant::Div);
        let steps = [
            before,
            self.lemma_step(testing, Lemma::EndlessTree, [from, to]),
            self.reduce(to, div, 1, false),
            self.outcome(testing, div)?.1,
        ];
        Ok(Some(self.proof.resolve(&[Literal::diverges(program)], &steps)))
    }
}
