//! Linear forms over the free variables of type `N`. Nothing here wraps.

use std::collections::BTreeMap;

use super::{Reason, require};
use crate::certificate::{Bound, Form};
use crate::core::{Term, TermId, Terms};

/// `constant + Σ multiple · form`.
pub fn sum<'a>(
    constant: i64,
    parts: impl IntoIterator<Item = (i64, &'a Form)>,
) -> Result<Form, Reason> {
    let add = |total: i64, multiple: i64, part| total.checked_add(multiple.checked_mul(part)?);
    let (mut constant, mut coefficients) = (constant, BTreeMap::new());
    for (multiple, Form(own, terms)) in parts {
        constant = add(constant, multiple, *own).ok_or(Reason::Overflow)?;
        for &(variable, coefficient) in terms {
            let total = coefficients.entry(variable).or_insert(0);
            *total = add(*total, multiple, coefficient).ok_or(Reason::Overflow)?;
        }
    }
    Ok(Form(constant, coefficients.into_iter().collect()))
}

/// `high − low − gap`.
pub fn difference(high: &Form, low: &Form, gap: i64) -> Result<Form, Reason> {
    sum(-gap, [(1, high), (-1, low)])
}

/// The value of a term of type `N` with no loose variable.
pub fn value(terms: &Terms, numeral: TermId) -> Result<Form, Reason> {
    let (base, successors) = terms.strip_successors(numeral);
    let (base, variables) = match base {
        Term::Num(base) => (base, Vec::new()),
        Term::Free(index, _) => (0, vec![(index, 1)]),
        _ => return Err(Reason::WrongType),
    };
    let constant = base.checked_add(successors).and_then(|it| it.try_into().ok());
    Ok(Form(constant.ok_or(Reason::Overflow)?, variables))
}

/// `form`, with `values` for some of its variables.
pub fn substituted(form: &Form, values: &BTreeMap<u32, Form>) -> Result<Form, Reason> {
    let kept = form.1.iter().filter(|it| !values.contains_key(&it.0));
    let kept = Form(form.0, kept.copied().collect());
    let replaced = form.1.iter().filter_map(|it| Some((it.1, values.get(&it.0)?)));
    sum(0, replaced.chain([(1, &kept)]))
}

/// Checks that `form ≥ 0` follows from `guard` by `bound`.
pub fn follows(guard: &[Form], form: &Form, bound: &Bound) -> Result<(), Reason> {
    let mut parts = vec![(1, form)];
    for &(position, multiple) in bound {
        let premise = guard.get(position as usize).ok_or(Reason::Dangling)?;
        parts.push((-i64::from(multiple), premise));
    }
    let Form(constant, terms) = sum(0, parts)?;
    require(constant >= 0 && terms.iter().all(|it| it.1 >= 0), Reason::NotImplied)
}
