//! Type inference for terms.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Binder, ExprId, ExprKind, Tree, TypeExprId};
use super::resolve::Names;
use crate::core::{Constant, TypeId, Types};
use crate::source::{Diagnostic, Span, limits};
use crate::unify::{Clash, Shape, Ty, Unifier};

pub type Inferred<T> = Result<T, Diagnostic>;

/// The result of inference. Its open types are the parameters of polymorphic definitions.
pub struct Typing {
    pub unifier: Unifier,
    pub expressions: Vec<Ty>,
    pub definitions: Vec<Ty>,
    /// The types of each claim's binders.
    pub binders: Vec<Vec<Ty>>,
    /// The expressions of type `N` that stand for the `nat` that returns them.
    pub returned: FxHashSet<ExprId>,
}

pub struct Inference<'a> {
    pub tree: &'a Tree,
    pub names: &'a Names,
    pub types: &'a Types,
    pub typing: Typing,
    /// Whether each definition's type is final, so that a use takes a copy of it.
    pub generalised: Vec<bool>,
    /// The types of the variables in scope, outermost first.
    pub locals: Vec<Ty>,
    /// The numerals of this item whose expected type is pointed, and not yet known to be `nat`.
    pub undecided: Vec<(ExprId, Ty)>,
}

impl Inference<'_> {
    pub fn unifier(&mut self) -> &mut Unifier {
        &mut self.typing.unifier
    }

    pub fn simple(&mut self, ty: TypeId) -> Ty {
        self.typing.unifier.import(self.types, ty)
    }

    pub fn written(&mut self, ty: TypeExprId) -> Ty {
        self.simple(self.names.types[ty])
    }

    pub fn binder(&mut self, binder: &Binder) -> Ty {
        match binder.ty {
            Some(ty) => self.written(ty),
            None => self.unifier().open(),
        }
    }

    pub fn infer(&mut self, expression: ExprId) -> Inferred<Ty> {
        let ty = match self.tree.expressions[expression].kind {
            ExprKind::Local(level) => self.locals[level],
            ExprKind::Global(_) => self.global(expression)?,
            ExprKind::Constant(Constant::Fix) => {
                let at = self.unifier().open_pointed();
                let step = self.unifier().arrow(at, at);
                self.unifier().arrow(step, at)
            }
            ExprKind::Constant(_) => self.unifier().open_pointed(),
            ExprKind::Choose => {
                let branches = self.unifier().arrow(Ty::NUMERAL, Ty::ANSWER);
                self.unifier().arrow(branches, Ty::ANSWER)
            }
            ExprKind::Eq => {
                let boolean = self.simple(TypeId::BOOL);
                self.unifier().function(&[Ty::NUMERAL; 2], boolean)
            }
            ExprKind::Bind => {
                let (nat, result) = (self.nat(), self.unifier().open_pointed());
                let rest = self.unifier().arrow(Ty::NUMERAL, result);
                self.unifier().function(&[nat, rest], result)
            }
            ExprKind::Numeral(_) => Ty::NUMERAL,
            ExprKind::Suc(before) => self.check(before, Ty::NUMERAL).map(|()| Ty::NUMERAL)?,
            ExprKind::Apply(function, argument) => {
                let ty = self.infer(function)?;
                let Some((parameter, result)) = self.unifier().split(ty) else {
                    return Err(self.not_a_function(function, argument));
                };
                self.check(argument, parameter).map(|()| result)?
            }
            ExprKind::Typed(inner, ty) => {
                let ty = self.written(ty);
                self.check(inner, ty).map(|()| ty)?
            }
            ExprKind::Lambda(..) | ExprKind::Choice(..) | ExprKind::If(..) | ExprKind::Let(..) => {
                let ty = self.unifier().open_pointed();
                self.check(expression, ty).map(|()| ty)?
            }
        };
        self.typing.expressions[expression] = ty;
        Ok(ty)
    }

    /// Pushes the `expected` type inwards, so that an error points at the smallest part at fault.
    pub fn check(&mut self, expression: ExprId, expected: Ty) -> Inferred<()> {
        let span = self.tree.span(expression);
        match self.tree.expressions[expression].kind {
            ExprKind::Lambda(ref binder, body) => {
                let Some((parameter, result)) = self.unifier().split(expected) else {
                    let [expected] = self.unifier().describe([expected]);
                    let label = format!("expected `{expected}`, found a function");
                    return Err(span.error("mismatched types").label(label));
                };
                if let Some(ty) = binder.ty {
                    let written = self.written(ty);
                    self.unify(written, parameter, binder.name.span)?;
                }
                self.check_under(parameter, body, result)?;
            }
            ExprKind::Choice(left, right) => {
                self.require_pointed(expected, span, "a choice")?;
                self.check(left, expected)?;
                self.check(right, expected)?;
            }
            ExprKind::If(test, yes, no) => {
                self.require_pointed(expected, span, "an `if`")?;
                let boolean = self.simple(TypeId::BOOL);
                self.check(test, boolean)?;
                self.check(yes, expected)?;
                self.check(no, expected)?;
            }
            ExprKind::Let(_, value, body) => {
                self.require_pointed(expected, span, "a `let`")?;
                let ty = self.infer(value)?;
                self.check_under(ty, body, expected)?;
            }
            _ => {
                let found = self.infer(expression)?;
                if self.must_be_returned(found, expected) {
                    return self.return_numeral(expression, expected);
                }
                self.unify(found, expected, span)?;
            }
        }
        self.typing.expressions[expression] = expected;
        Ok(())
    }

    fn check_under(&mut self, local: Ty, body: ExprId, expected: Ty) -> Inferred<()> {
        self.locals.push(local);
        let checked = self.check(body, expected);
        self.locals.pop();
        checked
    }

    fn global(&mut self, expression: ExprId) -> Inferred<Ty> {
        let Some(&definition) = self.names.definitions.get(&expression) else {
            // The error of name resolution at the same place is shown instead.
            return Err(self.tree.span(expression).error("this name is unknown"));
        };
        let ty = self.typing.definitions[definition];
        if !self.generalised[definition] {
            return Ok(ty);
        }
        if self.unifier().size() > limits::EXPANSION + 8 * self.tree.expressions.len() {
            return Err(limits::too_large(self.tree.span(expression)));
        }
        if self.unifier().is_exhausted() {
            return Err(limits::too_costly(self.tree.span(expression)));
        }
        Ok(self.unifier().instantiate(ty, &mut FxHashMap::default()))
    }

    pub fn require_pointed(&mut self, ty: Ty, span: Span, what: &str) -> Inferred<()> {
        let pointed = self.unifier().require_pointed(ty);
        pointed.map_err(|_| span.error(format!("{what} cannot have type `N`")))
    }

    fn unify(&mut self, found: Ty, expected: Ty, span: Span) -> Inferred<()> {
        let Err(clash) = self.unifier().unify(found, expected) else {
            return Ok(());
        };
        let wants_value = self.unifier().find(expected).1 == Shape::Numeral;
        let error = self.mismatch(found, expected, span);
        Err(match clash {
            Clash::Different if wants_value && self.unifier().is_nat(found) => {
                error.help("a `nat` has to be run for its value: `bind m (fun n => …)`, from `import bind`")
            }
            Clash::Different => error,
            Clash::TooCostly => limits::too_costly(span),
            Clash::Cyclic => error.help("a simple type cannot contain itself"),
            Clash::NotPointed => error.help(
                "the open type must be pointed: a function, `err`, `div`, `+` or `if` never yields `N`",
            ),
        })
    }

    pub fn mismatch(&mut self, found: Ty, expected: Ty, span: Span) -> Diagnostic {
        let [expected, found] = self.unifier().describe([expected, found]);
        span.error("mismatched types").label(format!("expected `{expected}`, found `{found}`"))
    }

    fn not_a_function(&mut self, function: ExprId, argument: ExprId) -> Diagnostic {
        let ty = self.typing.expressions[function];
        let [ty] = self.unifier().describe([ty]);
        let error = self.tree.span(argument).error("one argument too many");
        let label = format!("this has type `{ty}`, which is not a function");
        error.related(self.tree.span(function), label)
    }
}
