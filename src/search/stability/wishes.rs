//! Closes a branch, after finding out more about it where that would help.

use super::goal::{Value, Wish};
use super::{Branch, Halt, Tableau};
use crate::certificate::StepId;
use crate::core::TermId;

const DEEPEST_NESTING: usize = 4;

impl Tableau<'_, '_> {
    /// Shows that the goal of `branch` fails.
    pub(super) fn settle(&mut self, mut branch: Branch) -> Result<StepId, Halt> {
        loop {
            let wish = match self.evaluated(&branch)? {
                Value::Shown(step) => return Ok(step),
                Value::Wants(wish) => wish,
                Value::Lost => {
                    let absurd = self.by_loops(&branch, self.unit)?;
                    return absurd.ok_or_else(|| Halt::Open(Box::new(branch)));
                }
            };
            branch.tried.push(wish.clone());
            let program = match &wish {
                Wish::Test(call) | Wish::Cases(call) => self.program(call),
                Wish::Asks(atom) | Wish::Outright(atom) => self.stated(atom),
                Wish::Larger([_, large]) => *large,
                Wish::Predecessor(numeral) => self.is_successor(*numeral),
            };
            let granted = match wish {
                Wish::Test(_) => self.arithmetic(Vec::new(), program)?,
                Wish::Larger(programs) => self.by_arguments(&branch, programs)?,
                _ => self.by_numerals(&branch, program)?,
            };
            let Some(granted) = granted else { continue };
            let step = match wish {
                Wish::Test(call) | Wish::Cases(call) => {
                    branch.tried.clear();
                    self.call_cases(branch, &call, Vec::new())?
                }
                Wish::Asks(atom) | Wish::Outright(atom) => {
                    self.assuming(branch, atom, self.failure)?
                }
                Wish::Predecessor(_) => {
                    branch.unfoldings += 1;
                    self.cases(branch, program)?
                }
                Wish::Larger(_) => {
                    branch.calls.push(program);
                    self.cases(branch, self.failure)?
                }
            };
            return Ok(self.cut(granted, program, step));
        }
    }

    /// That `program` fails. The tests of `branch` are tried alone first, since each loop makes a simulation harder.
    fn by_numerals(&mut self, branch: &Branch, program: TermId) -> Result<Option<StepId>, Halt> {
        let tests = branch.atoms.iter().filter(|it| it.is_test(&self.prover.terms));
        match self.arithmetic(tests.cloned().collect(), program)? {
            None => self.by_loops(branch, program),
            step => Ok(step),
        }
    }

    /// That `program` fails, by the tests and loops of `branch`, if it has a loop.
    fn by_loops(&mut self, branch: &Branch, program: TermId) -> Result<Option<StepId>, Halt> {
        let terms = &self.prover.terms;
        if !branch.atoms.iter().any(|it| it.is_loop(terms)) {
            return Ok(None);
        }
        let known = branch.atoms.iter().filter(|it| it.is_arithmetic(terms));
        self.arithmetic(known.cloned().collect(), program)
    }

    /// `small ⊩ large` within `branch`, for two calls of one head.
    fn by_arguments(
        &mut self,
        branch: &Branch,
        programs: [TermId; 2],
    ) -> Result<Option<StepId>, Halt> {
        if branch.nesting == DEEPEST_NESTING {
            return Ok(None);
        }
        let [own, others] = programs.map(|it| self.prover.terms.spine(it).1);
        let mut growths = Vec::new();
        for (small, large) in own.into_iter().zip(others).filter(|it| it.0 != it.1) {
            let terms = &self.prover.terms;
            let fresh = branch.fresh + terms.types.parameters(terms.type_of(small)).len() as u32;
            let [program, goal] =
                [small, large].map(|it| self.prover.applied_to_fresh(it, branch.fresh));
            let inner = Branch { goal, fresh, nesting: branch.nesting + 1, ..branch.clone() };
            match self.cases(inner, program) {
                Err(Halt::Open(_)) => return Ok(None),
                step => growths.push(([small, large], branch.fresh, step?)),
            }
        }
        Ok(Some(self.grows(programs, &growths)))
    }
}
