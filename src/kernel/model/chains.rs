//! The obligations of an event's grounds: chains of questions, and calls.

use super::cells::Obligations;
use crate::certificate::{Call, Grounds, Question, Range, Round, Turn};
use crate::core::{Answer, CellArgument, Constant, Statement, Term, TermId, TypeId};
use crate::kernel::{Reason, require};

const N: TypeId = TypeId::NUMERAL;

impl Obligations<'_> {
    /// The states of a cell of `function`, which must be total.
    pub fn cell(&mut self, function: TermId, cell: &[CellArgument]) -> Result<Vec<TermId>, Reason> {
        let types = self.parameters(self.terms.type_of(function))?;
        require(types.len() == cell.len(), Reason::WrongType)?;
        let state = |(&entry, ty): (&CellArgument, TypeId)| {
            require(entry.is_some() || ty.is_pointed(), Reason::WrongType)?;
            let term = entry.unwrap_or_else(|| self.constant(false, ty));
            require(self.terms.type_of(term) == ty, Reason::WrongType)?;
            if term != self.constant_for(false, term) {
                self.total(true, term)?;
            }
            Ok(term)
        };
        cell.iter().zip(types).map(state).collect()
    }

    pub fn empty(&mut self, cell: &[TermId]) -> Vec<TermId> {
        cell.iter().map(|&it| self.constant_for(false, it)).collect()
    }

    fn below(&mut self, lower: &[TermId], upper: &[TermId]) -> Result<(), Reason> {
        for (&a, &b) in lower.iter().zip(upper).filter(|(a, b)| a != b) {
            let ty = self.terms.type_of(a);
            if ty == N {
                let outcomes = [true, false].map(|it| self.constant(it, TypeId::ANSWER));
                let eq = self.terms.make(Term::Eq);
                self.oblige(true, eq, &[a, b, outcomes[0], outcomes[1]])?;
            } else if a != self.constant(false, ty) {
                require(self.is_flat(ty)?, Reason::NotFlat)?;
                let variables = self.terms.fresh_arguments(ty, self.fresh);
                let [a, b] = [a, b].map(|it| self.terms.apply(it, &variables));
                let pair = [self.admit(a)?, self.admit(b)?];
                self.list.push(pair);
            }
        }
        Ok(())
    }

    /// The place in `cell` that `question` asks, and its numerals, with `I` for the one that runs within a guard.
    pub(super) fn question(&mut self, cell: &[TermId], question: &Question) -> Asked {
        let place = (question.argument as usize).wrapping_sub(1);
        let ty = self.terms.type_of(*cell.get(place).ok_or(Reason::WrongType)?);
        let count = self.parameters(ty)?.iter().filter(|&&it| it == N).count();
        require(ty.is_pointed() && count == question.numerals.len(), Reason::WrongType)?;
        let running = count - question.numerals.iter().flatten().count();
        require(running == usize::from(self.guard.is_some()), Reason::WrongForm)?;
        let index = self.index();
        let numeral = |it: &Option<_>| it.map_or(Ok(index), |it| self.given(it, N)).map(Some);
        Ok((place, question.numerals.iter().map(numeral).collect::<Result<_, _>>()?))
    }

    /// Obliges `function` to fail, or to survive, at `cell + (place, numerals, •)`.
    pub(super) fn at_point(
        &mut self,
        fails: bool,
        (function, cell): (TermId, &[TermId]),
        (place, numerals): &(usize, Pattern),
    ) -> Result<(), Reason> {
        let (mut point, fail) = (cell.to_vec(), self.constant_for(true, cell[*place]));
        point[*place] = self.patch(numerals, None, [fail, cell[*place]])?;
        self.oblige(fails, function, &point)
    }

    /// Obliges `state⟨numerals, fail⟩`, or `state⟨numerals, unit⟩`, to fail or to survive.
    fn at_cell(&mut self, fails: bool, state: TermId, numerals: &Pattern, fill: bool) -> Done {
        let types = self.parameters(self.terms.type_of(state))?;
        let mut numerals = numerals.iter().flatten();
        let argument = |ty| match ty {
            N => numerals.next().copied().ok_or(Reason::WrongType),
            _ => Ok(self.constant(fill, ty)),
        };
        let arguments = types.into_iter().map(argument).collect::<Result<Vec<_>, _>>()?;
        self.oblige(fails, state, &arguments)
    }

    /// Sets the guard of the obligations that follow.
    pub(super) fn confine(&mut self, range: Option<Range>) -> Done {
        self.guard = range;
        let mut ends = range.iter().flat_map(|it| [Some(it.from), it.to]).flatten();
        ends.try_for_each(|it| self.given(it, N).map(drop))
    }

    /// The last cell of a chain of `function` towards `target`.
    pub fn chain(&mut self, function: TermId, target: &[TermId], rounds: &[Round]) -> States {
        let mut cell = self.empty(target);
        for Round { questions, range } in rounds {
            require(!questions.is_empty(), Reason::WrongForm)?;
            self.confine(*range)?;
            let asked = questions.iter().map(|it| self.question(target, it));
            let asked = asked.collect::<Result<Vec<_>, _>>()?;
            let so_far = range.map(|it| Range { to: Some(self.index()), ..it });
            let mut now = cell.clone();
            for (question, &(at, _)) in questions.iter().zip(&asked) {
                require(self.is_flat(self.terms.type_of(target[at]))?, Reason::NotFlat)?;
                cell[at] = self.patch(&question.numerals, *range, [target[at], cell[at]])?;
                if range.is_some() {
                    now[at] = self.patch(&question.numerals, so_far, [target[at], now[at]])?;
                }
            }
            for question @ (at, numerals) in &asked {
                self.at_point(true, (function, &now), question)?;
                self.at_cell(true, target[*at], numerals, true)?;
                self.at_cell(false, target[*at], numerals, false)?;
                self.at_cell(false, now[*at], numerals, true)?;
                now[*at] = self.patch(numerals, None, [target[*at], now[*at]])?;
            }
        }
        self.confine(None).map(|()| cell)
    }

    /// What `function` applies the argument of `call` to.
    pub fn call(&mut self, function: TermId, target: &[TermId], call: &Call) -> States {
        let mut cell = self.chain(function, target, &call.chain)?;
        let callee = cell.get_mut((call.argument as usize).wrapping_sub(1));
        let callee = callee.ok_or(Reason::WrongType)?;
        let ty = self.terms.type_of(*callee);
        require(ty.is_pointed() && !self.is_flat(ty)?, Reason::WrongType)?;
        let variable = self.terms.make(Term::Free(self.fresh, ty));
        *callee = variable;
        let mut program = self.terms.apply(function, &cell);
        for &turn in &call.path {
            let (head, parts) = self.terms.spine(program);
            self.meter.spend(parts.len())?;
            program = match (turn, self.terms.get(head), &parts[..]) {
                (Turn::Left, Term::Const(Constant::Plus, _), &[side, _])
                | (Turn::Right, Term::Const(Constant::Plus, _), &[_, side]) => side,
                (Turn::Pick(it), Term::Choose, &[rest]) => {
                    self.terms.make(Term::App(rest, self.given(it, N)?))
                }
                (Turn::Reduce(steps), ..) => (0..steps).try_fold(program, |program, _| {
                    let next = self.terms.head_step(program, self.definitions);
                    self.admit(next.ok_or(Reason::Stuck)?)
                })?,
                _ => return Err(Reason::WrongForm),
            };
        }
        let (head, operands) = self.terms.spine(program);
        require(head == variable, Reason::DoNotMeet)?;
        let is_scoped = operands.iter().all(|&it| self.terms.free_bound(it) <= self.fresh);
        require(is_scoped, Reason::NotFresh).map(|()| operands)
    }

    /// Whether the event of `statement` is there, if the obligations hold.
    pub fn event(&mut self, statement: &Statement, grounds: &Grounds) -> Result<bool, Reason> {
        let &Statement::Event { term, ref cell, ref answer } = statement else {
            return Err(Reason::WrongForm);
        };
        let mut cell = self.cell(term, cell)?;
        let asks = match answer {
            Answer::Asks(position, asked) => {
                let place = *position as usize - 1;
                Some((place, self.cell(cell[place], asked)?))
            }
            Answer::Fails => None,
        };
        match (grounds, &asks) {
            (Grounds::Point, _) => self.ending(term, &cell, &asks)?,
            (Grounds::Proof { calls, chain, last }, _) => {
                self.proof((term, cell), &asks, calls, chain, last)?
            }
            (Grounds::Survival(None), None) => self.oblige(false, term, &cell)?,
            (&Grounds::Survival(Some(more)), Some((place, asked))) => {
                let ty = self.terms.type_of(cell[*place]);
                self.oblige(true, self.given(more, ty)?, asked)?;
                let plus = self.terms.make(Term::Const(Constant::Plus, ty));
                cell[*place] = self.terms.apply(plus, &[cell[*place], more]);
                self.oblige(false, term, &cell)?
            }
            (Grounds::Unasked(question), Some((place, asked))) => {
                let question = self.question(asked, question)?;
                require(self.is_flat(self.terms.type_of(asked[question.0]))?, Reason::NotFlat)?;
                self.at_cell(true, asked[question.0], &question.1, true)?;
                self.at_point(false, (cell[*place], asked), &question)?
            }
            _ => return Err(Reason::WrongForm),
        }
        Ok(matches!(grounds, Grounds::Point | Grounds::Proof { .. }))
    }

    fn ending(&mut self, function: TermId, cell: &[TermId], asks: &Asks) -> Done {
        let Some((place, asked)) = asks else { return self.oblige(true, function, cell) };
        let empty = self.empty(asked);
        self.below(asked, &empty)?;
        let numerals = asked.iter().filter(|&&it| self.terms.type_of(it) == N);
        self.at_point(true, (function, cell), &(*place, numerals.copied().map(Some).collect()))
    }

    fn proof(
        &mut self,
        (mut function, mut target): (TermId, Vec<TermId>),
        asks: &Asks,
        calls: &[Call],
        chain: &[Round],
        last: &Option<Question>,
    ) -> Done {
        let rounds = calls.iter().flat_map(|it| &it.chain).chain(chain);
        let endless = rounds.filter(|it| it.range.is_some_and(|range| range.to.is_none()));
        require(endless.count() <= 1, Reason::WrongForm)?;
        for call in calls {
            require(self.call(function, &target, call)? == call.operands, Reason::DoNotMeet)?;
            (function, target) = (target[call.argument as usize - 1], call.operands.clone());
        }
        match (asks, calls, last) {
            (Some((place, asked)), [call], None) if call.argument as usize == place + 1 => {
                self.below(asked, &target)?;
                let cell = self.chain(function, asked, chain)?;
                self.below(asked, &cell)
            }
            (None, _, Some(last)) if calls.len() % 2 == 1 => {
                let cell = self.chain(function, &target, chain)?;
                let question = self.question(&target, last)?;
                self.at_point(true, (function, &cell), &question)?;
                self.at_cell(true, target[question.0], &question.1, false)
            }
            (None, _, None) | (_, [], None) if calls.len().is_multiple_of(2) => {
                let cell = self.chain(function, &target, chain)?;
                self.ending(function, &cell, asks)
            }
            _ => Err(Reason::WrongForm),
        }
    }
}

type Pattern = Vec<Option<TermId>>;
/// The place of the argument that an event asks, and the states of the cell, unless it fails.
type Asks = Option<(usize, Vec<TermId>)>;
type Asked = Result<(usize, Pattern), Reason>;
type States = Result<Vec<TermId>, Reason>;
pub type Done = Result<(), Reason>;
