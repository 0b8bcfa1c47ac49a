//! The derivations that the hints of checked facts spell out, as a graph that can be run.
//!
//! This follows the kernel's pass in `docs/rules.md`, and checks nothing again.

use std::ops::Range;

use smallvec::SmallVec;

use crate::certificate::{Certificate, Contract, ContractId, Fact, Outcome};
use crate::core::{Constant, Term, TermId, Terms, Testing, TypeId};

/// A terminal at which the automaton fails, and its state unless it fails in every one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Failure {
    pub terminal: u32,
    pub state: Option<u32>,
}

/// A move from a terminal to its child with this position, counted from 1, in this state.
#[derive(Clone, Copy, Debug)]
pub struct Descent {
    pub terminal: u32,
    pub child: u32,
    pub state: u32,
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

const FAILS: Node = Node { head: Head::Fails, arguments: (0, 0) };

/// Why an argument meets each call that is asked of it.
#[derive(Clone, Copy)]
pub struct Argument {
    pub term: TermId,
    /// A range of [`Derivations::calls`], which is empty for a variable or an argument that is not needed.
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
        self.parameters = &self.parts(fact.call)[..parameters];
        self.hints = fact.hints.iter();
        let (body, action) = match definition.filter(|&index| index >= first_terminal) {
            Some(terminal) => {
                let taken = self.branch(body)?;
                (taken, Some(self.action(terminal, taken)?))
            }
            None => (body, None),
        };
        let (body, effect) = self.body(body, fact)?;
        let effect = action.map_or(effect, |action| Effect {
            descends: action.is_ok(),
            failures: action.err().map(|failure| (failure, failure)),
        });
        Some(Derivation { parameters, body, effect, action, is_closed: definition.is_some() })
    }

    fn numeral(&self, term: Term) -> Option<u32> {
        let need = match term {
            Term::Num(value) => return value.try_into().ok(),
            Term::Var(index, _) => self.parameters.iter().rev().nth(index as usize)?,
            _ => return None,
        };
        match self.certificate.contracts[need.index()] {
            Contract::Numeral(value) => value.try_into().ok(),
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
            (Term::Const(Constant::Plus, TypeId::ANSWER), sides @ [_, _]) => {
                *sides.get(*self.hints.next()? as usize)?
            }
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

    fn body(&mut self, term: TermId, fact: &Fact) -> Option<(Node, Effect)> {
        let call = match self.terms.get(term) {
            Term::Const(Constant::Err, _) => return Some((FAILS, Effect::default())),
            Term::Var(index, _) => self.call_of_variable(index, fact)?,
            _ => fact.call,
        };
        let place = self.calls.len();
        self.calls.push((call, FAILS));
        let effect = self.derive(term, place..place + 1)?;
        Some((self.calls[place].1, effect))
    }

    /// A body that is a variable has no hint. Its call is the one that has the rest of the fact's needs.
    fn call_of_variable(&self, index: u32, fact: &Fact) -> Option<ContractId> {
        let need = match (index as usize).checked_sub(self.parameters.len()) {
            None => self.parameters[self.parameters.len() - 1 - index as usize],
            Some(outer) => fact.context.iter().find(|it| it.0 as usize == outer)?.1,
        };
        let goal = &self.parts(fact.call)[self.parameters.len()..];
        let mut calls = self.parts(need).iter().copied();
        calls.find(|&call| self.parts(call) == goal)
    }

    /// Fills in the nodes for `term` in this range of [`Self::calls`].
    fn derive(&mut self, term: TermId, goals: Range<usize>) -> Option<Effect> {
        let (mut head, first, mut effect) = (term, self.arguments.len(), Effect::default());
        while let Term::App(function, term) = self.terms.get(head) {
            let calls = (0, 0);
            self.arguments.push(Argument { term, calls, effect });
            head = function;
        }
        self.arguments[first..].reverse();
        let arguments = (first, self.arguments.len());
        let mut cited = SmallVec::<[_; 4]>::new();
        for goal in goals {
            let (head, call) = match self.terms.get(head) {
                Term::Var(index, _) => {
                    let call = if head == term {
                        self.calls[goal].0
                    } else {
                        ContractId(*self.hints.next()?)
                    };
                    (Head::Variable(index, call), call)
                }
                Term::Def(..) | Term::Lam(..) => {
                    let fact = *self.hints.next()? as usize;
                    effect = effect.join(self.facts.get(fact)?.as_ref()?.effect);
                    (Head::Fact(fact), self.certificate.facts[fact].call)
                }
                // Only a terminal's body has constants, and `branch` has taken those.
                _ => return None,
            };
            self.calls[goal].1 = Node { head, arguments };
            cited.push(self.parts(call));
        }
        for (position, place) in (arguments.0..arguments.1).enumerate() {
            let needs = cited.iter().map(|needs| needs[position]);
            effect = effect.join(self.argument(place, needs)?);
        }
        Some(effect)
    }

    fn argument(
        &mut self,
        place: usize,
        needs: impl Iterator<Item = ContractId>,
    ) -> Option<Effect> {
        let term = self.arguments[place].term;
        if let Term::Var(..) = self.terms.get(term) {
            return Some(Effect::default());
        }
        let mut calls: SmallVec<[_; 8]> = needs.flat_map(|it| self.parts(it)).copied().collect();
        if calls.is_empty() {
            return Some(Effect::default());
        }
        calls.sort_unstable();
        calls.dedup();
        let start = self.calls.len();
        self.calls.extend(calls.iter().map(|&call| (call, FAILS)));
        let calls = (start, self.calls.len());
        let effect = self.derive(term, calls.0..calls.1)?;
        self.arguments[place] = Argument { term, calls, effect };
        Some(effect)
    }
}
