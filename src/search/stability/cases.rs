//! The ways in which a program can fail. Each step here assumes that and the branch, and concludes the goal.

use super::atoms::{Atom, Call, is_stream};
use super::equations::{Solution, reasons};
use super::views::{Equivalence, View};
use super::{Branch, Halt, Tableau};
use crate::certificate::{Rule, StepId};
use crate::core::{Term, TermId, TypeId};

pub const MOST_UNFOLDINGS: usize = 2;
const LONGEST_BRANCH: usize = 600;

/// One argument of a call: the atom that says it is asked, and the program that then runs.
pub struct Exit {
    position: usize,
    point: Option<TermId>,
    atom: Atom,
    program: TermId,
}

impl Tableau<'_, '_> {
    pub(super) fn cases(&mut self, mut branch: Branch, program: TermId) -> Result<StepId, Halt> {
        branch.length += 1;
        if branch.length > LONGEST_BRANCH {
            return Err(Halt::GaveUp);
        }
        match self.view(program)? {
            View::Unit => Ok(self.outcome(program)),
            View::Failure => self.settle(branch),
            View::Becomes(next, why) => {
                let step = self.cases(branch, next)?;
                self.through([program, next], why, step)
            }
            View::Sum(sides) => {
                let mut step = self.law(program, &sides, Rule::Choice);
                for side in sides {
                    let case = self.cases(branch.clone(), side)?;
                    if !self.assumes(case, side) {
                        return Ok(case);
                    }
                    step = self.cut(step, side, case);
                }
                Ok(step)
            }
            View::Choose(stream) => {
                let fresh = branch.fresh;
                let applied = self.prover.applied_to_fresh(stream, fresh);
                let step = self.cases(Branch { fresh: fresh + 1, ..branch }, applied)?;
                self.for_any(stream, fresh, step)
            }
            View::Call(call) => self.call_cases(branch, &call, Vec::new()),
            View::Lifted(call) => {
                let step = self.call_cases(branch, &call, Vec::new())?;
                let lifted = self.program(&call);
                self.through([program, lifted], Equivalence::Conversion, step)
            }
            View::Opaque(unfolded) => {
                branch.calls.push(program);
                let Some(next) = unfolded.filter(|_| branch.unfoldings < MOST_UNFOLDINGS) else {
                    return self.settle(branch);
                };
                branch.unfoldings += 1;
                let step = self.cases(branch, next)?;
                self.through([program, next], Equivalence::Steps(1), step)
            }
        }
    }

    /// `step`, assuming the first program in place of the second.
    fn through(
        &mut self,
        programs: [TermId; 2],
        why: Equivalence,
        step: StepId,
    ) -> Result<StepId, Halt> {
        if !self.assumes(step, programs[1]) {
            return Ok(step);
        }
        let equivalent = self.equivalent(programs, why, false)?;
        Ok(self.cut(equivalent, programs[1], step))
    }

    /// Narrows each stream among the arguments to one fresh point. `exits` has those that are done.
    pub(super) fn call_cases(
        &mut self,
        mut branch: Branch,
        call: &Call,
        mut exits: Vec<Exit>,
    ) -> Result<StepId, Halt> {
        let terms = &mut self.prover.terms;
        let Some(&position) = call.positions(terms).get(exits.len()) else {
            return self.exit_cases(branch, call, &exits);
        };
        let (argument, fresh) = (call.arguments[position], branch.fresh);
        let ty = terms.type_of(argument);
        let point = is_stream(terms, ty).then(|| terms.make(Term::Free(fresh, TypeId::NUMERAL)));
        let program = terms.apply(argument, point.as_slice());
        exits.push(Exit {
            position,
            point,
            atom: call.atom(terms, Some(position), point),
            program,
        });
        let Some(point) = point else {
            return self.call_cases(branch, call, exits);
        };
        branch.fresh += 1;
        let mut narrow = call.clone();
        narrow.arguments[position] = self.only_at(point, program);
        let step = self.call_cases(branch, &narrow, exits)?;
        let narrowed = self.program(&narrow);
        if !self.assumes(step, narrowed) {
            return Ok(step);
        }
        let function = self.lambda(ty, |it, stream| {
            narrow.arguments[position] = stream;
            it.program(&narrow)
        });
        let (points, choose) =
            (self.by_points(function, argument), self.prover.terms.make(Term::Choose));
        let (chosen, choice) = (self.apply(points, &[point]), self.apply(choose, &[points]));
        let step = self.through([chosen, narrowed], Equivalence::Steps(2), step)?;
        let step = self.for_any(points, fresh, step)?;
        let (asks, redex) =
            (self.asks_one([function, argument])?, self.apply(function, &[argument]));
        let (step, whole) = (self.cut(asks, choice, step), self.program(call));
        let expands = self.reduces(redex, whole, 1, true);
        Ok(self.cut(expands, redex, step))
    }

    /// A narrowed call fails outright, or asks one of its exits.
    fn exit_cases(&mut self, branch: Branch, call: &Call, exits: &[Exit]) -> Result<StepId, Halt> {
        let outright = call.atom(&self.prover.terms, None, None);
        let (stated, mut asked) = (self.stated(&outright), Vec::new());
        let at_once = self.assuming(branch.clone(), outright.clone(), self.failure)?;
        if !self.assumes(at_once, stated) {
            return Ok(at_once);
        }
        // `eq` then starts with different numerals, the case that most often does not need the test.
        for exit in exits.iter().rev() {
            if exit.program == self.unit {
                continue;
            }
            let case = self.assuming(branch.clone(), exit.atom.clone(), exit.program)?;
            let atom = self.stated(&exit.atom);
            if !self.assumes(case, atom) && !self.assumes(case, exit.program) {
                return Ok(case);
            }
            asked.push((exit, case));
        }
        let programs: Vec<_> = exits.iter().map(|it| it.program).collect();
        let mut step = self.separated(call, exits, &programs)?;
        for (exit, case) in asked {
            let (case, around) =
                (self.exit_taken(exit, &outright, case)?, self.around(&exit.atom, exit.program));
            step = self.cut(step, around, case);
        }
        Ok(self.cut(step, stated, at_once))
    }

    /// `case`, assuming the exit's atom around its program in place of the two, or else concluding `outright`.
    fn exit_taken(
        &mut self,
        exit: &Exit,
        outright: &Atom,
        mut case: StepId,
    ) -> Result<StepId, Halt> {
        let [around, full, empty] =
            [exit.program, self.failure, self.unit].map(|it| self.around(&exit.atom, it));
        if around == full {
            return Ok(case);
        }
        if self.assumes(case, exit.program) {
            let runs = self.assumption(exit.program);
            let runs = self.grows([around, empty], &[([exit.program, self.unit], 0, runs)]);
            let emptied = self.filled(&exit.atom, self.unit);
            let is_outright = self.as_atom(&emptied, outright, self.failure)?;
            let is_outright = self.assuming_redex(empty, is_outright);
            let runs = self.cut(runs, empty, is_outright);
            case = self.cut(runs, exit.program, case);
        }
        let always = self.outcome(self.failure);
        let asks = self.grows([around, full], &[([exit.program, self.failure], 0, always)]);
        Ok(self.cut(asks, full, case))
    }

    /// `call ⊩ atom around program`, where they differ only in arguments that never fail.
    fn as_atom(&mut self, call: &Call, atom: &Atom, program: TermId) -> Result<StepId, Halt> {
        let (filled, around) = (self.filled(atom, program), self.around(atom, program));
        let step = self.extends(call, &filled)?;
        Ok(self.concluding_redex(step, around))
    }

    fn with_programs(&mut self, call: &Call, exits: &[Exit], programs: &[TermId]) -> Call {
        let mut call = call.clone();
        for (exit, &program) in exits.iter().zip(programs) {
            call.arguments[exit.position] =
                exit.point.map_or(program, |it| self.only_at(it, program));
        }
        call
    }

    /// `call` with `programs` at its exits `⊩` the outright atom, and each exit's atom around its program.
    fn separated(
        &mut self,
        call: &Call,
        exits: &[Exit],
        programs: &[TermId],
    ) -> Result<StepId, Halt> {
        self.spend(1)?;
        let whole = self.with_programs(call, exits, programs);
        let live: Vec<_> = (0..exits.len()).filter(|&at| programs[at] != self.unit).collect();
        let (first, second) = match live[..] {
            [] => {
                let outright = call.atom(&self.prover.terms, None, None);
                return self.as_atom(&whole, &outright, self.failure);
            }
            [only] => return self.as_atom(&whole, &exits[only].atom, programs[only]),
            [first, second, ..] => (first, second),
        };
        let with = |left, right| {
            let mut programs = programs.to_vec();
            (programs[first], programs[second]) = (left, right);
            programs
        };
        let function = self.lambda(TypeId::ANSWER, |it, left| {
            it.lambda(TypeId::ANSWER, |it, right| {
                let call = it.with_programs(call, exits, &with(left, right));
                it.program(&call)
            })
        });
        let halves = [[programs[first], self.unit], [self.unit, programs[second]]];
        let redex = self.apply(function, &[programs[first], programs[second]]);
        let redexes = halves.map(|it| self.apply(function, &it));
        let (stable, whole) = (self.law(redex, &redexes, Rule::Stability), self.program(&whole));
        let expands = self.reduces(redex, whole, 1, true);
        let mut step = self.cut(expands, redex, stable);
        for ([left, right], redex) in halves.into_iter().zip(redexes) {
            let half = self.separated(call, exits, &with(left, right))?;
            let half = self.assuming_redex(redex, half);
            step = self.cut(step, redex, half);
        }
        Ok(step)
    }

    pub(super) fn assuming(
        &mut self,
        mut branch: Branch,
        atom: Atom,
        program: TermId,
    ) -> Result<StepId, Halt> {
        branch.atoms.push(atom);
        let terms = &self.prover.terms;
        if Solution::of(terms, branch.atoms.iter()).is_some() {
            return self.cases(branch, program);
        }
        self.arithmetic(reasons(terms, &branch.atoms, None), self.unit)?.ok_or(Halt::GaveUp)
    }
}
