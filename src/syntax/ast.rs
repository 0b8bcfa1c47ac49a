//! The syntax of a file and its imports. Expressions sit in flat tables, so dropping them does not recurse.

use std::ops::Range;

use super::hints::WrittenHint;
use super::structures::{Expression, StateClaim};
use crate::core::{Constant, Mode, Power, Relation};
use crate::source::Span;

/// The file that was asked for, among the sources.
pub const MAIN: u32 = 0;
/// The prelude, among the sources.
pub const PRELUDE: u32 = 1;

/// An index into [`Tree::expressions`].
pub type ExprId = usize;
/// An index into [`Tree::types`].
pub type TypeExprId = usize;

#[derive(Default)]
pub struct Tree {
    pub expressions: Vec<Expr>,
    pub types: Vec<(TypeExpr, Span)>,
    pub abbreviations: Vec<(Name, TypeExprId)>,
    pub definitions: Vec<Definition>,
    pub tables: Vec<Table>,
    pub structures: Vec<(Name, Expression)>,
    /// The claims of the main file.
    pub claims: Vec<Claim>,
    /// The queries of the main file.
    pub shows: Vec<Show>,
    /// Each file after those that it imports, which are listed with the place of the import.
    pub files: Vec<(u32, Vec<(u32, Span)>)>,
}

impl Tree {
    pub fn span(&self, expression: ExprId) -> Span {
        self.expressions[expression].span
    }
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

pub enum TypeExpr {
    Answer,
    Numeral,
    Named(String),
    Arrow(TypeExprId, TypeExprId),
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub depth: u32,
}

pub enum ExprKind {
    /// A bound variable, by the number of binders outside its own.
    Local(usize),
    Global(String),
    Constant(Constant),
    Choose,
    Eq,
    /// The library's `bind`.
    Bind,
    Numeral(u64),
    Suc(ExprId),
    Lambda(Binder, ExprId),
    Apply(ExprId, ExprId),
    Typed(ExprId, TypeExprId),
    Choice(ExprId, ExprId),
    If(ExprId, ExprId, ExprId),
    Let(Name, ExprId, ExprId),
}

#[derive(Clone)]
pub struct Binder {
    pub name: Name,
    pub ty: Option<TypeExprId>,
}

pub struct Definition {
    pub name: Name,
    pub body: ExprId,
    /// Every expression in the item.
    pub extent: Range<ExprId>,
}

pub struct Table {
    pub name: Name,
    pub ty: TypeExprId,
    pub rows: Vec<Row>,
    pub extent: Range<ExprId>,
}

pub struct Row {
    pub patterns: Slots,
    pub result: ExprId,
}

/// The patterns of a row or the arguments of a cell, with `None` for `_`.
pub struct Slots {
    pub entries: Vec<Option<ExprId>>,
    pub span: Span,
}

pub struct Claim {
    pub name: Name,
    pub binders: Vec<Binder>,
    pub negated: bool,
    pub mode: Mode,
    pub statement: Statement,
    pub hints: Vec<WrittenHint>,
    pub extent: Range<ExprId>,
}

pub enum Statement {
    Converge(ExprId),
    Compare(ExprId, Relation, ExprId),
    Stable(Name),
    Retract { source: TypeExprId, target: TypeExprId, power: Power, by: Vec<ExprId> },
    Event { term: ExprId, cell: Slots, asks: Option<Question> },
    State(StateClaim),
}

/// `asks position cell`.
pub struct Question {
    pub position: u32,
    pub span: Span,
    pub cell: Slots,
}

pub struct Show {
    pub name: Name,
    pub query: Query,
    pub extent: Range<ExprId>,
}

pub enum Query {
    Domain(TypeExprId),
    Denotation(Mode, ExprId),
    Algorithm(Mode, ExprId),
    Abstraction(Mode, ExprId),
    Term(Mode, Name),
}
