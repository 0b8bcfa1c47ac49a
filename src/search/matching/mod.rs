//! Compares programs by their structure, and rewrites them by the library's lemmas wherever those apply.
//! `docs/search.md` explains the method.

mod induction;
mod instances;
mod loops;
mod rewriting;
mod structure;

use rustc_hash::{FxHashMap, FxHashSet};

use super::claims::Inequation;
use super::limits::Stop;
use super::proof::Literal;
use super::prover::Prover;
use super::simulation::Effort;
use super::stability::Cases;
use crate::certificate::{Evidence, Link, StepId};
use crate::core::{Lemma, Mode, TermId, Testing};
use rewriting::Path;

/// The work for rewriting one program, and for comparing one pair, as requests to the table of terms.
const WORK: usize = 600_000;
const WORK_FOR_A_PAIR: usize = 100_000;
/// How many loops may be unfolded on the way from the root to a leaf.
const MOST_UNFOLDINGS: u32 = 3;

/// What matching keeps between the parts of one claim.
#[derive(Default)]
pub struct Memory {
    /// Whether it has shown one of them.
    pub has_served: bool,
    /// Each program's path, and the effort that went into it.
    paths: FxHashMap<(Testing, Mode, TermId), (Effort, Path)>,
}

struct Matcher<'a, 'p> {
    prover: &'a mut Prover<'p>,
    testing: Testing,
    /// Where the work ends, and where that for the present pair does.
    end: usize,
    limit: usize,
    /// The step for each pair of programs, or the unfoldings that were not enough.
    known: FxHashMap<[TermId; 2], Result<StepId, u32>>,
    unfoldings: u32,
    /// The loops that stand for a recursive call, in the inductions under way.
    hypotheses: Vec<TermId>,
    /// Whether both programs come from one term, so that congruence is enough.
    is_rigid: bool,
    equations: FxHashMap<Lemma, [TermId; 2]>,
    /// The calls that no law applies to.
    irreducible: FxHashSet<TermId>,
}

impl<'a, 'p> Matcher<'a, 'p> {
    fn new(prover: &'a mut Prover<'p>, testing: Testing) -> Self {
        let end = prover.terms.requests() + WORK;
        Matcher {
            prover,
            testing,
            end,
            limit: end,
            known: FxHashMap::default(),
            unfoldings: MOST_UNFOLDINGS,
            hypotheses: Vec::new(),
            is_rigid: false,
            equations: FxHashMap::default(),
            irreducible: FxHashSet::default(),
        }
    }

    fn is_past(&self, limit: usize) -> bool {
        self.prover.terms.requests() > limit || self.prover.deadline.check().is_err()
    }

    /// The step `lower ⊢ upper`, if the work for one pair finds it.
    fn attempt(&mut self, programs: [TermId; 2]) -> Option<StepId> {
        self.limit = self.end.min(self.prover.terms.requests() + WORK_FOR_A_PAIR);
        self.below(programs)
    }

    /// Does `search` with the effort of a side question.
    fn with_effort<T>(&mut self, effort: Effort, search: impl FnOnce(&mut Prover<'p>) -> T) -> T {
        let before = std::mem::replace(&mut self.prover.simulation.effort, effort);
        let found = search(self.prover);
        self.prover.simulation.effort = before;
        found
    }

    /// `λ variables. body`, for any free variables.
    fn function_of(&mut self, variables: &[TermId], body: TermId) -> TermId {
        variables.iter().rev().fold(body, |body, &it| self.prover.abstracted(&[it], body))
    }
}

/// At most `most` ways to take one of each list of `options`. Early options come first, and so do those not yet taken.
fn ways(options: &[Vec<TermId>], most: usize) -> Vec<Vec<TermId>> {
    let mut ways = vec![(0, Vec::new())];
    for options in options {
        let mut longer = Vec::new();
        for (cost, way) in &ways {
            let (taken, unused): (Vec<_>, Vec<_>) =
                options.iter().partition(|it| way.contains(*it));
            let ranked = unused.into_iter().chain(taken).zip(*cost..);
            longer.extend(ranked.map(|(next, cost)| (cost, [&way[..], &[next]].concat())));
        }
        longer.sort_by_key(|it| it.0);
        longer.truncate(most);
        ways = longer;
    }
    ways.into_iter().map(|it| it.1).collect()
}

/// The steps of `links`, if they have no other kind.
fn steps_of(links: &[Link]) -> Option<Vec<StepId>> {
    let step = |link: &Link| if let Link::Step(step) = *link { Some(step) } else { None };
    links.iter().map(step).collect()
}

impl Prover<'_> {
    /// Evidence for `goal`, if its programs correspond part by part, perhaps once they are rewritten.
    pub fn by_matching(&mut self, goal: &Inequation) -> Result<Option<Evidence>, Stop> {
        let Inequation { claim, testing, reversed, programs: [lower, upper], .. } = *goal;
        if let Some(step) = Matcher::new(self, testing).attempt(goal.programs) {
            return Ok(Some(goal.by(step)));
        }
        let [down, up] = goal.programs.map(|it| self.path_from(testing, claim.mode, it));
        let ends = [down.end, up.end];
        self.deadline.check()?;
        if ends == goal.programs {
            return Ok(None);
        }
        let mut middle = self.by_conversion(testing, ends)?;
        middle = middle.or_else(|| Matcher::new(self, testing).attempt(ends));
        middle = middle.or_else(|| self.simulate_aside(testing, ends));
        let middle = match middle {
            Some(step) => step,
            None => match self.by_stability(testing, &goal.variables, ends)? {
                Cases::Closed(step) => step,
                Cases::Open(_) => return Ok(None),
            },
        };
        let mut links = down.forwards;
        links.push(Link::Step(self.exactly(ends, middle)));
        links.extend(up.backwards.into_iter().rev());
        Ok(Some(match steps_of(&links) {
            Some(steps) => goal.by(self.chain((lower, upper), &steps)),
            None => Evidence::Rewrites { testing, reversed, links },
        }))
    }

    fn path_from(&mut self, testing: Testing, mode: Mode, program: TermId) -> Path {
        let (key, effort) = ((testing, mode, program), self.simulation.effort);
        if let Some((_, path)) = self.matching.paths.get(&key).filter(|it| it.0 >= effort) {
            return path.clone();
        }
        let path = Matcher::new(self, testing).rewritten(program, Some(mode));
        self.matching.paths.insert(key, (effort, path.clone()));
        path
    }

    /// As `general_outcome`, for a program that the library's lemmas make simpler.
    pub fn outcome_by_rewriting(
        &mut self,
        testing: Testing,
        program: TermId,
        wanted: &[bool],
    ) -> Result<(bool, StepId), Stop> {
        let path = Matcher::new(self, testing).rewritten(program, None);
        self.deadline.check()?;
        if path.end == program {
            return Err(Stop::Stuck);
        }
        let (converges, outcome) = self.general_outcome(testing, path.end, wanted)?;
        let links = if converges { path.backwards } else { path.forwards };
        let mut steps = steps_of(&links).expect("without a mode there are only steps");
        steps.push(outcome);
        Ok((converges, self.proof.resolve(&[Literal { program, converges }], &steps)))
    }
}
