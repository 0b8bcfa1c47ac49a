//! Substitution, unfolding and head reduction.

use rustc_hash::FxHashMap;

use super::{Constant, Definition, Term, TermId, Terms, TypeId};

impl Terms {
    /// Rebuilds `term` bottom up. `replace` sees each subterm with the number of binders above it,
    /// and stops the descent by returning what stands in its place.
    pub fn rewrite(
        &mut self,
        term: TermId,
        mut replace: impl FnMut(&mut Terms, TermId, u32) -> Option<TermId>,
    ) -> TermId {
        self.rewrite_under(term, 0, &mut replace, &mut FxHashMap::default())
    }

    fn rewrite_under(
        &mut self,
        term: TermId,
        binders: u32,
        replace: &mut impl FnMut(&mut Terms, TermId, u32) -> Option<TermId>,
        done: &mut FxHashMap<(TermId, u32), TermId>,
    ) -> TermId {
        if let Some(result) = replace(self, term, binders) {
            return result;
        }
        if let Some(&result) = done.get(&(term, binders)) {
            return result;
        }
        let node = self.get(term);
        let mut part = |part, binders| self.rewrite_under(part, binders, replace, done);
        let node = match node {
            Term::App(function, argument) => {
                Term::App(part(function, binders), part(argument, binders))
            }
            Term::Lam(ty, body) => Term::Lam(ty, part(body, binders + 1)),
            Term::Suc(before) => Term::Suc(part(before, binders)),
            _ => return term,
        };
        let result = self.make(node);
        done.insert((term, binders), result);
        result
    }

    /// Replaces free variables at once. No replacement may have a loose bound variable.
    pub fn substitute(&mut self, term: TermId, pairs: &[(TermId, TermId)]) -> TermId {
        // A search of a long list at each variable would be quadratic.
        let long = (pairs.len() > 16).then(|| FxHashMap::from_iter(pairs.iter().rev().copied()));
        self.rewrite(term, |terms, part, _| match (terms.get(part), &long) {
            (Term::Free(..), Some(values)) => values.get(&part).copied(),
            (Term::Free(..), None) => pairs.iter().find(|pair| pair.0 == part).map(|pair| pair.1),
            _ => (terms.free_bound(part) == 0).then_some(part),
        })
    }

    /// Gives the leading `λ`s of `function` their arguments, and applies the result to the rest.
    /// Neither `function` nor an argument may have a loose bound variable.
    pub fn beta(&mut self, function: TermId, arguments: &[TermId]) -> TermId {
        let (mut body, mut taken) = (function, 0);
        while let (Term::Lam(_, inner), true) = (self.get(body), taken < arguments.len()) {
            (body, taken) = (inner, taken + 1);
        }
        let body = self.rewrite(body, |terms, part, binders| match terms.get(part) {
            _ if terms.loose_bound(part) <= binders => Some(part),
            Term::Var(index, _) => Some(arguments[taken - 1 - (index - binders) as usize]),
            _ => None,
        });
        self.apply(body, &arguments[taken..])
    }

    /// What a definition or constant stands for.
    pub fn unfold(&mut self, head: TermId, definitions: &[Definition]) -> Option<TermId> {
        let node = self.get(head);
        match node {
            Term::Def(index, _) => return Some(definitions[index as usize].body),
            Term::Const(..) | Term::Eq => {}
            _ => return None,
        }
        let mut parameters = self.types.parameters(self.type_of(head));
        if let Term::Const(Constant::Fix, _) = node {
            parameters.truncate(1);
        }
        let indexed = parameters.iter().zip((0..parameters.len() as u32).rev());
        let variables: Vec<_> =
            indexed.map(|(&ty, index)| self.make(Term::Var(index, ty))).collect();
        let body = match (node, &variables[..]) {
            (Term::Const(Constant::Fix, _), &[step]) => {
                let again = self.apply(head, &[step]);
                self.apply(step, &[again])
            }
            (Term::Const(Constant::Plus, _), &[left, right, ref rest @ ..]) => {
                let sides = [self.apply(left, rest), self.apply(right, rest)];
                let plus = self.ground(Constant::Plus);
                self.apply(plus, &sides)
            }
            (Term::Const(Constant::If, _), &[test, yes, no, ref rest @ ..]) => {
                let branches = [self.apply(yes, rest), self.apply(no, rest)];
                self.apply(test, &branches)
            }
            (Term::Const(constant, _), _) => self.ground(constant),
            _ => self.apply(head, &variables),
        };
        Some(self.lambdas(&parameters, body))
    }

    /// `fix (λd. body)`, if `head` is a definition `d`.
    pub fn as_fixed_point(&mut self, head: TermId, definitions: &[Definition]) -> Option<TermId> {
        let Term::Def(index, ty) = self.get(head) else {
            return None;
        };
        let body = self.rewrite(definitions[index as usize].body, |terms, part, binders| {
            (part == head).then(|| terms.make(Term::Var(binders, ty)))
        });
        let [fix, step] =
            [Term::Const(Constant::Fix, ty), Term::Lam(ty, body)].map(|it| self.make(it));
        Some(self.apply(fix, &[step]))
    }

    /// `λx. p (i₁ x) … (iₙ x)` and `λx. x`, where `by` is `i₁ … iₙ p`.
    pub fn retraction_equation(&mut self, source: TypeId, by: &[TermId]) -> [TermId; 2] {
        let (&projection, injections) = by.split_last().expect("there is a projection");
        let x = self.make(Term::Var(0, source));
        let parts: Vec<_> = injections.iter().map(|&it| self.apply(it, &[x])).collect();
        [self.apply(projection, &parts), x].map(|body| self.make(Term::Lam(source, body)))
    }

    /// That equation for any terms: the injections are the free variables below `count`, and the projection is the next.
    pub fn general_equation(&mut self, source: TypeId, target: TypeId, count: u32) -> [TermId; 2] {
        let by = self.unknown_maps(source, target, count);
        self.retraction_equation(source, &by)
    }

    /// The first free variables, as `count` injections and then a projection.
    pub(crate) fn unknown_maps(
        &mut self,
        source: TypeId,
        target: TypeId,
        count: u32,
    ) -> Vec<TermId> {
        let mut types = vec![self.types.arrow(source, target); count as usize];
        types.push(self.types.function(&vec![target; count as usize], source));
        (0..).zip(types).map(|(index, ty)| self.make(Term::Free(index, ty))).collect()
    }

    /// The value of a closed term of type `N`, unless it is past `u64::MAX`.
    pub fn numeral_value(&self, term: TermId) -> Option<u64> {
        match self.strip_successors(term) {
            (Term::Num(value), count) => value.checked_add(count),
            _ => None,
        }
    }

    /// One step of head reduction on a program.
    pub fn head_step(&mut self, program: TermId, definitions: &[Definition]) -> Option<TermId> {
        let (head, arguments) = self.spine(program);
        let function = match (self.get(head), &arguments[..]) {
            (Term::Eq, &[left, right, same, different]) => {
                let equal = self.numeral_value(left)? == self.numeral_value(right)?;
                return Some(if equal { same } else { different });
            }
            (Term::Const(Constant::Err | Constant::Div | Constant::Plus, TypeId::ANSWER), _) => {
                return None;
            }
            (Term::Lam(..), _) => head,
            _ => self.unfold(head, definitions)?,
        };
        Some(self.beta(function, &arguments))
    }
}
