//! The rule `simulation`: goals that rest on each other, while a run or a rank gets shorter.

use std::collections::BTreeMap;

use super::arithmetic::{difference, follows, substituted, sum, value};
use super::load::open_type;
use super::steps::{StepCheck, applied_to_fresh};
use super::{Meter, Reason, require};
use crate::certificate::{Bound, Comparison, Form, Goal, Move, Side, Substitution};
use crate::core::{Constant, Term, TermId, Terms, Testing, TypeId};

/// What is left to show at one node of a goal's tree.
#[derive(Clone)]
struct Node<'a> {
    meter: &'a Meter,
    /// The lower and the upper program.
    programs: [TermId; 2],
    guard: Vec<Form>,
    advanced: bool,
    /// Whether the lower program comes from a cut, so that nothing bounds its height.
    is_cut: bool,
    /// The index of the next fresh variable.
    fresh: u32,
}

impl Node<'_> {
    fn with(&self, side: Side, program: TermId) -> Self {
        let mut node = self.clone();
        node.programs[side as usize] = program;
        node.advanced |= side == Side::Lower;
        node
    }

    fn assuming(&self, forms: impl IntoIterator<Item = Form>) -> Self {
        let mut node = self.clone();
        node.guard.extend(forms);
        node
    }

    /// Checks that `form ≥ 0` follows from the guard.
    fn shows(&self, form: &Form, bound: &Bound) -> Result<(), Reason> {
        let premises = bound.iter().filter_map(|it| self.guard.get(it.0 as usize));
        self.meter.spend(size(premises.chain([form])))?;
        follows(&self.guard, form, bound)
    }

    fn shows_equal(
        &self,
        m: &Form,
        n: &Form,
        (above, below): (&Bound, &Bound),
    ) -> Result<(), Reason> {
        self.shows(&difference(m, n, 0)?, above)?;
        self.shows(&difference(n, m, 0)?, below)
    }
}

fn size<'a>(forms: impl Iterator<Item = &'a Form>) -> usize {
    forms.map(|it| it.1.len()).sum()
}

fn free_bound(form: &Form) -> u32 {
    form.1.iter().map(|it| it.0.saturating_add(1)).max().unwrap_or(0)
}

impl<'a> StepCheck<'a> {
    pub fn simulation(&mut self, goals: &[Goal]) -> Result<(), Reason> {
        let testing = self.step.testing.ok_or(Reason::WrongTesting)?;
        let first = goals.first().ok_or(Reason::WrongForm)?;
        let is_side = |side: &[TermId], program, empty| {
            side == [program] || (side.is_empty() && program == empty)
        };
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.terms.ground(it));
        let is_step = is_side(&self.step.assumed, first.lower, err)
            && is_side(&self.step.concluded, first.upper, div);
        require(is_step && first.guard.is_empty(), Reason::WrongForm)?;
        for goal in goals {
            let types = [open_type(self.terms, goal.lower)?, open_type(self.terms, goal.upper)?];
            require(types == [TypeId::ANSWER; 2], Reason::WrongType)?;
            require(goal.rank.len() == first.rank.len(), Reason::WrongForm)?;
            require(goal.measure.len() == first.measure.len(), Reason::WrongForm)?;
        }
        for goal in goals {
            let programs = [goal.lower, goal.upper];
            let bounds = goal.guard.iter().chain(&goal.rank).chain(&goal.measure).map(free_bound);
            let fresh =
                bounds.chain(programs.map(|it| self.terms.free_bound(it))).fold(0, u32::max);
            let (guard, advanced) = (goal.guard.clone(), false);
            let mut pending =
                vec![Node { meter: self.meter, programs, guard, advanced, is_cut: false, fresh }];
            for next in &goal.moves {
                let node = pending.pop().ok_or(Reason::UnusedHint)?;
                require(node.fresh <= u32::MAX / 2, Reason::Overflow)?;
                self.meter.spend(16 * node.guard.len() + size(node.guard.iter()))?;
                let children = self.children(testing, node, next, goal, goals)?;
                pending.extend(children.into_iter().rev());
            }
            require(pending.is_empty(), Reason::MissingHint)?;
        }
        Ok(())
    }

    /// Checks one move, and returns what it leaves to show.
    fn children(
        &mut self,
        testing: Testing,
        mut node: Node<'a>,
        next: &Move,
        goal: &Goal,
        goals: &[Goal],
    ) -> Result<Vec<Node<'a>>, Reason> {
        let [lower, upper] = node.programs;
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.terms.ground(it));
        let zero = Form::default();
        if let Move::Split(form) | Move::Name(form, _) | Move::Divide(form, ..) = next {
            require(free_bound(form) <= node.fresh, Reason::NotFresh)?;
        }
        Ok(match *next {
            Move::Done => {
                require(lower == div || upper == err || lower == upper, Reason::Mismatch)?;
                Vec::new()
            }
            Move::Absurd(ref bound) => {
                node.shows(&Form(-1, Vec::new()), bound)?;
                Vec::new()
            }
            Move::Split(ref form) => {
                vec![node.assuming([form.clone()]), node.assuming([difference(&zero, form, 1)?])]
            }
            Move::Name(ref form, ref bound) | Move::Divide(ref form, _, ref bound) => {
                let divisor = if let Move::Divide(_, by, _) = *next { by.into() } else { 1 };
                require(divisor > 0, Reason::WrongForm)?;
                node.shows(form, bound)?;
                let rest = difference(form, &Form(0, vec![(node.fresh, divisor)]), 0)?;
                node.fresh += 1;
                vec![node.assuming([sum(divisor - 1, [(-1, &rest)])?, rest])]
            }
            Move::Reduce(side, steps) => {
                require(steps > 0, Reason::WrongForm)?;
                vec![node.with(side, self.reduct(node.programs[side as usize], steps)?)]
            }
            Move::Test(side, ref comparison) => {
                vec![node.with(side, self.tested(&node, side, comparison)?)]
            }
            Move::Every(side) | Move::Branch(side, _) | Move::Witness(side, _) => {
                let is_demonic = (side == Side::Lower) == (testing == Testing::May);
                require(is_demonic == matches!(next, Move::Every(_)), Reason::WrongTesting)?;
                let branches = self.branches(&mut node, side, next)?.into_iter();
                branches.map(|it| node.with(side, it)).collect()
            }
            Move::Match(ref bounds) => self.matched(&node, bounds)?,
            Move::Discharge(position) => {
                let (head, mut arguments) = self.terms.spine(upper);
                let argument = arguments.get_mut(position as usize).ok_or(Reason::WrongForm)?;
                let ty = self.terms.type_of(*argument);
                let always = self.terms.try_make(Term::Const(Constant::Err, ty))?;
                let applied = applied_to_fresh(self.terms, self.meter, *argument, node.fresh)?;
                *argument = always;
                let rest =
                    self.meter.form(self.terms, |terms| Ok(terms.apply(head, &arguments)))?;
                let fresh = node.fresh + self.terms.types.parameters(ty).len() as u32;
                let programs = [err, applied];
                vec![Node { programs, fresh, ..node.clone() }, node.with(Side::Upper, rest)]
            }
            Move::Lemma(step, ref pairs) => {
                let step = self.premise(step)?;
                require(step.assumed.len() <= 1 && step.concluded.len() == 1, Reason::WrongStep)?;
                require(self.at(&node, step.concluded[0], pairs)? == upper, Reason::Mismatch)?;
                let rest = step
                    .assumed
                    .iter()
                    .map(|&it| Ok(node.with(Side::Upper, self.at(&node, it, pairs)?)));
                rest.collect::<Result<_, Reason>>()?
            }
            Move::Cut(middle) => {
                require(open_type(self.terms, middle)? == TypeId::ANSWER, Reason::WrongType)?;
                require(self.terms.free_bound(middle) <= node.fresh, Reason::NotFresh)?;
                let rest = Node { is_cut: true, ..node.with(Side::Lower, middle) };
                vec![node.with(Side::Upper, middle), rest]
            }
            Move::Jump { goal: target, ref substitution, ref guard, ref descent, ref measured } => {
                let target = goals.get(target as usize).ok_or(Reason::Dangling)?;
                let programs = [
                    self.at(&node, target.lower, substitution)?,
                    self.at(&node, target.upper, substitution)?,
                ];
                require(programs == node.programs, Reason::Mismatch)?;
                let lists =
                    [&target.guard, &target.measure, &target.rank, &goal.measure, &goal.rank];
                self.meter.spend(target.rank.len() + size(lists.into_iter().flatten()))?;
                let values = numerals(self.terms, substitution)?;
                require(guard.len() == target.guard.len(), Reason::MissingHint)?;
                for (form, bound) in target.guard.iter().zip(guard) {
                    node.shows(&substituted(form, &values)?, bound)?;
                }
                if descends(&node, [&goal.measure, &target.measure], &values, measured).is_ok() {
                    return Ok(Vec::new());
                }
                require(!node.is_cut && measured.len() == goal.measure.len(), Reason::Circular)?;
                for ((from, to), bound) in goal.measure.iter().zip(&target.measure).zip(measured) {
                    node.shows(&difference(from, &substituted(to, &values)?, 0)?, bound)?;
                }
                if !node.advanced {
                    descends(&node, [&goal.rank, &target.rank], &values, descent)?;
                }
                Vec::new()
            }
        })
    }

    /// `program` after a substitution, which may bring in no variable that is still fresh.
    fn at(&mut self, node: &Node, program: TermId, pairs: &Substitution) -> Result<TermId, Reason> {
        self.check_substitution(pairs)?;
        let program = self.meter.substitute(self.terms, program, pairs)?;
        let mut brought = pairs.iter().map(|it| it.1).chain([program]);
        require(brought.all(|it| self.terms.free_bound(it) <= node.fresh), Reason::NotFresh)?;
        Ok(program)
    }

    fn tested(&self, node: &Node, side: Side, comparison: &Comparison) -> Result<TermId, Reason> {
        let (head, arguments) = self.terms.spine(node.programs[side as usize]);
        let (Term::Eq, &[m, n, same, different]) = (self.terms.get(head), &arguments[..]) else {
            return Err(Reason::WrongForm);
        };
        let (m, n) = (value(self.terms, m)?, value(self.terms, n)?);
        match comparison {
            Comparison::Equal(above, below) => {
                node.shows_equal(&m, &n, (above, below)).map(|()| same)
            }
            Comparison::Less(bound) => {
                node.shows(&difference(&n, &m, 1)?, bound).map(|()| different)
            }
            Comparison::Greater(bound) => {
                node.shows(&difference(&m, &n, 1)?, bound).map(|()| different)
            }
        }
    }

    fn branches(
        &mut self,
        node: &mut Node,
        side: Side,
        next: &Move,
    ) -> Result<Vec<TermId>, Reason> {
        let (head, arguments) = self.terms.spine(node.programs[side as usize]);
        let numeral = match (self.terms.get(head), next) {
            (Term::Const(Constant::Plus, TypeId::ANSWER), Move::Every(_)) => return Ok(arguments),
            (Term::Const(Constant::Plus, TypeId::ANSWER), &Move::Branch(_, index)) => {
                return Ok(vec![*arguments.get(index as usize).ok_or(Reason::BadSide)?]);
            }
            (Term::Choose, Move::Every(_)) => {
                node.fresh += 1;
                self.terms.make(Term::Free(node.fresh - 1, TypeId::NUMERAL))
            }
            (Term::Choose, &Move::Witness(_, numeral)) => {
                open_type(self.terms, numeral)?;
                require(self.terms.free_bound(numeral) <= node.fresh, Reason::NotFresh)?;
                numeral
            }
            _ => return Err(Reason::WrongForm),
        };
        Ok(vec![self.terms.try_make(Term::App(arguments[0], numeral))?])
    }

    fn matched(&self, node: &Node<'a>, bounds: &[(Bound, Bound)]) -> Result<Vec<Node<'a>>, Reason> {
        let [(head, lower), (other, upper)] = node.programs.map(|it| self.terms.spine(it));
        require(head == other, Reason::Mismatch)?;
        self.meter
            .spend(lower.len().saturating_mul(1 + size(node.guard.iter()) + node.guard.len()))?;
        let (mut bounds, mut children) = (bounds.iter(), Vec::new());
        for (a, b) in lower.into_iter().zip(upper) {
            match self.terms.type_of(a) {
                TypeId::NUMERAL => {
                    let (above, below) = bounds.next().ok_or(Reason::MissingHint)?;
                    node.shows_equal(
                        &value(self.terms, a)?,
                        &value(self.terms, b)?,
                        (above, below),
                    )?;
                }
                TypeId::ANSWER => children.push(node.with(Side::Lower, a).with(Side::Upper, b)),
                _ => require(a == b, Reason::Mismatch)?,
            }
        }
        Ok(children)
    }
}

/// The values that a substitution gives to variables of type `N`. The first pair for each counts.
fn numerals(terms: &Terms, pairs: &Substitution) -> Result<BTreeMap<u32, Form>, Reason> {
    let mut values = BTreeMap::new();
    for &(variable, term) in pairs.iter().rev() {
        if let Term::Free(index, TypeId::NUMERAL) = terms.get(variable) {
            values.insert(index, value(terms, term)?);
        }
    }
    Ok(values)
}

/// Checks that the second rank, at `values`, is lexicographically below the first.
fn descends(
    node: &Node,
    [from, to]: [&[Form]; 2],
    values: &BTreeMap<u32, Form>,
    bounds: &[Bound],
) -> Result<(), Reason> {
    let (positive, bounds) = bounds.split_last().ok_or(Reason::Circular)?;
    require((1..=from.len()).contains(&bounds.len()), Reason::Circular)?;
    let last = bounds.len() - 1;
    for (at, bound) in bounds.iter().enumerate() {
        let fall = difference(&from[at], &substituted(&to[at], values)?, (at == last).into())?;
        node.shows(&fall, bound)?;
    }
    node.shows(&difference(&from[last], &Form::default(), 1)?, positive)
}
