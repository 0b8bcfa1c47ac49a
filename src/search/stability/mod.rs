//! Refinement by cases on what unknown functions ask. `docs/search.md` explains the method.
//!
//! A program *fails* if it has the dominant outcome. By stability a call of a flat function fails
//! just when it fails outright, or asks one argument at one numeral and that fails.

mod atoms;
mod cases;
mod counterexample;
mod equations;
mod goal;
mod laws;
mod loops;
mod numerals;
mod views;
mod wishes;

use rustc_hash::FxHashMap;

use super::limits::Stop;
use super::prover::Prover;
use super::refine::oriented;
use super::simulation::Effort;
use crate::certificate::StepId;
use crate::core::{TermId, Testing};
use atoms::Atom;
use goal::Wish;
use views::View;

/// Nodes of the tableau, and programs that are evaluated at them.
const QUICK_FUEL: usize = 20_000;
const THOROUGH_FUEL: usize = 200_000;

/// What the cases show about `lower ⊢ upper`.
pub enum Cases {
    Closed(StepId),
    /// Tuples of closed terms for the variables. They may separate the programs, but have not been run.
    Open(Vec<Vec<TermId>>),
}

/// What one case assumes to fail, and the program that must then fail too.
#[derive(Clone)]
struct Branch {
    goal: TermId,
    atoms: Vec<Atom>,
    /// Calls that cannot be taken apart.
    calls: Vec<TermId>,
    /// What has been tried since the last split.
    tried: Vec<Wish>,
    /// The index of the next fresh variable.
    fresh: u32,
    /// How many loops it has unfolded, and predecessors it has named.
    unfoldings: usize,
    /// How many comparisons of arguments it lies within.
    nesting: usize,
    length: usize,
}

enum Halt {
    Open(Box<Branch>),
    GaveUp,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

struct Tableau<'a, 'p> {
    prover: &'a mut Prover<'p>,
    testing: Testing,
    /// The program that never fails, and the one that always does.
    unit: TermId,
    failure: TermId,
    fuel: usize,
    views: FxHashMap<TermId, View>,
    /// How many `λ`s are being built.
    binders: u32,
    countable_stability: Option<StepId>,
}

impl Tableau<'_, '_> {
    fn spend(&mut self, fuel: usize) -> Result<(), Halt> {
        self.fuel = self.fuel.checked_sub(fuel).ok_or(Halt::GaveUp)?;
        Ok(self.prover.deadline.check()?)
    }
}

impl Prover<'_> {
    /// Tries to show `lower ⊢ upper`, whose free variables are `variables`, in order.
    pub fn by_stability(
        &mut self,
        testing: Testing,
        variables: &[TermId],
        [lower, upper]: [TermId; 2],
    ) -> Result<Cases, Stop> {
        if !variables.iter().any(|&it| self.terms.type_of(it).is_pointed()) {
            return Ok(Cases::Open(Vec::new()));
        }
        let effort = self.simulation.effort;
        let (fuel, for_numerals) = match effort {
            Effort::Thorough => (THOROUGH_FUEL, Effort::Quick),
            _ => (QUICK_FUEL, Effort::Glance),
        };
        let [err, div] = self.terms.err_and_div();
        let (unit, failure) = oriented(testing, div, err);
        let (small, goal) = oriented(testing, lower, upper);
        let root = Branch {
            goal,
            atoms: Vec::new(),
            calls: Vec::new(),
            tried: Vec::new(),
            fresh: variables.len() as u32,
            unfoldings: 0,
            nesting: 0,
            length: 0,
        };
        self.simulation.effort = for_numerals;
        let mut tableau = Tableau {
            prover: self,
            testing,
            unit,
            failure,
            fuel,
            views: FxHashMap::default(),
            binders: 0,
            countable_stability: None,
        };
        let cases = match tableau.cases(root, small) {
            Ok(step) => Ok(Cases::Closed(step)),
            Err(Halt::Open(branch)) => Ok(Cases::Open(tableau.least_values(&branch, variables))),
            Err(Halt::GaveUp) => Ok(Cases::Open(Vec::new())),
            Err(Halt::Stopped(stop)) => Err(stop),
        };
        self.simulation.effort = effort;
        cases
    }
}
