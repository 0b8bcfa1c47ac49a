//! Random well-typed terms of the finite language, with their text and their core form.

use certify::core::{Constant, Term, TermId, Terms, Type, TypeId};
use fastrand::Rng;

const O: TypeId = TypeId::ANSWER;

/// A variable's number, which no other binder has, and its type.
pub type Variable = (usize, TypeId);

#[derive(Clone)]
pub struct Expr {
    pub ty: TypeId,
    pub form: Form,
    pub parts: Vec<Expr>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Variable(usize),
    Lambda(Variable),
    Let(Variable),
    Apply,
    Constant(Constant),
}

impl Expr {
    pub fn new(ty: TypeId, form: Form, parts: impl Into<Vec<Expr>>) -> Expr {
        let parts = parts.into();
        Expr { ty, form, parts }
    }

    pub fn constant(ty: TypeId, constant: Constant, parts: impl Into<Vec<Expr>>) -> Expr {
        Expr::new(ty, Form::Constant(constant), parts)
    }

    pub fn variable((number, ty): Variable) -> Expr {
        Expr::new(ty, Form::Variable(number), [])
    }

    /// The term in the core language, where `free` are a claim's binders.
    pub fn lower(&self, terms: &mut Terms, free: &[Variable], bound: &mut Vec<usize>) -> TermId {
        if let Form::Lambda((number, ty)) | Form::Let((number, ty)) = self.form {
            let (body, value) = self.parts.split_last().unwrap();
            let value = value.iter().map(|it| it.lower(terms, free, bound));
            let value: Vec<_> = value.collect();
            bound.push(number);
            let body = body.lower(terms, free, bound);
            bound.pop();
            let function = terms.make(Term::Lam(ty, body));
            return terms.apply(function, &value);
        }
        let parts = self.parts.iter().map(|it| it.lower(terms, free, bound));
        let parts: Vec<_> = parts.collect();
        let head = match self.form {
            Form::Variable(number) => match bound.iter().rev().position(|&it| it == number) {
                Some(index) => Term::Var(index as u32, self.ty),
                None => {
                    let index = free.iter().position(|it| it.0 == number).unwrap();
                    Term::Free(index as u32, self.ty)
                }
            },
            Form::Constant(constant) => Term::Const(constant, self.ty),
            _ => return terms.apply(parts[0], &parts[1..]),
        };
        let head = terms.make(head);
        terms.apply(head, &parts)
    }

    /// The term as `.lnd` text. It leaves out the types of variables, for inference to find.
    pub fn text(&self) -> String {
        let part = |index: usize| self.parts[index].text();
        let tight = |index: usize| match &self.parts[index] {
            atom if atom.parts.is_empty() => atom.text(),
            compound => format!("({})", compound.text()),
        };
        let applied = |index: usize| match self.parts[index].form {
            Form::Apply => part(index),
            _ => tight(index),
        };
        match self.form {
            Form::Variable(number) => name(number),
            Form::Lambda((number, _)) => match (self.parts[0].form, part(0)) {
                (Form::Lambda(_), inner) => format!("fun {}{}", name(number), &inner[3..]),
                (_, body) => format!("fun {} => {body}", name(number)),
            },
            Form::Let((number, _)) => format!("let {} := {} in {}", name(number), part(0), part(1)),
            Form::Apply => format!("{} {}", applied(0), tight(1)),
            Form::Constant(Constant::Err) => "err".to_owned(),
            Form::Constant(Constant::Div) => "div".to_owned(),
            Form::Constant(Constant::Fix) => format!("fix {}", tight(0)),
            Form::Constant(Constant::Plus) => format!("{} + {}", applied(0), applied(1)),
            Form::Constant(Constant::If) => {
                format!("if {} then {} else {}", part(0), part(1), part(2))
            }
        }
    }
}

pub fn name(number: usize) -> String {
    format!("{}{}", char::from(b'a' + (number % 26) as u8), number / 26)
}

pub struct Generator {
    pub rng: Rng,
    pub terms: Terms,
    /// The variables that a term may use.
    pub scope: Vec<Variable>,
    /// The types that `let` and `fix` may bind, which are small enough to enumerate.
    small: Vec<TypeId>,
    variables: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut terms = Terms::default();
        let mut small = vec![O, TypeId::UNARY, TypeId::BOOL];
        small.extend([TypeId::UNARY, TypeId::BOOL].map(|from| terms.types.arrow(from, O)));
        Generator { rng: Rng::with_seed(seed), terms, scope: Vec::new(), small, variables: 0 }
    }

    pub fn fresh(&mut self, ty: TypeId) -> Variable {
        self.variables += 1;
        (self.variables, ty)
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn small_type(&mut self) -> TypeId {
        self.small[self.rng.usize(..self.small.len())]
    }

    fn apply(&self, function: Expr, argument: Expr) -> Expr {
        let Type::Arrow(_, to) = self.terms.types.get(function.ty) else {
            unreachable!("only functions are applied");
        };
        Expr::new(to, Form::Apply, [function, argument])
    }

    fn lambda(&mut self, from: TypeId, body: impl FnOnce(&mut Self, Variable) -> Expr) -> Expr {
        let variable = self.fresh(from);
        self.scope.push(variable);
        let body = body(self, variable);
        self.scope.pop();
        let ty = self.terms.types.arrow(from, body.ty);
        Expr::new(ty, Form::Lambda(variable), [body])
    }

    fn binding(&mut self, value: Expr, body: impl FnOnce(&mut Self, Variable) -> Expr) -> Expr {
        let mut function = self.lambda(value.ty, body);
        let (Form::Lambda(variable), Some(body)) = (function.form, function.parts.pop()) else {
            unreachable!("`lambda` makes a function");
        };
        Expr::new(body.ty, Form::Let(variable), [value, body])
    }

    /// A term of type `ty` with about `size` leaves.
    pub fn term(&mut self, ty: TypeId, size: usize) -> Expr {
        let share = self.rng.usize(1..size.max(2));
        let rest = size.saturating_sub(share);
        match (self.terms.types.get(ty), self.rng.usize(..100)) {
            (Type::Arrow(from, to), roll) if roll < 70 || !self.small.contains(&ty) => {
                self.lambda(from, |it, _| it.term(to, size))
            }
            _ if size <= 1 => self.call(ty, 0),
            (_, 0..12 | 70..76) => {
                let sides = [self.term(ty, share), self.term(ty, rest)];
                Expr::constant(ty, Constant::Plus, sides)
            }
            (_, 12..18 | 76..82) => {
                let parts = [TypeId::BOOL, ty, ty].map(|part| self.term(part, size / 3));
                Expr::constant(ty, Constant::If, parts)
            }
            (_, 18..23 | 82..84) => {
                let bound = self.small_type();
                let value = self.term(bound, share);
                self.binding(value, |it, _| it.term(ty, rest))
            }
            (_, 23..29 | 84..88) => {
                let at = if ty == O { self.small_type() } else { ty };
                let step = self.lambda(at, |it, _| it.term(at, share.max(rest)));
                self.saturate(Expr::constant(at, Constant::Fix, [step]), ty, share.min(rest))
            }
            _ => self.call(ty, size),
        }
    }

    /// How many arguments turn a `function` into a `result`.
    fn distance(&self, function: TypeId, result: TypeId) -> Option<usize> {
        match self.terms.types.get(function) {
            _ if function == result => Some(0),
            Type::Arrow(_, to) => Some(1 + self.distance(to, result)?),
            _ => None,
        }
    }

    /// A variable with its arguments. Constants are rare, since they make a whole term constant.
    fn call(&mut self, ty: TypeId, size: usize) -> Expr {
        let fits =
            |head: &Variable| self.distance(head.1, ty).is_some_and(|it| (it > 0) == (size > 1));
        let heads: Vec<_> = self.scope.iter().copied().filter(fits).collect();
        if !heads.is_empty() && (size > 1 || self.rng.usize(..5) > 0) {
            let head = Expr::variable(self.pick(&heads));
            return self.saturate(head, ty, size);
        }
        match self.terms.types.get(ty) {
            Type::Arrow(from, to) => self.lambda(from, |it, _| it.term(to, size)),
            _ if size > 1 => self.term(ty, size - 1),
            _ => Expr::constant(ty, self.pick(&[Constant::Err, Constant::Div]), []),
        }
    }

    fn saturate(&mut self, mut function: Expr, result: TypeId, size: usize) -> Expr {
        let count = self.distance(function.ty, result).unwrap();
        for &parameter in &self.terms.types.parameters(function.ty)[..count] {
            let argument = self.term(parameter, size.saturating_sub(1) / count);
            function = self.apply(function, argument);
        }
        function
    }

    /// Replaces one part of `expr` by what `change` makes of it.
    pub fn mutate(&mut self, expr: &mut Expr, change: fn(&mut Self, Expr) -> Expr) {
        let is_step = expr.form == Form::Constant(Constant::Fix);
        if expr.parts.is_empty() || (self.small.contains(&expr.ty) && self.rng.usize(..4) == 0) {
            if self.small.contains(&expr.ty) {
                *expr = change(self, expr.clone());
            }
            return;
        }
        let (expr, outer) = (if is_step { &mut expr.parts[0] } else { expr }, self.scope.len());
        let index = self.rng.usize(..expr.parts.len());
        if let (Form::Lambda(variable), 0) | (Form::Let(variable), 1) = (expr.form, index) {
            self.scope.push(variable);
        }
        self.mutate(&mut expr.parts[index], change);
        self.scope.truncate(outer);
    }

    /// An unrelated term of the same type.
    pub fn replace(&mut self, expr: Expr) -> Expr {
        self.term(expr.ty, 3)
    }

    /// A term with more runs.
    pub fn widen(&mut self, expr: Expr) -> Expr {
        let other = self.term(expr.ty, 3);
        Expr::constant(expr.ty, Constant::Plus, [expr, other])
    }

    /// A term that is equivalent under both kinds of testing.
    pub fn rewrite(&mut self, expr: Expr) -> Expr {
        let (ty, parts) = (expr.ty, expr.parts.clone());
        match (expr.form, self.terms.types.get(ty), self.rng.usize(..4)) {
            (Form::Constant(Constant::Plus), _, _) => {
                Expr::new(ty, expr.form, parts.into_iter().rev().collect::<Vec<_>>())
            }
            (Form::Constant(Constant::Fix), _, _) => self.apply(parts[0].clone(), expr),
            (_, Type::Arrow(from, _), 0 | 1) => {
                self.lambda(from, |it, variable| it.apply(expr, Expr::variable(variable)))
            }
            (_, _, 2) => {
                let step = self.lambda(ty, |_, _| expr);
                Expr::constant(ty, Constant::Fix, [step])
            }
            _ => self.binding(expr, |_, variable| {
                Expr::constant(ty, Constant::Plus, [variable; 2].map(Expr::variable))
            }),
        }
    }
}
