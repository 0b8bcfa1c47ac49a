//! The terms that were found for a `retract` claim, as definitions, and the chain of types that they pass through.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::certificate::{Certificate, Evidence, Link, Retraction, RetractionId};
use crate::core::{Claim, Term, TermId, Terms, TypeId};
use crate::kernel::Checked;
use crate::syntax::{Printer, Vocabulary};

/// The library's terms that a construction uses.
const LIBRARY: [&str; 16] = [
    "pred", "leq", "cons", "tail", "pair", "first", "second", "merge", "unmerge", "set", "pick",
    "bound", "sweep", "fill", "tree", "walk",
];
/// What stands in place of the terms, for the evidence `coordinates`.
pub const COORDINATES: &str = "By the paper's theorem, every finite type is a retract of a power of `o -> o`. \
    No terms are given, because the power is too large.";
/// All the definitions of one claim are cut after about this many bytes.
const LONGEST: usize = 8 << 20;

#[derive(Serialize)]
pub struct Found {
    power: usize,
    /// Each type is a retract of the next, once each is raised to its place in `powers`.
    chain: Vec<String>,
    powers: Vec<usize>,
    definitions: Vec<String>,
    /// The injections and the projection.
    by: Vec<String>,
}

impl Found {
    /// `scratch` is a copy of the certificate's terms, which one claim leaves for the next.
    pub fn of(
        checked: &Checked,
        claim: &Claim,
        evidence: &[Evidence],
        vocabulary: Vocabulary,
        scratch: &mut Option<Terms>,
    ) -> Option<Found> {
        let id = evidence.iter().find_map(|it| match it {
            Evidence::Retraction(id) => Some(id),
            _ => None,
        })?;
        let (certificate, program) = (checked.certificate(), checked.program());
        let whole = &certificate.retractions[id.index()];
        let mut printer = Printer::new(program, vocabulary);
        let (mut chain, mut powers) = (vec![printer.ty(whole.source)], vec![1_usize]);
        for link in links(certificate, whole) {
            chain.push(printer.ty(link.target));
            powers.push(powers[powers.len() - 1].saturating_mul(link.by.len() - 1));
        }
        // The whole may have copies that no link uses.
        let power = whole.by.len() - 1;
        powers[chain.len() - 1] = power;
        let stems = stems(scratch.get_or_insert_with(|| program.terms.clone()), certificate, whole);
        let (mut definitions, mut room) = (Vec::new(), LONGEST);
        for term in parts_first(&program.terms, &whole.by) {
            if let Some(stem) = stems.get(&term) {
                let text = printer.define(&format!("{}_{stem}", claim.name), term, room);
                room = room.saturating_sub(text.len());
                definitions.push(text);
            }
        }
        let by = whole.by.iter().map(|&it| printer.term(it)).collect();
        Some(Found { power, chain, powers, definitions, by })
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("  {}", self.chain[0])];
        let steps = self.chain.iter().zip(&self.powers).skip(1);
        lines.extend(steps.map(|(ty, power)| match power {
            1 => format!("⊴ {ty}"),
            _ if ty.contains(' ') => format!("⊴ ({ty})^{power}"),
            _ => format!("⊴ {ty}^{power}"),
        }));
        lines.push(format!("by {}, where", self.by.join(", ")));
        lines.extend(self.definitions.iter().cloned());
        lines
    }
}

/// The entries that the equation of `whole` cites, from the source's end.
fn parts(whole: &Retraction) -> Vec<RetractionId> {
    let cited = |link: &Link| match *link {
        Link::Retraction(id) => Some(id),
        _ => None,
    };
    let forwards = whole.evidence.iter().find_map(|piece| match piece {
        Evidence::Rewrites { reversed: false, links, .. } => Some(links),
        _ => None,
    });
    forwards.into_iter().flatten().rev().filter_map(cited).collect()
}

/// The links of `whole`, with each composite taken apart.
fn links<'a>(certificate: &'a Certificate, whole: &'a Retraction) -> Vec<&'a Retraction> {
    let (mut links, mut pending) = (Vec::new(), vec![whole]);
    // Shared parts could make the chain exponentially long, and the search's own never repeat.
    let mut opened = 0;
    while let Some(entry) = pending.pop() {
        let parts: Vec<_> =
            parts(entry).iter().map(|it| &certificate.retractions[it.index()]).collect();
        let follow = |at: TypeId, it: &&Retraction| (it.source == at).then_some(it.target);
        let is_chain = parts.iter().try_fold(entry.source, follow) == Some(entry.target);
        if !parts.is_empty() && is_chain && opened < certificate.retractions.len() {
            opened += 1;
            pending.extend(parts.into_iter().rev());
        } else {
            links.push(entry);
        }
    }
    links
}

/// What to call each term that gets a definition.
fn stems(
    terms: &mut Terms,
    certificate: &Certificate,
    whole: &Retraction,
) -> FxHashMap<TermId, String> {
    let mut stems = FxHashMap::default();
    let mut name = |entry: &Retraction, step: &str| {
        let (&projection, injections) = entry.by.split_last().expect("the kernel saw a projection");
        for (place, &injection) in (1..).zip(injections) {
            let place = if injections.len() > 1 { format!("_{place}") } else { String::new() };
            stems.insert(injection, format!("in{step}{place}"));
        }
        stems.insert(projection, format!("out{step}"));
    };
    let (mut cited, mut pending) = (FxHashSet::default(), parts(whole));
    while let Some(id) = pending.pop() {
        if cited.insert(id) {
            pending.extend(parts(&certificate.retractions[id.index()]));
        }
    }
    let mut cited = Vec::from_iter(cited);
    cited.sort_unstable();
    for (step, id) in (1..).zip(cited) {
        name(&certificate.retractions[id.index()], &format!("{step}"));
    }
    name(whole, "");
    let sequence = terms.types.arrow(TypeId::NUMERAL, TypeId::ANSWER);
    let nat = terms.types.arrow(sequence, TypeId::ANSWER);
    for (at, suffix) in [(nat, "_nat"), (TypeId::ANSWER, "_o"), (TypeId::UNARY, "")] {
        for name in LIBRARY {
            let term = terms.library(name, at, whole.mode.testings()[0]);
            if !whole.by.contains(&term) {
                stems.insert(term, format!("{name}{suffix}"));
            }
        }
    }
    stems.retain(|&term, _| !matches!(terms.get(term), Term::Const(..)));
    stems
}

/// The distinct subterms of `roots`, each after its parts.
fn parts_first(terms: &Terms, roots: &[TermId]) -> Vec<TermId> {
    let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<_> = roots.iter().rev().map(|&it| (it, false)).collect();
    while let Some((term, is_finished)) = pending.pop() {
        if is_finished {
            order.push(term);
        } else if seen.insert(term) {
            pending.push((term, true));
            match terms.get(term) {
                Term::App(function, argument) => {
                    pending.extend([(argument, false), (function, false)]);
                }
                Term::Lam(_, body) => pending.push((body, false)),
                _ => {}
            }
        }
    }
    order
}
