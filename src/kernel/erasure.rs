//! The rule `erasure`: a term is covered by what is left of it without numerals.

use rustc_hash::FxHashSet;

use super::load::closed_type;
use super::{Meter, Reason, require};
use crate::core::{Eraser, Program, TermId};

/// Checks that the second of `pair` is the erasure of the first, and likewise for each of `partners`.
pub fn erasure(
    program: &mut Program,
    meter: &Meter,
    pair: (TermId, TermId),
    partners: &[(u32, u32)],
) -> Result<(), Reason> {
    closed_type(&program.terms, pair.1)?;
    let (mut pairs, mut seen) = (vec![pair], FxHashSet::default());
    let body =
        |at: u32| program.definitions.get(at as usize).map(|it| it.body).ok_or(Reason::Dangling);
    for &(own, erased) in partners {
        require(seen.insert((own, false)) && seen.insert((erased, true)), Reason::WrongForm)?;
        pairs.push((body(own)?, body(erased)?));
    }
    meter.spend(10 * program.terms.types.nodes().len())?;
    let mut eraser = Eraser::new(&mut program.terms, partners);
    pairs.into_iter().try_for_each(|(own, erased)| {
        let formed =
            meter.form(&mut program.terms, |it| eraser.erase(it, own).ok_or(Reason::Incomplete))?;
        require(formed == erased, Reason::WrongResult)
    })
}
