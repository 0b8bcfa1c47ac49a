//! The rule `erasure`. Each test damages one part of a certificate that the search wrote.

use std::path::Path;

use certify::certificate::{Certificate, Shown};
use certify::core::{Query, TermId};
use certify::input::Input;
use certify::kernel::Reason::{self, Dangling, Incomplete, WrongForm, WrongResult};
use certify::{kernel, search};

/// The definitions 0 and 1 have the erasures 2 and 3.
const SOURCE: &str = "
def up (n : N) : o := eq n 3 err (again (suc n))
def again (n : N) : o := choose up
show s : must abstraction up";

type Damage = fn(&mut TermId, &mut Vec<(u32, u32)>);

fn certificate() -> Certificate {
    let input = Input::from_text(Path::new("erasure.lnd"), SOURCE).unwrap();
    search::decide(input.program(), &search::Options::default())
}

fn verdict(certificate: Certificate) -> Result<(), Reason> {
    kernel::check(certificate).map(drop).map_err(|it| it.reason)
}

fn damaged(damage: Damage) -> Result<(), Reason> {
    let mut certificate = certificate();
    let Shown::Abstraction { term, definitions } = &mut certificate.shows[0].1 else {
        panic!("no abstraction")
    };
    assert_eq!(*definitions, [(0, 2), (1, 3)]);
    damage(term, definitions);
    verdict(certificate)
}

#[test]
fn the_order_of_the_pairs_does_not_matter() {
    assert_eq!(damaged(|_, _| ()), Ok(()));
    assert_eq!(damaged(|_, pairs| pairs.reverse()), Ok(()));
}

#[test]
fn each_definition_has_one_partner() {
    assert_eq!(damaged(|_, pairs| pairs.truncate(1)), Err(Incomplete));
    assert_eq!(damaged(|_, pairs| pairs.push((0, 1))), Err(WrongForm));
    assert_eq!(damaged(|_, pairs| pairs[1].1 = 2), Err(WrongForm));
    assert_eq!(damaged(|_, pairs| pairs[1].1 = 4), Err(Dangling));
    assert_eq!(damaged(|_, pairs| pairs[1].1 = 1), Err(WrongResult));
}

#[test]
fn the_term_is_the_erasure() {
    assert_eq!(damaged(|term, _| *term = TermId(0)), Err(WrongResult));
    assert_eq!(damaged(|term, _| *term = TermId(u32::MAX)), Err(Dangling));
}

#[test]
fn each_body_is_the_erasure() {
    let mut other_body = certificate();
    other_body.definitions[3].body = other_body.definitions[2].body;
    assert_eq!(verdict(other_body), Err(WrongResult));
}

#[test]
fn it_answers_no_other_query() {
    let mut other = certificate();
    let Query::Abstraction(mode, term) = other.shows[0].0.query else { unreachable!() };
    other.shows[0].0.query = Query::Denotation(mode, term);
    assert_eq!(verdict(other), Err(WrongForm));
}
