//! Proves a clause for all values of some variables, by asking a solver for an opponent that no
//! clause excludes yet. Its unknowns are the outcomes of the variables at points.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::definability::End;
use super::elements::{Ask, Element, Point};
use super::lemmas::Lemma;
use super::sat::{Answer, ClauseId, Origin, Solver};
use super::{dominant, has};
use crate::certificate::StepId;
use crate::core::{TermId, Testing};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

pub enum Ending {
    Proved(StepId),
    /// The clause fails at these values of the variables.
    Beaten(Point),
}

type Tests = IndexMap<Point, TermId, FxBuildHasher>;

pub struct Opponent {
    /// The testing that its methods speak of. One solver may serve both, in turn.
    pub testing: Testing,
    pub solver: Solver,
    variables: IndexSet<TermId, FxBuildHasher>,
    /// For each variable, the points that some clause mentions, with the program that tests each.
    tested: FxHashMap<(Testing, TermId), Tests>,
    /// For a variable and a point, how many of the tested points have been compared with it, and which lie above it.
    above: FxHashMap<(Testing, TermId, Point), (usize, Vec<usize>)>,
    lemmas: IndexSet<(Testing, Lemma), FxBuildHasher>,
}

impl Opponent {
    pub fn new(testing: Testing, goal: &[Literal], variables: &[TermId]) -> Opponent {
        let solver = Solver::new(goal.iter().map(|&it| (testing, it)));
        let (tested, above, lemmas) = Default::default();
        let variables = variables.iter().copied().collect();
        Opponent { testing, solver, variables, tested, above, lemmas }
    }

    pub fn add(&mut self, clause: &[Literal], lemma: Lemma) {
        let (index, is_new) = self.lemmas.insert_full((self.testing, lemma));
        if is_new {
            self.solver.add(clause.iter().map(|&it| (self.testing, it)), Origin::Given(index));
        }
    }

    /// `head` at `point`. If `head` is a variable of the opponent, the solver now decides that.
    fn test(&mut self, prover: &mut Prover, head: TermId, point: Point) -> TermId {
        let program = prover.at_point(self.testing, head, point);
        if self.variables.contains(&head) {
            self.tested.entry((self.testing, head)).or_default().insert(point, program);
        }
        program
    }

    /// Adds a [`Lemma::Transfer`], and returns the tests of the arguments that it depends on.
    pub fn transfer(
        &mut self,
        prover: &mut Prover,
        head: TermId,
        arguments: &[TermId],
        point: Point,
        dominant: bool,
    ) -> Vec<TermId> {
        let mut tests = Vec::new();
        for (&element, &argument) in prover.refinement.elements.parts(point).iter().zip(arguments) {
            if prover.term_of(self.testing, element) != argument {
                for inner in prover.tests(element, dominant) {
                    tests.push(self.test(prover, argument, inner));
                }
            }
        }
        let fails = |program| !has(self.testing, program, dominant);
        let mut clause: Vec<_> = tests.iter().copied().map(fails).collect();
        clause.push(!fails(prover.terms.apply(head, arguments)));
        if !prover.terms.is_closed(head) {
            let known = self.test(prover, head, point);
            clause.push(!has(self.testing, known, dominant));
        }
        let lemma = Lemma::Transfer { head, arguments: arguments.to_vec(), point, dominant };
        self.add(&clause, lemma);
        tests
    }

    pub fn monotone(&mut self, prover: &mut Prover, head: TermId, low: Point, high: Point) {
        if low != high {
            let [small, large] = [low, high].map(|it| self.test(prover, head, it));
            let clause = [!dominant(self.testing, small), dominant(self.testing, large)];
            self.add(&clause, Lemma::Monotone { head, low, high });
        }
    }

    /// Adds that `head` is not dominant at `cell` with all of `unasked` failing, given that it is not
    /// at any of `ceilings`. Each ask must fail under one of those. Returns that point.
    pub fn rests(
        &mut self,
        prover: &mut Prover,
        head: TermId,
        cell: Point,
        unasked: &[Ask],
        ceilings: &[Point],
    ) -> Point {
        let (widest, asks) = prover.widest(cell, unasked);
        let alone = asks.iter().map(|ask| ask.failing);
        for low in alone.chain(asks.is_empty().then_some(cell)) {
            let elements = &mut prover.refinement.elements;
            let high = ceilings.iter().find(|&&it| elements.point_is_below(low, it));
            self.monotone(prover, head, low, *high.expect("an unasked point has a ceiling"));
        }
        for count in 2..=asks.len() {
            let sides = [&asks[..count], &asks[..count - 1], &asks[count - 1..count]];
            let [whole, first, last] = sides.map(|asks| {
                let (point, _) = prover.widest(cell, asks);
                dominant(self.testing, self.test(prover, head, point))
            });
            let asks = asks[..count].to_vec();
            self.add(&[!whole, first, last], Lemma::Split { head, cell, asks });
        }
        widest
    }

    /// A least element with the outcomes that the solver gave `variable`. If no monotone stable
    /// function has them, adds the clauses that say why.
    fn element(&mut self, prover: &mut Prover, variable: TermId) -> Option<Element> {
        let (mut floors, mut ceilings) = (Vec::new(), Vec::new());
        let mut is_ceiling = Vec::new();
        let (testing, above) = (self.testing, &mut self.above);
        let tested = &*self.tested.entry((testing, variable)).or_default();
        for (&point, &program) in tested {
            let value = self.solver.value((testing, dominant(testing, program)));
            is_ceiling.push(value == Some(false));
            match value {
                Some(true) => floors.push(point),
                Some(false) => ceilings.push(point),
                None => {}
            }
        }
        let ty = prover.terms.type_of(variable);
        let mut element = prover.refinement.elements.empty(&prover.terms.types, ty);
        let mut ceiling_over = |prover: &mut Prover, point| {
            let tested_point = |at: usize| *tested.get_index(at).expect("it was tested").0;
            let (compared, above) = above.entry((testing, variable, point)).or_default();
            let is_above =
                |&at: &usize| prover.refinement.elements.point_is_below(point, tested_point(at));
            above
                .extend((std::mem::replace(compared, tested.len())..tested.len()).filter(is_above));
            above.iter().copied().find(|&at| is_ceiling[at]).map(tested_point)
        };
        for floor in floors {
            if let Some(ceiling) = ceiling_over(prover, floor) {
                self.monotone(prover, variable, floor, ceiling);
                return None;
            }
            if prover.refinement.elements.holds(element, floor) {
                continue;
            }
            let play = prover.play_at(ty, |prover, it| ceiling_over(prover, it).is_none(), floor);
            let last = match play.end {
                End::Fails => play.cell,
                End::ArgumentFails(ask) => ask.failing,
                End::Rests(unasked) => {
                    let widest = self.rests(prover, variable, play.cell, &unasked, &ceilings);
                    self.monotone(prover, variable, floor, widest);
                    return None;
                }
            };
            for point in play.moves.iter().map(|it| it.0.failing).chain([last]) {
                element = prover.refinement.elements.with(element, point);
            }
        }
        Some(element)
    }

    /// Least elements for all the variables, unless clauses were added against the solver's outcomes.
    pub fn point(&mut self, prover: &mut Prover) -> Option<Point> {
        // Every variable gets its turn, so that one round adds the clauses against all of them.
        let parts: Vec<_> =
            (0..self.variables.len()).map(|at| self.element(prover, self.variables[at])).collect();
        let parts: Vec<_> = parts.into_iter().collect::<Option<_>>()?;
        Some(prover.refinement.elements.point(&parts))
    }

    /// Proves the clauses that lead to `last`, but for those that rest on an assumption.
    pub fn replay(
        &self,
        prover: &mut Prover,
        last: &[ClauseId],
    ) -> Result<FxHashMap<ClauseId, StepId>, Stop> {
        let mut steps = FxHashMap::default();
        for id in self.solver.ancestors(last, |_| true) {
            prover.deadline.check()?;
            let (clause, origin) = self.solver.clause(id);
            let clause: Vec<_> = clause.into_iter().map(|it| it.1).collect();
            let step = match origin {
                Origin::Given(index) => {
                    let (testing, lemma) = &self.lemmas[*index];
                    Some(prover.prove(*testing, lemma, &clause)?)
                }
                Origin::Assumed(_) => None,
                Origin::Learnt(from) => {
                    let premises: Option<Vec<_>> =
                        from.iter().map(|id| steps.get(id).copied()).collect();
                    premises.map(|it| prover.proof.resolve(&clause, &it))
                }
            };
            steps.extend(step.map(|it| (id, it)));
        }
        Ok(steps)
    }
}

impl Prover<'_> {
    /// Proves `goal` for all values of `variables`.
    ///
    /// `explain` adds clauses that give the goal against one opponent, or says that it fails there.
    pub(super) fn exhaust(
        &mut self,
        testing: Testing,
        goal: &[Literal],
        variables: &[TermId],
        mut explain: impl FnMut(&mut Self, &mut Opponent, Point) -> Result<bool, Stop>,
    ) -> Result<Ending, Stop> {
        if goal.iter().any(|&it| goal.contains(&!it)) {
            return Ok(Ending::Proved(self.proof.resolve(goal, &[])));
        }
        let mut opponent = Opponent::new(testing, goal, variables);
        loop {
            if let Answer::Refuted(last) = opponent.solver.solve(self.deadline)? {
                let steps = opponent.replay(self, &last)?;
                let premises: Vec<_> = last.iter().map(|id| steps[id]).collect();
                return Ok(Ending::Proved(self.proof.resolve(goal, &premises)));
            }
            if let Some(point) = opponent.point(self)
                && !explain(self, &mut opponent, point)?
            {
                return Ok(Ending::Beaten(point));
            }
        }
    }
}
