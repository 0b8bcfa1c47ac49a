//! The trials of the obstacle `contradiction`, as `Certify/Checker/Laws.lean` reads them.

use indexmap::IndexMap;

use super::ExportError;
use super::records::{numeral, too_large};
use super::steps::{self, Literal};
use super::terms::TermTable;
use crate::certificate::{StepId, Trial};
use crate::core::{Claim, Power, Statement, TermId};

pub struct Trials {
    /// The round trip through the free variables, and the identity.
    pub sides: [TermId; 2],
    /// For each literal that the main step may have, the identity's program and the step that decides it.
    decided: IndexMap<Literal, (TermId, StepId)>,
}

impl Trials {
    pub fn new(claim: &Claim, trials: &[Trial], table: &mut TermTable) -> Trials {
        let Statement::Retract { source, target, power: Power::Exactly(count), .. } =
            claim.statement
        else {
            unreachable!("the kernel takes this evidence for no other statement")
        };
        let sides = table.terms.general_equation(source, target, count);
        let decided = trials.iter().map(|trial| {
            let [returned, expected] = sides.map(|it| table.terms.apply(it, &trial.arguments));
            ((returned, trial.converges), (expected, trial.step))
        });
        Trials { sides, decided: decided.collect() }
    }

    /// Gives entries to the programs of the round trip.
    pub fn number_programs(&self, table: &mut TermTable) {
        for &(returned, _) in self.decided.keys() {
            table.entry(returned);
        }
    }

    /// The list of trials for the main step, which has these literals.
    pub fn encode(&self, clause: &[Literal], table: &mut TermTable) -> Result<String, ExportError> {
        let decided = clause.iter().map(|literal| self.decided[literal]);
        let digits =
            decided.flat_map(|(expected, step)| [table.entry(expected), steps::entry(step)]);
        numeral(&digits.collect::<Vec<_>>()).ok_or_else(|| too_large("trials"))
    }
}
