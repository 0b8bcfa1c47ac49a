//! Each term as the engine reads it, worked out once.

use std::rc::Rc;

use crate::core::{Constant, Definition, Term, TermId, Terms, TypeId};

/// The cases of the kernel's pass over a body.
#[derive(Clone)]
pub enum Shape {
    Variable(u32),
    Constant {
        converges: bool,
    },
    Choice([TermId; 2]),
    Test([TermId; 2], [TermId; 2]),
    /// A `λ`, or a head that unfolds.
    Function(Rc<Function>),
    Application(TermId, Rc<[TermId]>),
    Choose,
}

pub struct Function {
    /// What is under the leading `λ`s.
    pub body: TermId,
    /// For each leading `λ`, whether its argument may be left out of a call.
    pub ignores: Vec<bool>,
    /// A flat function is closed, takes numerals and exits (terms of type `N -> … -> o`), and only
    /// tests, chooses and leaves by an exit. The terminals of a scheme and the Booleans are flat.
    pub is_flat: bool,
}

#[derive(Default)]
pub struct Shapes {
    known: Vec<Option<Shape>>,
}

impl Shapes {
    pub fn of(&mut self, terms: &mut Terms, definitions: &[Definition], term: TermId) -> Shape {
        if let Some(Some(shape)) = self.known.get(term.index()) {
            return shape.clone();
        }
        let shape = read(terms, definitions, term);
        if self.known.len() <= term.index() {
            self.known.resize(terms.nodes().len(), None);
        }
        self.known[term.index()] = Some(shape.clone());
        shape
    }
}

fn read(terms: &mut Terms, definitions: &[Definition], term: TermId) -> Shape {
    let (head, arguments) = terms.spine(term);
    match (terms.get(head), &arguments[..]) {
        (Term::Var(index, _), []) => Shape::Variable(index),
        (Term::Choose, _) => Shape::Choose,
        (Term::Const(Constant::Err, TypeId::ANSWER), _) => Shape::Constant { converges: true },
        (Term::Const(Constant::Div, TypeId::ANSWER), _) => Shape::Constant { converges: false },
        (Term::Const(Constant::Plus, TypeId::ANSWER), &[p, q]) => Shape::Choice([p, q]),
        (Term::Eq, &[m, n, p, q]) => Shape::Test([m, n], [p, q]),
        (_, []) => Shape::Function(Rc::new(function(terms, definitions, term))),
        _ => Shape::Application(head, arguments.into()),
    }
}

/// The body of a fact about `subject`, and the types of the `λ`s above it.
pub fn body_of(
    terms: &mut Terms,
    definitions: &[Definition],
    subject: TermId,
) -> (TermId, Vec<TypeId>) {
    let mut body = terms.unfold(subject, definitions).unwrap_or(subject);
    let mut parameters = Vec::new();
    while let Term::Lam(ty, inner) = terms.get(body) {
        parameters.push(ty);
        body = inner;
    }
    (body, parameters)
}

fn function(terms: &mut Terms, definitions: &[Definition], term: TermId) -> Function {
    let (body, parameters) = body_of(terms, definitions, term);
    let mut ignores: Vec<bool> = parameters.iter().map(|ty| ty.is_pointed()).collect();
    for &(index, _) in terms.loose_variables(body) {
        if let Some(position) = parameters.len().checked_sub(index as usize + 1) {
            ignores[position] = false;
        }
    }
    let is_exit = |ty| terms.types.parameters(ty).iter().all(|it| !it.is_pointed());
    let takes_exits = || {
        let all = terms.types.parameters(terms.type_of(term));
        all.iter().any(|it| it.is_pointed()) && all.into_iter().all(is_exit)
    };
    let is_flat = terms.is_closed(term) && only_branches(terms, body) && takes_exits();
    Function { body, ignores, is_flat }
}

fn only_branches(terms: &Terms, body: TermId) -> bool {
    let mut pending = vec![body];
    while let Some(term) = pending.pop() {
        let (head, arguments) = terms.spine(term);
        match (terms.get(head), &arguments[..]) {
            (Term::Var(..) | Term::Const(Constant::Err | Constant::Div, TypeId::ANSWER), _) => {}
            (Term::Const(Constant::Plus, TypeId::ANSWER), &[p, q]) | (Term::Eq, &[_, _, p, q]) => {
                pending.extend([p, q]);
            }
            _ => return false,
        }
    }
    true
}
