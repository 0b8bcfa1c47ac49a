//! The core terms that have no one spelling in the source.

use crate::core::{Term, TermId, Terms, TypeId};

/// The name of the continuation in [`returning`], by which the printer knows to leave it out.
pub const RETURN: &str = "ret";

/// `fun ret => ret numeral`. The variables of `numeral` allow for the `λ` already.
pub fn returning(terms: &mut Terms, numeral: TermId) -> TermId {
    let continuation = terms.types.arrow(TypeId::NUMERAL, TypeId::ANSWER);
    let ret = terms.make(Term::Var(0, continuation));
    let body = terms.apply(ret, &[numeral]);
    terms.lambdas(&[continuation], body)
}

/// `fun m f z̄ => m (fun n => f n z̄)` at the type `ty`, and the names of its `λ`s.
pub fn bind(terms: &mut Terms, ty: TypeId) -> (TermId, Vec<String>) {
    let parameters = terms.types.parameters(ty);
    let count = parameters.len() as u32;
    let mut arguments = vec![terms.make(Term::Var(0, TypeId::NUMERAL))];
    for (&ty, index) in parameters[2..].iter().zip((1..count - 1).rev()) {
        arguments.push(terms.make(Term::Var(index, ty)));
    }
    let f = terms.make(Term::Var(count - 1, parameters[1]));
    let call = terms.apply(f, &arguments);
    let rest = terms.lambdas(&[TypeId::NUMERAL], call);
    let m = terms.make(Term::Var(count - 1, parameters[0]));
    let body = terms.apply(m, &[rest]);
    let passed = (1..count - 1).map(|number| format!("z{number}"));
    let names = ["m".into(), "f".into()].into_iter().chain(passed).chain(["n".into()]);
    (terms.lambdas(&parameters, body), names.collect())
}
