//! Linear forms over the free variables of type `N`.

use crate::certificate::Form;
use crate::core::{Term, TermId, Terms};

/// Larger numerals are not followed, so that no sum of them can overflow.
const LARGEST: u64 = 1 << 40;

pub fn constant(value: i64) -> Form {
    Form(value, Vec::new())
}

pub fn variable(index: u32) -> Form {
    Form(0, vec![(index, 1)])
}

/// `form + multiple · other`.
pub fn add(mut form: Form, multiple: i64, other: &Form) -> Form {
    form.0 += multiple * other.0;
    for &(index, coefficient) in &other.1 {
        match form.1.binary_search_by_key(&index, |it| it.0) {
            Ok(at) => form.1[at].1 += multiple * coefficient,
            Err(at) => form.1.insert(at, (index, multiple * coefficient)),
        }
    }
    form.1.retain(|it| it.1 != 0);
    form
}

/// `high − low − gap`.
pub fn difference(high: &Form, low: &Form, gap: i64) -> Form {
    shifted(add(high.clone(), -1, low), -gap)
}

pub fn shifted(form: Form, by: i64) -> Form {
    Form(form.0 + by, form.1)
}

/// The form that is not negative exactly where `form` is negative.
pub fn opposite(form: &Form) -> Form {
    add(constant(-1), -1, form)
}

/// `form`, with `values[i]` for variable `i`.
pub fn substituted(form: &Form, values: &[Form]) -> Form {
    let parts = form.1.iter();
    parts.fold(constant(form.0), |sum, &(index, multiple)| {
        add(sum, multiple, &values[index as usize])
    })
}

/// The value of a term of type `N` with no loose variable.
pub fn value(terms: &Terms, numeral: TermId) -> Option<Form> {
    match terms.strip_successors(numeral) {
        (Term::Num(base), more) if base < LARGEST => Some(constant((base + more) as i64)),
        (Term::Free(index, _), more) => Some(shifted(variable(index), more as i64)),
        _ => None,
    }
}
