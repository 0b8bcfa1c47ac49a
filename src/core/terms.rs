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
}

#[derive(Clone, Copy, Debug)]
struct Summary {
    ty: TypeId,
    loose_bound: u32,
    free_bound: u32,
    depth: u32,
}

/// A table of distinct terms, with their types.
///
/// Applications are checked as they are formed. That a variable has its binder's type is not:
/// the kernel checks it for the terms of a certificate.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    /// The types that the terms mention.
    pub types: Types,
    nodes: Vec<Term>,
    summaries: Vec<Summary>,
    ids: FxHashMap<Term, TermId>,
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

    /// The type of `term`.
    pub fn type_of(&self, term: TermId) -> TypeId {
        self.summaries[term.index()].ty
    }

    /// How many binders `term` needs around it.
    pub fn loose_bound(&self, term: TermId) -> u32 {
        self.summaries[term.index()].loose_bound
    }

    /// The least index above those of all free variables in `term`.
    pub fn free_bound(&self, term: TermId) -> u32 {
        self.summaries[term.index()].free_bound
    }

    /// The length of the longest path from `term` to a leaf.
    pub fn depth(&self, term: TermId) -> u32 {
        self.summaries[term.index()].depth
    }

    /// Interns `node`, if its parts fit together.
    pub fn try_make(&mut self, node: Term) -> Result<TermId, IllTyped> {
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
        let known = |ty| Some(ty).filter(|&ty| self.types.contains(ty));
        let known = |ty| known(ty).ok_or(IllTyped::Dangling);
        let pointed = |ty: TypeId| ty.is_pointed().then_some(ty).ok_or(IllTyped::NotPointed);
        let above = |index: u32| index.checked_add(1).ok_or(IllTyped::Dangling);
        let part = |term: TermId| self.summaries.get(term.index()).ok_or(IllTyped::Dangling);
        let (mut loose_bound, mut free_bound, mut depth) = (0, 0, 0);
        let mut include = |part: Summary, binders: u32| {
            loose_bound = part.loose_bound.saturating_sub(binders).max(loose_bound);
            free_bound = part.free_bound.max(free_bound);
            depth = (part.depth + 1).max(depth);
            part.ty
        };
        let ty = match node {
            Term::Var(index, ty) => {
                loose_bound = above(index)?;
                known(ty)?
            }
            Term::Free(index, ty) => {
                free_bound = above(index)?;
                known(ty)?
            }
            Term::Def(_, ty) => known(ty)?,
            Term::Lam(parameter, body) => {
                let (from, to) = (known(parameter)?, pointed(include(*part(body)?, 1))?);
                self.types.arrow(from, to)
            }
            Term::App(function, argument) => {
                let given = include(*part(argument)?, 0);
                match self.types.get(include(*part(function)?, 0)) {
                    Type::Arrow(from, to) if from == given => to,
                    _ => return Err(IllTyped::Argument),
                }
            }
            Term::Const(constant, at) => {
                let at = pointed(known(at)?)?;
                self.constant_type(constant, at)
            }
            Term::Num(_) => TypeId::NUMERAL,
            Term::Suc(before) if include(*part(before)?, 0) == TypeId::NUMERAL => TypeId::NUMERAL,
            Term::Suc(_) => return Err(IllTyped::Argument),
            Term::Eq => self.types.function(&[TypeId::NUMERAL; 2], TypeId::BOOL),
            Term::Choose => {
                let branches = self.types.arrow(TypeId::NUMERAL, TypeId::ANSWER);
                self.types.arrow(branches, TypeId::ANSWER)
            }
        };
        Ok(Summary {
            ty,
            loose_bound,
            free_bound,
            depth,
        })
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
        parameters
            .map(|(ty, index)| self.make(Term::Free(index, ty)))
            .collect()
    }
}
