//! The hints that follow a claim, from their text to the definitions and claims that they name.

mod arithmetic;
mod parse;

use std::sync::Arc;

use super::ast::{Name, Tree};
use crate::core::{Claim, Program, Statement, Term, TermId, TypeId};
use crate::hints::{Advice, Case, Hint, Hints, Origin};
use crate::source::{Diagnostic, Span};

pub enum WrittenHint {
    Lemma(Name),
    Loop(Loop),
}

/// An invariant or a rank.
pub struct Loop {
    span: Span,
    text: String,
    definitions: Vec<Name>,
    /// The names that its arithmetic uses, each where it first does.
    numerals: Vec<(Name, Origin)>,
    cases: Vec<Case>,
}

/// The hints of the claims in `tree`, which `program` has in the same order.
pub fn attach(tree: &Tree, program: &Program) -> Result<Hints, Vec<Diagnostic>> {
    let (mut hints, mut errors) = (Hints::default(), Vec::new());
    for (at, (written, claim)) in tree.claims.iter().zip(&program.claims).enumerate() {
        let mut advice = Advice::default();
        for hint in &written.hints {
            let added = match hint {
                WrittenHint::Lemma(name) => {
                    lemma(name, program, at).map(|it| advice.lemmas.push(it))
                }
                WrittenHint::Loop(hint) => {
                    resolved(hint, program, claim).map(|it| advice.loops.push(Arc::new(it)))
                }
            };
            errors.extend(added.err());
        }
        if !written.hints.is_empty() {
            hints.claims.insert(claim.name.clone(), advice);
        }
    }
    if errors.is_empty() { Ok(hints) } else { Err(errors) }
}

/// Whether the claim says that a program converges or does not, or that one term refines another.
fn is_sequent(claim: &Claim) -> bool {
    match claim.statement {
        Statement::Converge(_) => true,
        Statement::Compare(..) => !claim.negated,
        _ => false,
    }
}

fn lemma(
    Name { text, span }: &Name,
    program: &Program,
    citing: usize,
) -> Result<Claim, Diagnostic> {
    let Some(at) = program.claims.iter().position(|it| it.name == *text) else {
        let earlier = program.claims[..citing].iter().map(|it| it.name.as_str());
        return Err(span.error(format!("there is no claim named `{text}`")).suggest(text, earlier));
    };
    if at >= citing {
        return Err(span.error(format!("`{text}` must come before the claim that cites it")));
    } else if !is_sequent(&program.claims[at]) {
        let error = span.error(format!("`{text}` cannot serve as a lemma"));
        return Err(error.help("a lemma is a `converge` claim, or a comparison without `not`"));
    }
    Ok(program.claims[at].clone())
}

fn resolved(hint: &Loop, program: &Program, claim: &Claim) -> Result<Hint, Diagnostic> {
    if !is_sequent(claim) {
        let error = hint.span.error("this claim takes no invariant or rank");
        return Err(error.help("they follow a `converge` claim, or a comparison without `not`"));
    } else if hint.definitions.len() > claim.statement.terms().len() {
        let error = hint.span.error("this hint has too many calls");
        return Err(error.help("it has one, or one for each side of a comparison"));
    }
    let (reached, mut calls) = (reached(program, &claim.statement.terms()), Vec::new());
    let name_of = |&index: &u32| program.definitions[index as usize].name.as_str();
    let body = |index: u32| program.definitions[index as usize].body;
    for Name { text, span } in &hint.definitions {
        let mut instances: Vec<u32> =
            reached.iter().copied().filter(|it| name_of(it) == text).collect();
        if instances.is_empty() {
            let error = span.error(format!("the claim uses no definition named `{text}`"));
            return Err(error.suggest(text, reached.iter().map(name_of)));
        }
        instances.retain(|&it| self::reached(program, &[body(it)]).contains(&it));
        if instances.is_empty() {
            let error = span.error(format!("`{text}` is not recursive"));
            return Err(
                error.help("an invariant or a rank is for a definition that leads back to itself")
            );
        }
        calls.push(instances);
    }
    for (Name { text, span }, origin) in &hint.numerals {
        let is_numeral = match *origin {
            Origin::Binder(index) => claim.binders[index as usize].ty == TypeId::NUMERAL,
            Origin::Argument { call, position } => {
                calls[call].retain(|&it| {
                    let parameters =
                        program.terms.types.parameters(program.terms.type_of(body(it)));
                    parameters.get(position) == Some(&TypeId::NUMERAL)
                });
                !calls[call].is_empty()
            }
        };
        if !is_numeral {
            return Err(span.error(format!("`{text}` does not stand for a numeral")));
        }
    }
    let numerals = hint.numerals.iter().map(|(name, origin)| (name.text.clone(), *origin));
    Ok(Hint {
        text: hint.text.clone(),
        calls,
        numerals: numerals.collect(),
        cases: hint.cases.clone(),
    })
}

/// The definitions that `roots` lead to.
fn reached(program: &Program, roots: &[TermId]) -> Vec<u32> {
    let nodes = program.terms.reachable(&program.definitions, roots).into_iter();
    nodes.filter_map(|it| if let Term::Def(index, _) = it { Some(index) } else { None }).collect()
}
