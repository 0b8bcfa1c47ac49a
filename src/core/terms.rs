//! Terms with de Bruijn indices, interned so that α-equal terms have equal indices.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Type, TypeId, Types};

super::index_type! {
    /// A term in a [`Terms`] table.
    TermId
}

/// A constant that exists at every pointed type `P`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Constant {
    /// `err : P`.
    Err,
    /// `div : P`.
    Div,
    /// Binary choice, of type `P -> P -> P`.
    Plus,
    /// The conditional, of type `bool -> P -> P -> P`.
    If,
    /// `fix : (P -> P) -> P`.
    Fix,
}

/// The outermost layer of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Term {
    /// A bound variable: how many binders lie between it and its own, and its type.
    Var(u32, TypeId),
    /// A free variable, which stands for any closed term of its type.
    Free(u32, TypeId),
    /// A definition, by its place in the program, and its type.
    Def(u32, TypeId),
    /// A function: the type of its parameter, and its body.
    Lam(TypeId, TermId),
    /// An application.
    App(TermId, TermId),
    /// A constant, and the type `P` that it is taken at.
    Const(Constant, TypeId),
    /// A numeral.
    Num(u64),
    /// The successor of a numeral.
    Suc(TermId),
    /// `eq : N -> N -> bool`.
    Eq,
    /// `choose : (N -> o) -> o`.
    Choose,
}

/// Why a term cannot be formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IllTyped {
    /// An index is not in the table yet.
    #[error("it refers to a type or term that does not come before it")]
    Dangling,
    /// `N` stands where a pointed type must.
    #[error("it has `N` where a pointed type is needed")]
    NotPointed,
    /// An argument does not fit.
    #[error("it applies a term to an argument of the wrong type")]
    Argument,
    /// A bound variable has two types.
    #[error("it uses a variable at a type that is not its own")]
    Variable,
}

/// A bound variable whose binder is outside the term: its de Bruijn index and type.
pub type Loose = (u32, TypeId);

/// A slice of [`Terms::loose`].
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    end: usize,
}

#[derive(Clone, Copy, Debug)]
struct Summary {
    ty: TypeId,
    loose: Span,
    free_bound: u32,
    depth: u32,
    /// What is under the `suc`s of a numeral.
    base: TermId,
}

/// A table of distinct terms. Only well-typed terms can enter it.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    /// The types that the terms mention.
    pub types: Types,
    nodes: Vec<Term>,
    summaries: Vec<Summary>,
    loose: Vec<Loose>,
    ids: FxHashMap<Term, TermId>,
    requests: usize,
    listed: usize,
}

impl Terms {
    /// Every term, each after its parts.
    pub fn nodes(&self) -> &[Term] {
        &self.nodes
    }

    /// The outermost layer of `term`.
    pub fn get(&self, term: TermId) -> Term {
        self.nodes[term.index()]
    }

    /// Whether the table has this index.
    pub fn contains(&self, term: TermId) -> bool {
        term.index() < self.nodes.len()
    }

    /// Marks the terms so far as those that a certificate lists, and so may refer to.
    pub(crate) fn seal(&mut self) {
        self.listed = self.nodes.len();
    }

    pub(crate) fn is_listed(&self, term: TermId) -> bool {
        term.index() < self.listed
    }

    /// The type of `term`.
    pub fn type_of(&self, term: TermId) -> TypeId {
        self.summaries[term.index()].ty
    }

    /// The variables of `term` that are bound outside it, by increasing index.
    pub fn loose_variables(&self, term: TermId) -> &[Loose] {
        let Span { start, end } = self.summaries[term.index()].loose;
        &self.loose[start..end]
    }

    /// How many binders `term` needs around it.
    pub fn loose_bound(&self, term: TermId) -> u32 {
        let outermost = self.loose_variables(term).last();
        outermost.map_or(0, |&(index, _)| index + 1)
    }

    /// Whether `term` has neither loose nor free variables.
    pub fn is_closed(&self, term: TermId) -> bool {
        self.loose_bound(term) == 0 && self.free_bound(term) == 0
    }

    /// How often a node has been asked for, whether it was new or not.
    pub fn requests(&self) -> usize {
        self.requests
    }

    /// The table's memory, roughly in words.
    pub fn weight(&self) -> usize {
        8 * self.nodes.len() + self.loose.len()
    }

    /// The least index above those of all free variables in `term`.
    pub fn free_bound(&self, term: TermId) -> u32 {
        self.summaries[term.index()].free_bound
    }

    /// The length of the longest path from `term` to a leaf.
    pub fn depth(&self, term: TermId) -> u32 {
        self.summaries[term.index()].depth
    }

    /// Splits a term of type `N` into what is under its `suc`s, and their number.
    pub fn strip_successors(&self, term: TermId) -> (Term, u64) {
        let base = self.summaries[term.index()].base;
        (self.get(base), (self.depth(term) - self.depth(base)).into())
    }

    /// Interns `node`, if its parts fit together.
    pub fn try_make(&mut self, node: Term) -> Result<TermId, IllTyped> {
        self.requests += 1;
        if let Some(&known) = self.ids.get(&node) {
            return Ok(known);
        }
        let summary = self.summarise(node)?;
        let id = TermId::at(self.nodes.len());
        self.nodes.push(node);
        self.summaries.push(summary);
        self.ids.insert(node, id);
        Ok(id)
    }

    /// Interns a `node` that is known to be well typed.
    pub fn make(&mut self, node: Term) -> TermId {
        self.try_make(node).expect("the term is well typed")
    }

    fn summarise(&mut self, node: Term) -> Result<Summary, IllTyped> {
        let known = |ty| match self.types.contains(ty) {
            true => Ok(ty),
            false => Err(IllTyped::Dangling),
        };
        let pointed = |ty: TypeId| ty.is_pointed().then_some(ty).ok_or(IllTyped::NotPointed);
        let above = |index: u32| index.checked_add(1).ok_or(IllTyped::Dangling);
        let part = |term: TermId| self.summaries.get(term.index()).ok_or(IllTyped::Dangling);
        let base = TermId::at(self.nodes.len());
        let leaf = |ty| Summary { ty, loose: Span::default(), free_bound: 0, depth: 0, base };
        Ok(match node {
            Term::Var(index, ty) => {
                let (ty, _) = (known(ty)?, above(index)?);
                self.loose.push((index, ty));
                Summary { loose: self.span_from(self.loose.len() - 1), ..leaf(ty) }
            }
            Term::Free(index, ty) => Summary { free_bound: above(index)?, ..leaf(known(ty)?) },
            Term::Def(_, ty) => leaf(known(ty)?),
            Term::Lam(parameter, body) => {
                let (parameter, body) = (known(parameter)?, *part(body)?);
                Summary {
                    ty: self.types.arrow(parameter, pointed(body.ty)?),
                    loose: self.bind(parameter, body.loose)?,
                    free_bound: body.free_bound,
                    depth: body.depth + 1,
                    base,
                }
            }
            Term::App(function, argument) => {
                let (function, argument) = (*part(function)?, *part(argument)?);
                Summary {
                    ty: match self.types.get(function.ty) {
                        Type::Arrow(from, to) if from == argument.ty => to,
                        _ => return Err(IllTyped::Argument),
                    },
                    loose: self.unite(function.loose, argument.loose)?,
                    free_bound: function.free_bound.max(argument.free_bound),
                    depth: function.depth.max(argument.depth) + 1,
                    base,
                }
            }
            Term::Const(constant, at) => {
                let at = pointed(known(at)?)?;
                leaf(self.constant_type(constant, at))
            }
            Term::Num(_) => leaf(TypeId::NUMERAL),
            Term::Suc(before) => match *part(before)? {
                before if before.ty.is_pointed() => return Err(IllTyped::Argument),
                before => Summary { depth: before.depth + 1, ..before },
            },
            Term::Eq => leaf(self.types.function(&[TypeId::NUMERAL; 2], TypeId::BOOL)),
            Term::Choose => {
                let branches = self.types.arrow(TypeId::NUMERAL, TypeId::ANSWER);
                leaf(self.types.arrow(branches, TypeId::ANSWER))
            }
        })
    }

    fn span_from(&self, start: usize) -> Span {
        let end = self.loose.len();
        Span { start, end }
    }

    /// The loose variables that remain when a `λ` binds the innermost.
    fn bind(&mut self, parameter: TypeId, body: Span) -> Result<Span, IllTyped> {
        let start = self.loose.len();
        for at in body.start..body.end {
            match self.loose[at] {
                (0, ty) if ty == parameter => {}
                (0, _) => return Err(IllTyped::Variable),
                (index, ty) => self.loose.push((index - 1, ty)),
            }
        }
        Ok(self.span_from(start))
    }

    /// Merges two sorted lists of loose variables, and reuses one that holds the other.
    fn unite(&mut self, left: Span, right: Span) -> Result<Span, IllTyped> {
        let start = self.loose.len();
        let (mut i, mut j) = (left.start, right.start);
        while i < left.end && j < right.end {
            let (a, b) = (self.loose[i], self.loose[j]);
            if a.0 == b.0 && a.1 != b.1 {
                return Err(IllTyped::Variable);
            }
            self.loose.push(a.min(b));
            i += usize::from(a.0 <= b.0);
            j += usize::from(b.0 <= a.0);
        }
        let count = self.loose.len() - start + (left.end - i) + (right.end - j);
        if let Some(whole) = [left, right].iter().find(|it| it.end - it.start == count) {
            self.loose.truncate(start);
            return Ok(*whole);
        }
        self.loose.extend_from_within(i..left.end);
        self.loose.extend_from_within(j..right.end);
        Ok(self.span_from(start))
    }

    fn constant_type(&mut self, constant: Constant, at: TypeId) -> TypeId {
        match constant {
            Constant::Err | Constant::Div => at,
            Constant::Plus => self.types.function(&[at, at], at),
            Constant::If => self.types.function(&[TypeId::BOOL, at, at], at),
            Constant::Fix => {
                let step = self.types.arrow(at, at);
                self.types.arrow(step, at)
            }
        }
    }

    /// The constant taken at the type `o`.
    pub fn ground(&mut self, constant: Constant) -> TermId {
        self.make(Term::Const(constant, TypeId::ANSWER))
    }

    /// `head arguments…`.
    pub fn apply(&mut self, head: TermId, arguments: &[TermId]) -> TermId {
        let each = arguments.iter();
        each.fold(head, |function, &next| self.make(Term::App(function, next)))
    }

    /// `body` under one `λ` for each of `parameters`, outermost first.
    pub fn lambdas(&mut self, parameters: &[TypeId], body: TermId) -> TermId {
        let from_last = parameters.iter().rev();
        from_last.fold(body, |body, &ty| self.make(Term::Lam(ty, body)))
    }

    /// The head of `term` and the arguments that it is applied to.
    pub fn spine(&self, mut term: TermId) -> (TermId, Vec<TermId>) {
        let mut arguments = Vec::new();
        while let Term::App(function, argument) = self.get(term) {
            arguments.push(argument);
            term = function;
        }
        arguments.reverse();
        (term, arguments)
    }

    /// One free variable for each argument that `ty` takes, with indices from `first`.
    pub fn fresh_arguments(&mut self, ty: TypeId, first: u32) -> Vec<TermId> {
        let parameters = self.types.parameters(ty).into_iter().zip(first..);
        parameters.map(|(ty, index)| self.make(Term::Free(index, ty))).collect()
    }
}
