//! The derivations that the hints of checked facts spell out, as a graph that can be run.
//!
//! This follows the kernel's pass in `docs/rules.md`, and checks nothing again.

use crate::certificate::{Certificate, Contract, ContractId, Fact, Outcome};
use crate::core::{Constant, Term, TermId, Terms, Testing, TypeId};

/// A terminal at which the automaton fails, and its state unless it fails in every one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Failure {
    pub terminal: u32,
    pub state: Option<u64>,
}

/// A move from a terminal to its child with this position, counted from 1, in this state.
#[derive(Clone, Copy, Debug)]
pub struct Descent {
    pub terminal: u32,
    pub child: u32,
    pub state: u64,
}

/// All that a part of a derivation could add to the path.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Effect {
    pub descends: bool,
    /// The least and the greatest of its failures.
    failures: Option<(Failure, Failure)>,
}

impl Effect {
    pub fn join(self, other: Effect) -> Effect {
        let failures = match (self.failures, other.failures) {
            (Some(a), Some(b)) => Some((a.0.min(b.0), a.1.max(b.1))),
            (a, b) => a.or(b),
        };
        let descends = self.descends || other.descends;
        Effect { descends, failures }
    }

    pub fn only_failure(self) -> Option<Failure> {
        let (least, greatest) = self.failures?;
        (least == greatest).then_some(least)
    }
}

/// Why a subterm meets one goal.
#[derive(Clone, Copy)]
pub struct Node {
    pub head: Head,
    /// A range of [`Derivations::arguments`].
    pub arguments: (usize, usize),
}

#[derive(Clone, Copy)]
pub enum Head {
    Variable(u32, ContractId),
    Fact(usize),
    Fails,
}

/// Why an argument meets each call that is asked of it.
#[derive(Clone, Copy)]
pub struct Argument {
    pub term: TermId,
    /// A range of [`Derivations::calls`], which is empty if the argument is not needed.
    pub calls: (usize, usize),
    pub effect: Effect,
}

#[derive(Clone, Copy)]
pub struct Derivation {
    /// The leading `λ`s of the subject.
    pub parameters: usize,
    pub body: Node,
    pub effect: Effect,
    /// What a fact about a terminal does.
    pub action: Option<Result<Descent, Failure>>,
    /// Whether the subject is a definition, and so uses no variable from around it.
    pub is_closed: bool,
}

pub struct Derivations<'a> {
    terms: &'a Terms,
    certificate: &'a Certificate,
    /// `None` for a fact that no run of a scheme has.
    pub facts: Vec<Option<Derivation>>,
    pub arguments: Vec<Argument>,
    pub calls: Vec<(ContractId, Node)>,
    hints: std::slice::Iter<'a, u32>,
    /// The needs of the present fact's leading `λ`s.
    parameters: &'a [ContractId],
}

impl<'a> Derivations<'a> {
    pub fn new(terms: &'a Terms, certificate: &'a Certificate, first_terminal: u32) -> Self {
        let mut derivations = Derivations {
            terms,
            certificate,
            facts: Vec::with_capacity(certificate.facts.len()),
            arguments: Vec::new(),
            calls: Vec::new(),
            hints: [].iter(),
            parameters: &[],
        };
        for fact in &certificate.facts {
            let is_run = (fact.testing, fact.outcome) == (Testing::May, Outcome::Converges);
            let derivation = is_run.then(|| derivations.fact(fact, first_terminal));
            derivations.facts.push(derivation.flatten());
        }
        derivations
    }

    /// The needs of a call, or the calls of a need.
    fn parts(&self, contract: ContractId) -> &'a [ContractId] {
        match &self.certificate.contracts[contract.index()] {
            Contract::Call(parts) | Contract::All(parts) => parts,
            Contract::Numeral(_) => &[],
        }
    }

    fn fact(&mut self, fact: &'a Fact, first_terminal: u32) -> Option<Derivation> {
        let definition = match self.terms.get(fact.subject) {
            Term::Def(index, _) => Some(index),
            _ => None,
        };
        let body_of = |index: u32| self.certificate.definitions[index as usize].body;
        let (mut body, mut parameters) = (definition.map_or(fact.subject, body_of), 0);
        while let Term::Lam(_, inner) = self.terms.get(body) {
            (body, parameters) = (inner, parameters + 1);
        }
        let (bound, goal) = self.parts(fact.call).split_at(parameters);
        (self.parameters, self.hints) = (bound, fact.hints.iter());
        let (body, action) = match definition.filter(|&index| index >= first_terminal) {
            Some(terminal) => {
                let taken = self.branch(body)?;
                (taken, Some(self.action(terminal, taken)?))
            }
            None => (body, None),
        };
        let (body, effect) = self.body(body, goal)?;
        let effect = action.map_or(effect, |action| Effect {
            descends: action.is_ok(),
            failures: action.err().map(|failure| (failure, failure)),
        });
        Some(Derivation {
            parameters,
            body,
            effect,
            action,
            is_closed: definition.is_some(),
        })
    }

    fn numeral(&self, term: Term) -> Option<u64> {
        let need = match term {
            Term::Num(value) => return Some(value),
            Term::Var(index, _) => self.parameters.iter().rev().nth(index as usize)?,
            _ => return None,
        };
        match self.certificate.contracts[need.index()] {
            Contract::Numeral(value) => Some(value),
            _ => None,
        }
    }

    /// Follows the tests and choices of a terminal's body to `err` or to a child in a state.
    fn branch(&mut self, term: TermId) -> Option<TermId> {
        let (head, arguments) = self.terms.spine(term);
        let next = match (self.terms.get(head), &arguments[..]) {
            (Term::Eq, &[left, right, same, different]) => {
                let [left, right] = [left, right].map(|it| self.numeral(self.terms.get(it)));
                if left? == right? { same } else { different }
            }
            (Term::Const(Constant::Plus, _), sides) => *sides.get(*self.hints.next()? as usize)?,
            _ => return Some(term),
        };
        self.branch(next)
    }

    fn action(&self, terminal: u32, branch: TermId) -> Option<Result<Descent, Failure>> {
        let Term::App(child, state) = self.terms.get(branch) else {
            let state = self.numeral(Term::Var(0, TypeId::NUMERAL));
            return Some(Err(Failure { terminal, state }));
        };
        let Term::Var(index, _) = self.terms.get(child) else {
            return None;
        };
        Some(Ok(Descent {
            terminal,
            child: (self.parameters.len() as u32).checked_sub(index)?,
            state: self.numeral(self.terms.get(state))?,
        }))
    }

    fn body(&mut self, term: TermId, goal: &[ContractId]) -> Option<(Node, Effect)> {
        let head = match self.terms.get(term) {
            Term::Const(Constant::Err, _) => Head::Fails,
            Term::Var(index, _) => return self.variable_body(index, goal),
            _ => {
                let (nodes, effect) = self.application(term, 1)?;
                return Some((nodes[0], effect));
            }
        };
        let arguments = (0, 0);
        Some((Node { head, arguments }, Effect::default()))
    }

    /// A body that is a variable has no hint, so its call is the one in the table with these needs.
    fn variable_body(&self, index: u32, goal: &[ContractId]) -> Option<(Node, Effect)> {
        let fact = &self.certificate.facts[self.facts.len()];
        let need = match (index as usize).checked_sub(self.parameters.len()) {
            None => self.parameters[self.parameters.len() - 1 - index as usize],
            Some(outer) => fact.context.iter().find(|it| it.0 as usize == outer)?.1,
        };
        let call = self
            .parts(need)
            .iter()
            .find(|&&it| self.parts(it) == goal)?;
        let (head, arguments) = (Head::Variable(index, *call), (0, 0));
        Some((Node { head, arguments }, Effect::default()))
    }

    /// One node for each of the `goals` of `term`, in their order.
    fn application(&mut self, term: TermId, goals: usize) -> Option<(Vec<Node>, Effect)> {
        let (head, arguments) = self.terms.spine(term);
        let range = (self.arguments.len(), self.arguments.len() + arguments.len());
        self.arguments
            .extend(arguments.iter().map(|&term| Argument {
                term,
                calls: (0, 0),
                effect: Effect::default(),
            }));
        let (mut nodes, mut cited, mut effect) = (Vec::new(), Vec::new(), Effect::default());
        for _ in 0..goals {
            let hint = *self.hints.next()?;
            let (head, call) = match self.terms.get(head) {
                Term::Var(index, _) => (Head::Variable(index, ContractId(hint)), ContractId(hint)),
                _ => {
                    effect = effect.join(self.facts.get(hint as usize)?.as_ref()?.effect);
                    (
                        Head::Fact(hint as usize),
                        self.certificate.facts[hint as usize].call,
                    )
                }
            };
            let arguments = range;
            nodes.push(Node { head, arguments });
            cited.push(self.parts(call));
        }
        for (position, place) in (range.0..range.1).enumerate() {
            let calls = cited.iter().flat_map(|needs| self.parts(needs[position]));
            let mut calls: Vec<_> = calls.copied().collect();
            calls.sort_unstable();
            calls.dedup();
            effect = effect.join(self.argument(place, calls)?);
        }
        Some((nodes, effect))
    }

    fn argument(&mut self, place: usize, calls: Vec<ContractId>) -> Option<Effect> {
        let term = self.arguments[place].term;
        let (nodes, effect) = match self.terms.get(term) {
            _ if calls.is_empty() => return Some(Effect::default()),
            Term::Var(index, _) => {
                let node = |&call| Node {
                    head: Head::Variable(index, call),
                    arguments: (0, 0),
                };
                (calls.iter().map(node).collect(), Effect::default())
            }
            _ => self.application(term, calls.len())?,
        };
        let start = self.calls.len();
        self.calls.extend(calls.into_iter().zip(nodes));
        let calls = (start, self.calls.len());
        self.arguments[place] = Argument {
            term,
            calls,
            effect,
        };
        Some(effect)
    }
}
