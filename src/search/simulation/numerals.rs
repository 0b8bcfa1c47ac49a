//! The moves about numerals: cases, tests and new variables.

use super::attempt::{Attempt, Failure};
use super::execute::Node;
use super::showing::Showing;
use crate::certificate::{Bound, Comparison, Form, Move, Side};
use crate::core::{Term, TermId, TypeId};
use crate::forms::{add, constant, difference, opposite, value, variable};

/// A variable plus at most this is written with `suc`.
const MOST_SUCCESSORS: i64 = 8;

impl Attempt<'_, '_> {
    pub fn value(&self, numeral: TermId) -> Result<Form, Failure> {
        value(&self.prover.terms, numeral).ok_or(Failure::Exhausted)
    }

    /// Bounds for all of `forms`, after the moves that they need.
    pub fn show<const N: usize>(
        &mut self,
        node: &mut Node,
        forms: [Form; N],
    ) -> Option<[Bound; N]> {
        let mut showing = Showing::new(&node.guard);
        let bounds = forms.iter().map(|it| showing.bound(it)).collect::<Option<Vec<_>>>()?;
        let Showing { moves, forms, .. } = showing;
        moves.into_iter().for_each(|it| self.play(it));
        forms.into_iter().for_each(|it| node.guard.assume(it));
        bounds.try_into().ok()
    }

    /// Bounds that show two numerals to be equal.
    pub fn equal(&mut self, node: &mut Node, a: TermId, b: TermId) -> Option<(Bound, Bound)> {
        let (a, b) = (self.value(a).ok()?, self.value(b).ok()?);
        self.show(node, [difference(&a, &b, 0), difference(&b, &a, 0)]).map(Into::into)
    }

    /// The two cases of `form`, in the kernel's order.
    pub fn split(&mut self, node: Node, form: Form) -> [Node; 2] {
        let mut cases = [node.clone(), node];
        cases[0].guard.assume(form.clone());
        cases[1].guard.assume(opposite(&form));
        self.play(Move::Split(form));
        cases
    }

    pub fn test(&mut self, mut node: Node, side: Side) -> Result<(), Failure> {
        let (_, arguments) = self.prover.terms.spine(node.programs[side as usize]);
        let (m, n) = (self.value(arguments[0])?, self.value(arguments[1])?);
        let gap = difference(&m, &n, 0);
        if gap.1.len() == 1 {
            let near = [gap.0 - 1, gap.0, gap.0 + 1];
            self.thresholds.extend(near.iter().flat_map(|&it| [it, -it]));
        }
        self.spend(8 * node.guard.cost())?;
        let (comparison, branch) = if let Some([bound]) = self.show(&mut node, [opposite(&gap)]) {
            (Comparison::Less(bound), arguments[3])
        } else if let Some([bound]) = self.show(&mut node, [difference(&m, &n, 1)]) {
            (Comparison::Greater(bound), arguments[3])
        } else if let Some((above, below)) = self.equal(&mut node, arguments[0], arguments[1]) {
            (Comparison::Equal(above, below), arguments[2])
        } else {
            let open = if node.guard.implies(&gap) { difference(&n, &m, 0) } else { gap };
            return self.split(node, open).into_iter().try_for_each(|it| self.execute(it));
        };
        self.play(Move::Test(side, comparison));
        self.execute(node.with(side, branch))
    }

    /// Takes the next fresh variable, as a numeral.
    pub fn fresh_numeral(&mut self, node: &mut Node) -> TermId {
        let index = node.guard.variables();
        node.guard.extend_to(index + 1);
        self.prover.terms.make(Term::Free(index, TypeId::NUMERAL))
    }

    /// A numeral for `form` over `divisor`, rounded down. The guard shows the form to be natural.
    pub fn quotient(
        &mut self,
        node: &mut Node,
        form: &Form,
        divisor: u32,
    ) -> Result<TermId, Failure> {
        let (terms, by) = (&mut self.prover.terms, i64::from(divisor));
        match *form {
            Form(value @ 0.., ref rest) if rest.is_empty() => {
                return Ok(terms.make(Term::Num((value / by) as u64)));
            }
            Form(more @ 0..=MOST_SUCCESSORS, ref rest)
                if by == 1 && matches!(rest[..], [(_, 1)]) =>
            {
                let start = terms.make(Term::Free(rest[0].0, TypeId::NUMERAL));
                return Ok(terms.raised(start, more as u64));
            }
            _ => {}
        }
        if let Some(known) = node.quotients.iter().find(|it| it.0 == *form && it.1 == divisor) {
            return Ok(known.2);
        }
        let [bound] = self.show(node, [form.clone()]).ok_or(Failure::Exhausted)?;
        self.play(match divisor {
            1 => Move::Name(form.clone(), bound),
            _ => Move::Divide(form.clone(), divisor, bound),
        });
        let rest = add(form.clone(), -by, &variable(node.guard.variables()));
        let numeral = self.fresh_numeral(node);
        node.guard.assume(difference(&constant(by), &rest, 1));
        node.guard.assume(rest);
        node.quotients.push((form.clone(), divisor, numeral));
        Ok(numeral)
    }
}
