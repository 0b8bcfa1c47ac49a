//! Proves the equation of a retraction: from its parts if it has a shape, and otherwise as any other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shapes::{Maps, Shape};
use crate::certificate::{Evidence, Link, Replacement, Retraction, RetractionId, StepId};
use crate::core::{Claim, Mode, Relation, Statement, Term, TermId, Testing, TypeId};
use crate::search::claims::Finding;
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// The head steps between the two readings of a shape are few, but for the tests of a tuple.
const MOST_HEAD_STEPS: u32 = 100_000;

/// The entry of each retraction that has been proved.
#[derive(Default)]
pub struct Memory(FxHashMap<(Mode, Maps), RetractionId>);

impl Prover<'_> {
    /// Whether the terms of `claim`, which is about `maps`, are a retraction.
    pub(super) fn equation(&mut self, claim: &Claim, maps: &Maps) -> Result<Finding, Stop> {
        if let Some(shape) = Shape::of(&mut self.terms, self.definitions, maps) {
            match self.by_parts(claim, maps, &shape) {
                Ok(evidence) => return Ok(Finding::all_of(evidence)),
                Err(Stop::Timeout) => return Err(Stop::Timeout),
                // The whole may be a retraction although a part is not.
                Err(_) => {}
            }
        }
        self.as_equivalence(claim, maps.source, &maps.by)
    }

    pub(super) fn as_equivalence(
        &mut self,
        claim: &Claim,
        source: TypeId,
        by: &[TermId],
    ) -> Result<Finding, Stop> {
        let [round_trip, identity] = self.terms.retraction_equation(source, by);
        let statement = Statement::Compare(round_trip, Relation::Equivalent, identity);
        self.statement(&Claim { statement, ..claim.clone() })
    }

    /// The entry that proves `maps` a retraction.
    pub(super) fn entry(&mut self, mode: Mode, maps: &Maps) -> Result<RetractionId, Stop> {
        let key = (mode, maps.clone());
        if let Some(&known) = self.retractions.0.get(&key) {
            return Ok(known);
        }
        self.deadline.check()?;
        let Maps { source, target, by } = maps.clone();
        let mut entry = Retraction { mode, source, target, by, evidence: Vec::new() };
        let finding = self.equation(&entry.claim(), maps)?;
        if !finding.holds {
            return Err(Stop::NoRetractionFound);
        }
        entry.evidence = finding.evidence;
        let id = RetractionId::at(self.proof.retractions.len());
        self.proof.retractions.push(entry);
        self.retractions.0.insert(key, id);
        Ok(id)
    }

    fn by_parts(
        &mut self,
        claim: &Claim,
        maps: &Maps,
        shape: &Shape,
    ) -> Result<Vec<Evidence>, Stop> {
        let atoms: FxHashSet<TermId> = shape.parts().iter().flat_map(|it| it.by.clone()).collect();
        let is_open = |&it: &TermId| !self.terms.is_closed(it);
        if maps.by.iter().any(is_open) || maps.by.last().is_some_and(|it| atoms.contains(it)) {
            return Err(Stop::NoRetractionFound);
        }
        for part in shape.parts() {
            self.entry(claim.mode, part)?;
        }
        let equation = self.terms.retraction_equation(maps.source, &maps.by);
        let ty = self.terms.type_of(equation[0]);
        let variables = self.terms.fresh_arguments(ty, claim.binders.len() as u32);
        let [start, end] = equation.map(|it| self.terms.apply(it, &variables));
        // The programs come in pairs that convert, and a part's equation leads from each pair to the next.
        let (mut programs, mut laws) = (vec![start], Vec::new());
        for (part, context) in shape.uses(&mut self.terms, &variables) {
            let sides = self.terms.retraction_equation(part.source, &part.by);
            programs.extend(sides.map(|it| self.terms.apply(context, &[it])));
            laws.push(Link::Retraction(self.entry(claim.mode, part)?));
        }
        programs.push(end);
        let mut evidence = Vec::new();
        for reversed in [false, true] {
            let mut links = Vec::new();
            for (place, pair) in programs.chunks(2).enumerate() {
                let step = self.around_atoms([pair[0], pair[1]], &atoms)?;
                links.push(Link::Step(self.exactly([pair[0], pair[1]], step)));
                links.extend(laws.get(place));
            }
            let each =
                |&testing: &Testing| Evidence::Rewrites { testing, reversed, links: links.clone() };
            evidence.extend(claim.mode.testings().iter().map(each));
            programs.reverse();
            laws.reverse();
        }
        Ok(evidence)
    }

    /// `lower ⊢ upper` by βη, without looking inside `atoms`.
    fn around_atoms(
        &mut self,
        [lower, upper]: [TermId; 2],
        atoms: &FxHashSet<TermId>,
    ) -> Result<StepId, Stop> {
        self.deadline.check()?;
        if lower == upper {
            return Ok(self.reduce(lower, upper, 0, false));
        }
        let ((left, forwards), (right, backwards)) =
            (self.until_atom(lower, atoms)?, self.until_atom(upper, atoms)?);
        let (mut pairs, [mut own, mut other]) = (Vec::new(), [left, right]);
        while own != other {
            let (Term::App(f, lower), Term::App(g, upper)) =
                (self.terms.get(own), self.terms.get(other))
            else {
                return Err(Stop::NoRetractionFound);
            };
            let ty = self.terms.type_of(lower);
            if lower != upper {
                if !ty.is_pointed() || ty != self.terms.type_of(upper) || atoms.contains(&own) {
                    return Err(Stop::NoRetractionFound);
                }
                let fresh = self.terms.free_bound(lower).max(self.terms.free_bound(upper));
                let programs = [lower, upper].map(|it| self.applied_to_fresh(it, fresh));
                let premise = self.around_atoms(programs, atoms)?;
                pairs.push(Replacement { lower, upper, fresh, premise });
            }
            [own, other] = [f, g];
        }
        let steps = [
            self.reduce(lower, left, forwards, false),
            self.replace(left, right, pairs),
            self.reduce(upper, right, backwards, true),
        ];
        Ok(self.chain((lower, upper), &steps))
    }

    /// The first reduct of `program` that calls an atom or a variable, and how many head steps lead there.
    fn until_atom(
        &mut self,
        mut program: TermId,
        atoms: &FxHashSet<TermId>,
    ) -> Result<(TermId, u32), Stop> {
        for count in 0..MOST_HEAD_STEPS {
            let function = |&it: &TermId| match self.terms.get(it) {
                Term::App(function, _) => Some(function),
                _ => None,
            };
            if std::iter::successors(Some(program), function).any(|it| atoms.contains(&it)) {
                return Ok((program, count));
            }
            match self.terms.head_step(program, self.definitions) {
                Some(next) => program = next,
                None => return Ok((program, count)),
            }
        }
        Err(Stop::NoRetractionFound)
    }
}
