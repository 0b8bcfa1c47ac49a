//! The text of a certificate, its tables of types and terms, and its statements.

use certify::certificate::{Certificate, VERSION};
use certify::core::{Constant, IllTyped, Mode, Statement, Term, TermId, Type, TypeId};
use certify::kernel::{self, Reason};

use crate::sketch::Sketch;

const O: TypeId = TypeId::ANSWER;

/// The kernel's answer to an unproved claim, after `damage`.
fn damaged(claim: &str, damage: impl FnOnce(&mut Certificate)) -> Result<(), Reason> {
    let mut certificate = Sketch::claiming(claim).certificate();
    damage(&mut certificate);
    kernel::check(certificate).map(drop).map_err(|it| it.reason)
}

/// Appends terms, which `nodes` makes from the index of the first.
fn with_terms(nodes: impl Fn(u32) -> Vec<Term>) -> Result<(), Reason> {
    damaged(": may converge err", |it| it.terms.extend(nodes(it.terms.len() as u32)))
}

#[test]
fn text() {
    let text = Sketch::new().certificate().to_json();
    let read = |text: &str| kernel::read(text).map_err(|it| it.reason);
    assert_eq!(read(&text), Ok(Sketch::new().certificate()));
    assert_eq!(read(" \n"), Err(Reason::Empty));
    assert_eq!(read(&text[..text.len() / 2]), Err(Reason::Truncated));
    assert_eq!(read(r#"{"certify": 99, "new": []}"#), Err(Reason::Version(99)));
    assert!(matches!(read("[1]"), Err(Reason::Malformed(_))));
    assert!(matches!(read(&format!("{text}{text}")), Err(Reason::Malformed(_))));
    let future = damaged(": may converge err", |it| it.version = VERSION + 1);
    assert_eq!(future, Err(Reason::Version(u64::from(VERSION) + 1)));
}

#[test]
fn types() {
    let with = |node: fn(TypeId) -> Type| {
        damaged(": may converge err", |it| it.types.push(node(TypeId::at(it.types.len()))))
    };
    assert_eq!(with(|own| Type::Arrow(TypeId(own.0 - 1), O)), Ok(()));
    assert_eq!(with(|own| Type::Arrow(own, O)), Err(Reason::Dangling));
    assert_eq!(with(|_| Type::Arrow(O, O)), Err(Reason::NotCanonical));
    assert_eq!(with(|_| Type::Arrow(O, TypeId::NUMERAL)), Err(IllTyped::NotPointed.into()));
}

#[test]
fn terms() {
    let ill_typed = |fault: IllTyped| Err(Reason::from(fault));
    assert_eq!(with_terms(|_| vec![Term::Num(77)]), Ok(()));
    assert_eq!(with_terms(|_| vec![Term::Num(77); 2]), Err(Reason::NotCanonical));
    assert_eq!(with_terms(|own| vec![Term::Suc(TermId(own))]), ill_typed(IllTyped::Dangling));
    assert_eq!(with_terms(|_| vec![Term::Free(0, TypeId(999))]), ill_typed(IllTyped::Dangling));
    assert_eq!(with_terms(|_| vec![Term::Def(99, O)]), Err(Reason::Dangling));
    assert_eq!(with_terms(|_| vec![Term::Def(0, TypeId::BOOL)]), Err(Reason::WrongType));
    let numeral_error = Term::Const(Constant::Err, TypeId::NUMERAL);
    assert_eq!(with_terms(|_| vec![numeral_error]), ill_typed(IllTyped::NotPointed));
    let self_application = |f| vec![Term::Free(9, TypeId::UNARY), Term::App(TermId(f), TermId(f))];
    assert_eq!(with_terms(self_application), ill_typed(IllTyped::Argument));
    let wrong_binder = |x| vec![Term::Var(0, TypeId::BOOL), Term::Lam(O, TermId(x))];
    assert_eq!(with_terms(wrong_binder), ill_typed(IllTyped::Variable));
    let two_types =
        |f| vec![Term::Var(7, TypeId::UNARY), Term::Var(7, O), Term::App(TermId(f), TermId(f + 1))];
    assert_eq!(with_terms(two_types), ill_typed(IllTyped::Variable));
}

#[test]
fn a_definition_is_closed() {
    for variable in [Term::Free(9, O), Term::Var(9, O)] {
        let open = damaged(": may converge err", |it| {
            it.terms.push(variable);
            it.definitions[0].body = TermId::at(it.terms.len() - 1);
        });
        assert_eq!(open, Err(Reason::NotClosed));
    }
}

#[test]
fn statements() {
    let general = "(x : o) : may id <= fun a => x";
    assert_eq!(damaged(general, |_| {}), Ok(()));
    assert_eq!(damaged(general, |it| it.claims[0].0.binders.clear()), Err(Reason::NotClosed));
    assert_eq!(
        damaged(general, |it| it.claims[0].0.binders[0].ty = TypeId::BOOL),
        Err(Reason::NotClosed)
    );
    assert_eq!(damaged(general, |it| it.claims[0].0.negated = true), Err(Reason::PointedBinder));
    assert_eq!(damaged(general, |it| it.claims.push(it.claims[0].clone())), Err(Reason::BadName));
    let not_a_program = damaged(": may id <= id", |it| {
        let claim = &mut it.claims[0].0;
        claim.statement = Statement::Converge(claim.statement.terms()[0]);
    });
    assert_eq!(not_a_program, Err(Reason::WrongType));
    let no_table = damaged(": may id <= id", |it| it.claims[0].0.statement = Statement::Stable(0));
    assert_eq!(no_table, Err(Reason::Dangling));
    let bounded = damaged(": must converge pick", |it| it.claims[0].0.mode = Mode::BoundedMust);
    assert_eq!(bounded, Err(Reason::Unbounded));
}
