//! The grammar of terms.

use super::ast::{Binder, Expr, ExprId, ExprKind};
use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser};
use crate::core::Constant;
use crate::source::{Span, limits};

impl Parser<'_> {
    pub fn term(&mut self) -> Parsed<ExprId> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let mut sum = parser.application()?;
            while parser.eat("+") {
                let right = parser.application()?;
                sum = parser.add(ExprKind::Choice(sum, right), start)?;
            }
            Ok(sum)
        })
    }

    fn application(&mut self) -> Parsed<ExprId> {
        let start = self.peek().span;
        let mut function = if self.eat("suc") {
            let missing = || start.error("`suc` needs a numeral after it");
            let before = self.operand()?.ok_or_else(missing)?;
            self.add(ExprKind::Suc(before), start)?
        } else {
            self.operand()?.ok_or_else(|| self.unexpected("a term"))?
        };
        while let Some(argument) = self.operand()? {
            function = self.add(ExprKind::Apply(function, argument), start)?;
        }
        Ok(function)
    }

    /// An atom, or a form that reaches as far right as it can.
    fn operand(&mut self) -> Parsed<Option<ExprId>> {
        let Token { kind, span } = self.peek();
        let leaf = match kind {
            Kind::Fixed("(") => return self.bracketed().map(Some),
            Kind::Fixed("fun") => return self.function().map(Some),
            Kind::Fixed("let") => return self.binding().map(Some),
            Kind::Fixed("if") => return self.conditional().map(Some),
            Kind::Fixed("suc") => {
                let error = span.error("`suc` is not a function, so it cannot be an argument");
                return Err(error.help("put brackets around a successor: `(suc n)`"));
            }
            Kind::Fixed("err") => ExprKind::Constant(Constant::Err),
            Kind::Fixed("div") => ExprKind::Constant(Constant::Div),
            Kind::Fixed("fix") => ExprKind::Constant(Constant::Fix),
            Kind::Fixed("choose") => ExprKind::Choose,
            Kind::Fixed("eq") => ExprKind::Eq,
            Kind::Numeral(value) => ExprKind::Numeral(value),
            Kind::Name => match self.level_of(self.text(span)) {
                Some(level) => ExprKind::Local(level),
                None => ExprKind::Global(self.text(span).to_owned()),
            },
            _ => return Ok(None),
        };
        self.advance();
        self.add(leaf, span).map(Some)
    }

    fn bracketed(&mut self) -> Parsed<ExprId> {
        let opening = self.advance();
        let inner = self.term()?;
        let ty = self.eat(":").then(|| self.ty()).transpose()?;
        self.close(opening)?;
        match ty {
            Some(ty) => self.add(ExprKind::Typed(inner, ty), opening),
            None => Ok(inner),
        }
    }

    fn function(&mut self) -> Parsed<ExprId> {
        let start = self.advance();
        let binders = self.binders()?;
        if binders.is_empty() {
            self.name()?;
        }
        self.expect("=>")?;
        let body = self.term()?;
        let function = self.abstract_over(binders, body)?;
        self.tree.expressions[function].span.start = start.start;
        Ok(function)
    }

    fn binding(&mut self) -> Parsed<ExprId> {
        let start = self.advance();
        let name = self.name()?;
        let value = self.right_hand_side()?;
        self.expect("in")?;
        self.bind(&name);
        let body = self.term()?;
        self.unbind_to(self.bound_count() - 1);
        self.add(ExprKind::Let(name, value, body), start)
    }

    fn conditional(&mut self) -> Parsed<ExprId> {
        let start = self.advance();
        let test = self.term()?;
        self.expect("then")?;
        let yes = self.term()?;
        self.expect("else")?;
        let no = self.term()?;
        self.add(ExprKind::If(test, yes, no), start)
    }

    /// `binders [: T] := t`, as one term.
    pub fn right_hand_side(&mut self) -> Parsed<ExprId> {
        let binders = self.binders()?;
        let ty = self.eat(":").then(|| self.ty()).transpose()?;
        self.expect(":=")?;
        let start = self.peek().span;
        let mut body = self.term()?;
        if let Some(ty) = ty {
            body = self.add(ExprKind::Typed(body, ty), start)?;
        }
        self.abstract_over(binders, body)
    }

    /// Parses `x (y z : T) …` and brings the names into scope.
    pub fn binders(&mut self) -> Parsed<Vec<Binder>> {
        let mut binders = Vec::new();
        loop {
            let Token { kind, span } = self.peek();
            if kind == Kind::Name {
                let name = self.name()?;
                binders.push(Binder { name, ty: None });
            } else if self.eat("(") {
                let mut names = vec![self.name()?];
                while self.peek().kind == Kind::Name {
                    names.push(self.name()?);
                }
                self.expect(":")?;
                let ty = Some(self.ty()?);
                self.close(span)?;
                binders.extend(names.into_iter().map(|name| Binder { name, ty }));
            } else {
                binders.iter().for_each(|binder| self.bind(&binder.name));
                return Ok(binders);
            }
        }
    }

    fn abstract_over(&mut self, binders: Vec<Binder>, body: ExprId) -> Parsed<ExprId> {
        self.unbind_to(self.bound_count() - binders.len());
        binders.into_iter().try_rfold(body, |body, binder| {
            let start = binder.name.span;
            self.add(ExprKind::Lambda(binder, body), start)
        })
    }

    fn add(&mut self, kind: ExprKind, start: Span) -> Parsed<ExprId> {
        let depth = |part: ExprId| self.tree.expressions[part].depth;
        let depth = 1 + match kind {
            ExprKind::Suc(part) | ExprKind::Lambda(_, part) | ExprKind::Typed(part, _) => {
                depth(part)
            }
            ExprKind::Apply(left, right)
            | ExprKind::Choice(left, right)
            | ExprKind::Let(_, left, right) => depth(left).max(depth(right)),
            ExprKind::If(test, yes, no) => depth(test).max(depth(yes)).max(depth(no)),
            _ => 0,
        };
        if depth > limits::NESTING {
            return Err(limits::too_deep(start));
        }
        let span = self.since(start);
        self.tree.expressions.push(Expr { kind, span, depth });
        Ok(self.tree.expressions.len() - 1)
    }
}
