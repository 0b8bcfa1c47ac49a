//! Keeps the arguments of recursive calls from growing, by putting smaller terms in their place.

use super::attempt::{Attempt, Failure};
use super::execute::Node;
use crate::certificate::{Move, Replacement, Side};
use crate::core::{Constant, Term, TermId, TypeId};

/// The work allowed to a comparison of two arguments.
const LEMMA_WORK: usize = 10_000;

#[derive(PartialEq)]
enum Treatment {
    Discharge,
    Replace(TermId),
    Keep,
}

impl Attempt<'_, '_> {
    /// The functions and programs that a recursive call is given, with their positions.
    pub fn passed(&self, call: TermId) -> Vec<(usize, TermId)> {
        let terms = &self.prover.terms;
        let (head, arguments) = terms.spine(call);
        let body = usize::from(matches!(terms.get(head), Term::Const(Constant::Fix, _)));
        let passed = arguments.into_iter().enumerate().skip(body);
        passed.filter(|it| terms.type_of(it.1).is_pointed()).collect()
    }

    /// The first of those from position `first` on that is neither a constant nor a variable.
    fn compound(&self, call: TermId, first: usize) -> Option<(usize, TermId)> {
        let is_simple = |it| matches!(self.prover.terms.get(it), Term::Const(..) | Term::Free(..));
        self.passed(call).into_iter().find(|it| it.0 >= first && !is_simple(it.1))
    }

    /// Cuts against the lower program with simpler arguments from position `first` on, and then jumps.
    pub fn raise(&mut self, node: Node, first: usize) -> Result<(), Failure> {
        let Some((position, argument)) = self.compound(node.programs[0], first) else {
            return self.jump(node, &[]);
        };
        let ty = self.prover.terms.type_of(argument);
        let mut options = vec![self.prover.terms.make(Term::Const(Constant::Div, ty))];
        options.extend(self.stand_ins(node.programs[1], argument).chain([argument]));
        let (site, _) = self.site(&node, Side::Lower, Some(position));
        self.decide(site, &options, |attempt, &simpler| {
            if simpler == argument {
                return attempt.raise(node.clone(), position + 1);
            }
            let middle = attempt.with_argument(node.programs[0], position, simpler);
            attempt.play(Move::Cut(middle));
            let [same_head, rest] = node.clone().cut(middle);
            attempt.match_arguments(same_head)?;
            attempt.raise(rest, position + 1)
        })
    }

    /// Simplifies the upper program's arguments from position `first` on, and then jumps.
    pub fn simplify(&mut self, node: Node, first: usize) -> Result<(), Failure> {
        let Some((position, argument)) = self.compound(node.programs[1], first) else {
            return self.jump(node, &[]);
        };
        let mut options = vec![Treatment::Discharge];
        options.extend(self.stand_ins(node.programs[0], argument).map(Treatment::Replace));
        options.push(Treatment::Keep);
        let (site, _) = self.site(&node, Side::Upper, Some(position));
        self.decide(site, &options, |attempt, treatment| {
            let node = match *treatment {
                Treatment::Discharge => attempt.discharge(node.clone(), position, argument)?,
                Treatment::Replace(smaller) if smaller != argument => attempt
                    .lower_argument(node.clone(), position, smaller)
                    .ok_or(Failure::Exhausted)?,
                _ => node.clone(),
            };
            attempt.simplify(node, position + 1)
        })
    }

    /// Terms that may do as `argument` does: projections, the `other` program's arguments, and its own parts.
    fn stand_ins(
        &mut self,
        other: TermId,
        argument: TermId,
    ) -> impl Iterator<Item = TermId> + use<> {
        let mut found: Vec<TermId> = self.passed(other).iter().map(|it| it.1).collect();
        let terms = &mut self.prover.terms;
        let ty = terms.type_of(argument);
        let parameters = terms.types.parameters(ty);
        for (index, &parameter) in (0..).zip(parameters.iter().rev()) {
            if parameter == TypeId::ANSWER {
                let body = terms.make(Term::Var(index, parameter));
                found.push(terms.lambdas(&parameters, body));
            }
        }
        terms.rewrite(argument, |terms, part, _| {
            let fits = part != argument && terms.type_of(part) == ty;
            (fits && terms.loose_bound(part) == 0).then(|| {
                found.push(part);
                part
            })
        });
        found.retain(|&it| terms.type_of(it) == ty);
        found.into_iter()
    }

    fn with_argument(&mut self, call: TermId, position: usize, argument: TermId) -> TermId {
        let (head, mut arguments) = self.prover.terms.spine(call);
        arguments[position] = argument;
        self.prover.terms.apply(head, &arguments)
    }

    fn discharge(
        &mut self,
        node: Node,
        position: usize,
        argument: TermId,
    ) -> Result<Node, Failure> {
        self.play(Move::Discharge(position as u32));
        let (ty, fresh) = (self.prover.terms.type_of(argument), node.guard.variables());
        let mut always = node.clone();
        let arity = self.prover.terms.types.parameters(ty).len() as u32;
        always.guard.extend_to(fresh + arity);
        always.programs = [
            self.prover.terms.ground(Constant::Err),
            self.prover.applied_to_fresh(argument, fresh),
        ];
        self.execute(always)?;
        let err = self.prover.terms.make(Term::Const(Constant::Err, ty));
        let rest = self.with_argument(node.programs[1], position, err);
        Ok(node.with(Side::Upper, rest))
    }

    /// Puts `lower` for an argument of the upper program, if a simulation of its own shows that it refines that.
    pub fn lower_argument(&mut self, node: Node, position: usize, lower: TermId) -> Option<Node> {
        let (call, fresh) = (node.programs[1], node.guard.variables());
        let upper = self.prover.terms.spine(call).1[position];
        let programs = [lower, upper].map(|it| self.prover.applied_to_fresh(it, fresh));
        let premise = self.prover.lemma(self.testing, programs, LEMMA_WORK)?;
        let smaller = self.with_argument(call, position, lower);
        let pair = Replacement { lower, upper, fresh, premise };
        let step = self.prover.replace(smaller, call, vec![pair]);
        self.play(Move::Lemma(step, Vec::new()));
        Some(node.with(Side::Upper, smaller))
    }
}
