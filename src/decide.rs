//! From a source file to checked verdicts: the search, the kernel, and what happens if they disagree.

use std::panic::{self, AssertUnwindSafe};

use rustc_hash::FxHashMap;

use crate::certificate::{Certificate, Shown, Verdict};
use crate::input::{self, Input, InputError};
use crate::kernel::{self, Checked, Reason};
use crate::search::{self, Item, Options, Supervisor};
use crate::timings::Timings;

/// Why a file has no verdicts.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is bad input.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The kernel refuses the file's statements, even with no proofs.
    #[error("no verdict: {0}")]
    Unchecked(String),
}

/// Searches for proofs of the claims of `input`, and has the kernel check them.
///
/// A claim whose proof the kernel rejects is unknown, and the others keep their verdicts.
/// It recurses as deep as terms nest, so give it a large stack if they may nest thousands deep.
pub fn decide(input: &Input, options: &Options) -> Result<Checked, Error> {
    supervised(input, options, &(), &mut Timings::default())
}

pub(crate) fn supervised(
    input: &Input,
    options: &Options,
    supervisor: &dyn Supervisor,
    timings: &mut Timings,
) -> Result<Checked, Error> {
    let object = || search::objection(input.program(), options);
    if let Some((program, objection)) = timings.measure("validate", object) {
        return Err(input.refuse(&program, &objection).into());
    }
    let search =
        &|it: &dyn Supervisor| search::supervised(input.program(), input.hints(), options, it);
    Attempts { input, search, timings, excused: Excused::new(supervisor) }.run()
}

/// The items that are not to be searched, each with the reason for its `unknown`.
struct Excused<'a> {
    reasons: FxHashMap<Item<'a>, String>,
    inner: &'a dyn Supervisor,
}

impl<'a> Excused<'a> {
    fn new(inner: &'a dyn Supervisor) -> Self {
        Excused { reasons: FxHashMap::default(), inner }
    }
}

impl Supervisor for Excused<'_> {
    fn start(&self, item: Item) -> Result<(), String> {
        self.reasons.get(&item).map_or_else(|| self.inner.start(item), |it| Err(it.clone()))
    }

    fn finish(&self, item: Item) {
        self.inner.finish(item);
    }
}

struct Attempts<'a> {
    input: &'a Input,
    search: &'a dyn Fn(&dyn Supervisor) -> Certificate,
    timings: &'a mut Timings,
    excused: Excused<'a>,
}

impl<'a> Attempts<'a> {
    fn run(mut self) -> Result<Checked, Error> {
        let fault = match self.attempt() {
            Ok(checked) => return Ok(checked),
            Err(fault) => fault,
        };
        let suspects = self.items().filter(|item| !self.excused.reasons.contains_key(item));
        self.isolate(&suspects.collect::<Vec<_>>(), fault);
        self.attempt().map_err(Error::Unchecked)
    }

    /// Excuses those of `suspects` that cause `fault`, by admitting one half of them at a time.
    /// Proofs share their steps, so the place of a rejection does not tell whose it is.
    fn isolate(&mut self, suspects: &[Item<'a>], fault: String) {
        self.excused.reasons.extend(suspects.iter().map(|&item| (item, fault.clone())));
        if suspects.len() > 1 {
            let (first, second) = suspects.split_at(suspects.len() / 2);
            for half in [first, second] {
                self.excused.reasons.retain(|item, _| !half.contains(item));
                if let Err(fault) = self.attempt() {
                    let reasons = &self.excused.reasons;
                    let left = half.iter().copied().filter(|it| !reasons.contains_key(it));
                    self.isolate(&left.collect::<Vec<_>>(), fault);
                }
            }
        }
    }

    fn items(&self) -> impl Iterator<Item = Item<'a>> + use<'a> {
        let program = self.input.program();
        let claims = program.claims.iter().map(|claim| Item::Claim(&claim.name));
        claims.chain(program.shows.iter().map(|show| Item::Query(&show.name)))
    }

    fn attempt(&mut self) -> Result<Checked, String> {
        let search = AssertUnwindSafe(|| (self.search)(&self.excused));
        let certificate = self.timings.measure("search", || panic::catch_unwind(search));
        let certificate = certificate.map_err(|_| "the search crashed, because of a bug")?;
        self.excuse_unknown(&certificate);
        let checked = self.timings.measure("kernel", || kernel::check(certificate));
        let checked = checked.map_err(|rejection| match rejection.reason {
            Reason::Limit { .. } => {
                format!("the proof is too large to check: {}", rejection.reason)
            }
            _ => format!("the kernel rejects the search's proof, because of a bug: {rejection}"),
        })?;
        // The search is not trusted to have proved what it was asked.
        let compare = || input::same_statements(self.input.program(), checked.program());
        match self.timings.measure("compare", compare) {
            Ok(()) => Ok(checked),
            Err(how) => Err(format!("the search proved something else, because of a bug: {how}")),
        }
    }

    /// What ran out of time once is not tried again.
    fn excuse_unknown(&mut self, certificate: &Certificate) {
        let claims = certificate.claims.iter().map(|(_, verdict)| match verdict {
            Verdict::Unknown(reason) => Some(reason),
            _ => None,
        });
        let shows = certificate.shows.iter().map(|(_, shown)| match shown {
            Shown::Unknown(reason) => Some(reason),
            _ => None,
        });
        let reasons = self.items().zip(claims.chain(shows));
        self.excused.reasons.extend(reasons.filter_map(|(item, it)| Some((item, it?.clone()))));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = "claim a : may converge err  claim b : may converge div
        claim c : must converge tt err div  claim d : may tt <= tt + ff  claim e : may tt == ff";

    /// The verdicts, if `damage` is done to the certificates that decide `b` or `d`.
    fn verdicts(damage: impl Fn(&mut Certificate, usize)) -> Vec<String> {
        let input = Input::from_text("a.lnd".as_ref(), SOURCE).unwrap();
        let search = &|supervisor: &dyn Supervisor| {
            let mut made =
                search::supervised(input.program(), input.hints(), &Options::default(), supervisor);
            for place in [1, 3] {
                if !matches!(made.claims[place].1, Verdict::Unknown(_)) {
                    damage(&mut made, place);
                }
            }
            made
        };
        let (timings, excused) = (&mut Timings::default(), Excused::new(&()));
        let checked = Attempts { input: &input, search, timings, excused }.run().unwrap();
        let word = |(_, verdict): &(_, Verdict)| match verdict {
            Verdict::Proved(_) => "proved".to_owned(),
            Verdict::Refuted { .. } => "refuted".to_owned(),
            Verdict::Unknown(reason) => reason.split(',').next().unwrap().to_owned(),
        };
        checked.certificate().claims.iter().map(word).collect()
    }

    #[test]
    fn a_fault_of_the_search_costs_only_its_own_claim() {
        let with = |reason| ["proved", reason, "proved", reason, "refuted"];
        assert_eq!(
            verdicts(|made, place| made.claims[place].1 = Verdict::Proved(Vec::new())),
            with("the kernel rejects the search's proof")
        );
        assert_eq!(
            verdicts(|made, place| made.claims[place].0.name.push('x')),
            with("the search proved something else")
        );
        assert_eq!(verdicts(|_, _| panic!("on purpose")), with("the search crashed"));
    }
}
