//! Whether the assumptions of a branch make its goal fail, and what else would help.

use rustc_hash::FxHashMap;

use super::atoms::{Atom, Call, is_stream};
use super::cases::MOST_UNFOLDINGS;
use super::equations::{decided, equation};
use super::views::{Equivalence, View};
use super::{Branch, Halt, Tableau};
use crate::certificate::{Rule, StepId};
use crate::core::{Term, TermId, TypeId};

const DEEPEST_GOAL: usize = 600;

/// Something to find out about a branch. Those that come first here are tried first.
#[derive(Clone, PartialEq)]
pub enum Wish {
    /// That a loop asks an argument which is known to fail.
    Asks(Atom),
    /// How a loop ends. Each argument of the call fails.
    Cases(Call),
    /// That the second call fails, since the first does and has smaller arguments.
    Larger([TermId; 2]),
    /// A name for the numeral before this one.
    Predecessor(TermId),
    /// Which way `eq` goes. Both branches of the call fail.
    Test(Call),
    /// That a loop fails by itself.
    Outright(Atom),
}

/// Whether a program fails within a branch.
#[derive(Clone)]
pub enum Value {
    /// The step assumes parts of the branch, and concludes the program.
    Shown(StepId),
    Wants(Wish),
    Lost,
}

impl Value {
    /// Keeps the better of two ways to fail, and says whether that is a proof.
    fn or(&mut self, other: Value) -> bool {
        let order = |value: &Value| match value {
            Value::Shown(_) => 0,
            Value::Wants(Wish::Asks(_)) => 1,
            Value::Wants(Wish::Cases(_)) => 2,
            Value::Wants(Wish::Larger(_)) => 3,
            Value::Wants(Wish::Predecessor(_)) => 4,
            Value::Wants(Wish::Test(_)) => 5,
            Value::Wants(Wish::Outright(_)) => 6,
            Value::Lost => 7,
        };
        if order(&other) < order(self) {
            *self = other;
        }
        matches!(self, Value::Shown(_))
    }

    fn then(self, next: impl FnOnce(StepId) -> Result<StepId, Halt>) -> Result<Value, Halt> {
        match self {
            Value::Shown(step) => next(step).map(Value::Shown),
            other => Ok(other),
        }
    }
}

/// One evaluation of a goal.
struct Scope<'b> {
    branch: &'b Branch,
    values: FxHashMap<(TermId, usize), Value>,
    unfoldings: usize,
    depth: usize,
}

impl Scope<'_> {
    fn wish(&self, wish: Wish) -> Value {
        if self.branch.tried.contains(&wish) { Value::Lost } else { Value::Wants(wish) }
    }
}

impl Tableau<'_, '_> {
    pub(super) fn evaluated(&mut self, branch: &Branch) -> Result<Value, Halt> {
        let mut scope = Scope { branch, values: FxHashMap::default(), unfoldings: 0, depth: 0 };
        self.value(&mut scope, branch.goal)
    }

    fn value(&mut self, scope: &mut Scope, program: TermId) -> Result<Value, Halt> {
        if let Some(value) = scope.values.get(&(program, scope.unfoldings)) {
            return Ok(value.clone());
        }
        if scope.depth == DEEPEST_GOAL {
            return Err(Halt::GaveUp);
        }
        scope.depth += 1;
        let value = self.new_value(scope, program)?;
        scope.depth -= 1;
        scope.values.insert((program, scope.unfoldings), value.clone());
        Ok(value)
    }

    fn new_value(&mut self, scope: &mut Scope, program: TermId) -> Result<Value, Halt> {
        let mut best = Value::Lost;
        match self.view(program)? {
            View::Unit => {}
            View::Failure => best = Value::Shown(self.outcome(program)),
            View::Becomes(next, why) => {
                let value = self.value(scope, next)?;
                best = self.expanded(value, [program, next], why)?;
            }
            View::Sum(sides) => {
                for side in sides {
                    let value = self.value(scope, side)?.then(|step| {
                        let law = self.law(side, &[program], Rule::Choice);
                        Ok(self.cut(step, side, law))
                    })?;
                    if best.or(value) {
                        break;
                    }
                }
            }
            View::Choose(stream) => {
                if scope.branch.unfoldings < MOST_UNFOLDINGS {
                    for numeral in self.positive_variables(scope.branch) {
                        best.or(scope.wish(Wish::Predecessor(numeral)));
                    }
                }
                for numeral in self.witnesses(scope.branch, program) {
                    let chosen = self.apply(stream, &[numeral]);
                    let value = self.value(scope, chosen)?.then(|step| {
                        let law = self.witness(stream, numeral)?;
                        Ok(self.cut(step, chosen, law))
                    })?;
                    if best.or(value) {
                        break;
                    }
                }
            }
            View::Call(call) if self.prover.terms.get(call.head) == Term::Eq => {
                best = self.test_value(scope, &call)?;
            }
            View::Call(call) => best = self.call_value(scope, &call)?,
            View::Lifted(call) => {
                let (value, lifted) = (self.loop_value(scope, &call)?, self.program(&call));
                best = self.expanded(value, [program, lifted], Equivalence::Conversion)?;
            }
            View::Opaque(unfolded) => best = self.opaque_value(scope, program, unfolded)?,
        }
        Ok(best)
    }

    /// The value of the first program, from that of the second.
    fn expanded(
        &mut self,
        value: Value,
        programs: [TermId; 2],
        why: Equivalence,
    ) -> Result<Value, Halt> {
        value.then(|step| {
            let equivalent = self.equivalent(programs, why, true)?;
            Ok(self.cut(step, programs[1], equivalent))
        })
    }

    /// `call` with arguments that always fail.
    fn failing(&mut self, call: &Call) -> Call {
        let mut call = call.clone();
        for at in call.positions(&self.prover.terms) {
            let ty = self.prover.terms.type_of(call.arguments[at]);
            call.arguments[at] = self.constant(self.failure, ty);
        }
        call
    }

    fn test_value(&mut self, scope: &mut Scope, call: &Call) -> Result<Value, Halt> {
        for position in call.positions(&self.prover.terms) {
            let atom = call.atom(&self.prover.terms, Some(position), None);
            if decided(&self.prover.terms, &scope.branch.atoms, &atom) == Some(true) {
                return self.asking(scope, call, &atom)?.then(|step| {
                    let (holds, stated) = (self.tested(scope.branch, &atom)?, self.stated(&atom));
                    Ok(self.cut(holds, stated, step))
                });
            }
        }
        Ok(scope.wish(Wish::Test(self.failing(call))))
    }

    /// The value of `call` if `atom` is assumed, which has the call's own numerals.
    fn asking(&mut self, scope: &mut Scope, call: &Call, atom: &Atom) -> Result<Value, Halt> {
        let program = match atom.position.map(|at| call.arguments[at]) {
            None => self.failure,
            Some(argument) if self.prover.terms.type_of(argument) == TypeId::ANSWER => argument,
            Some(stream) => self.apply(stream, &atom.numerals[atom.numerals.len() - 1..]),
        };
        self.value(scope, program)?.then(|step| {
            let (filled, around) = (self.filled(atom, program), self.around(atom, program));
            let (carried, extends) =
                (self.carried(atom, program, step), self.extends(&filled, call)?);
            let extends = self.assuming_redex(around, extends);
            Ok(self.cut(carried, around, extends))
        })
    }

    /// The value of `call`, by what the branch says about its head.
    fn call_value(&mut self, scope: &mut Scope, call: &Call) -> Result<Value, Halt> {
        let (branch, mut best) = (scope.branch, Value::Lost);
        let has_loop = branch.atoms.iter().any(|it| it.is_loop(&self.prover.terms));
        for known in branch.atoms.iter().filter(|it| it.head == call.head) {
            let terms = &mut self.prover.terms;
            let mut atom = call.atom(terms, known.position, None);
            atom.numerals.extend(known.numerals.get(atom.numerals.len()));
            let mut doubts = known.numerals.iter().zip(&atom.numerals).filter_map(|(&m, &n)| {
                let test = equation(terms, [m, n]);
                let holds = decided(terms, &branch.atoms, &test);
                (holds != Some(true)).then_some((test, holds))
            });
            let value = match doubts.next() {
                None => self
                    .asking(scope, call, &atom)?
                    .then(|step| self.renamed(branch, known, atom, step))?,
                // Tests alone cannot force two numerals to be equal unless they unify them.
                Some((test, None)) if has_loop => {
                    let test = self.filled(&test, self.failure);
                    scope.wish(Wish::Test(self.failing(&test)))
                }
                Some(_) => Value::Lost,
            };
            if best.or(value) {
                break;
            }
        }
        Ok(best)
    }

    fn loop_value(&mut self, scope: &mut Scope, call: &Call) -> Result<Value, Halt> {
        let mut best = self.call_value(scope, call)?;
        if best.or(scope.wish(Wish::Outright(call.atom(&self.prover.terms, None, None)))) {
            return Ok(best);
        }
        let (program, mut useful) = (self.program(call), Vec::new());
        for position in call.positions(&self.prover.terms) {
            let argument = call.arguments[position];
            let points = match is_stream(&self.prover.terms, self.prover.terms.type_of(argument)) {
                true => self.witnesses(scope.branch, program).into_iter().map(Some).collect(),
                false => vec![None],
            };
            for point in points {
                let exit = self.apply(argument, point.as_slice());
                match self.value(scope, exit)? {
                    Value::Shown(_) => useful.push((position, point)),
                    other => _ = best.or(other),
                }
            }
        }
        if scope.branch.atoms.iter().all(|it| it.head != call.head) {
            let cases = scope.wish(Wish::Cases(self.failing(call)));
            // Cases save a simulation for each exit, unless one numeral stands out.
            if matches!(cases, Value::Wants(_)) && !matches!(useful[..], [(_, Some(_))]) {
                useful.clear();
            }
            best.or(cases);
        }
        for (position, point) in useful {
            best.or(scope.wish(Wish::Asks(call.atom(&self.prover.terms, Some(position), point))));
        }
        Ok(best)
    }

    fn opaque_value(
        &mut self,
        scope: &mut Scope,
        program: TermId,
        unfolded: Option<TermId>,
    ) -> Result<Value, Halt> {
        if scope.branch.calls.contains(&program) {
            return Ok(Value::Shown(self.assumption(program)));
        }
        let (terms, mut best) = (&self.prover.terms, Value::Lost);
        let (head, arguments) = terms.spine(program);
        for &known in &scope.branch.calls {
            let (own, others) = terms.spine(known);
            let fits = |(&a, &b): (&TermId, &TermId)| a == b || terms.type_of(a).is_pointed();
            if own == head && others.iter().zip(&arguments).all(fits) {
                best.or(scope.wish(Wish::Larger([known, program])));
            }
        }
        if let Some(next) = unfolded.filter(|_| scope.unfoldings < MOST_UNFOLDINGS) {
            scope.unfoldings += 1;
            let value = self.value(scope, next)?;
            scope.unfoldings -= 1;
            best.or(self.expanded(value, [program, next], Equivalence::Steps(1))?);
        }
        Ok(best)
    }
}
