//! States and proves what `show … algorithm` lists at a type with `N`.

use super::ExportError;
use super::events::{applied, bracketed};
use super::grounds::{Writer, entries};
use super::notation::{Doc, File, Printer, Scope, conjunction};
use super::symbolic::{EventClaim, holes, with_values};
use super::terms::TermTable;
use super::words::{BY_KERNEL, testing_name};
use crate::certificate::{Criterion, Evidence, Listing, SymbolicEvent, Verdict};
use crate::core::{Query, Show, TermId};
use crate::kernel::Checked;

fn subject(show: &Show) -> TermId {
    let Query::Algorithm(_, term) = show.query else {
        unreachable!("the kernel takes no listing for another query")
    };
    term
}

fn proved(evidence: &SymbolicEvent) -> Verdict {
    Verdict::Proved(vec![Evidence::SymbolicEvent(evidence.clone())])
}

/// The properties that a criterion shows, or their negations.
fn properties(criterion: &Criterion) -> &'static [&'static str] {
    match criterion {
        Criterion::Total | Criterion::Partial => &["Total"],
        Criterion::Flat | Criterion::OrderedSafe(_) | Criterion::Limit(_) => &["FinitelySafe"],
        Criterion::OrderedBranching(_) | Criterion::Fan(..) => &["FiniteBranching"],
        Criterion::Bounded(_) => &["FinitelySafe", "FiniteBranching"],
    }
}

/// One statement for each event or family and each criterion, and `True` if there is none.
pub fn statements(
    show: &Show,
    listings: &[Listing],
    checked: &Checked,
    printer: &mut Printer,
    file: File,
) -> Result<Vec<Doc>, ExportError> {
    let (term, mut parts) = (subject(show), Vec::new());
    for listing in listings {
        for (claim, evidence) in &listing.events {
            let stated =
                EventClaim::new(claim, &proved(evidence), checked).statement(printer, file)?;
            parts.push(if claim.binders.is_empty() { stated.doc } else { bracketed(stated.doc) });
        }
        for (criterion, _) in &listing.criteria {
            let ty = format!("⟪: {}⟫", printer.ty(checked.program().terms.type_of(term)));
            let head = format!("Certify.Term.algorithm {}", testing_name(listing.testing));
            let term = printer.quoted(term, &mut Scope::new(file, &[]))?;
            let algorithm = bracketed(applied(head, [term, Doc::text(ty)]));
            let has = |property: &str| algorithm.clone().append(format!(".{property}"));
            parts.push(match (criterion, properties(criterion)) {
                (Criterion::Partial | Criterion::Limit(_) | Criterion::Fan(..), all) => {
                    Doc::text("¬ ").append(has(all[0]))
                }
                (_, [only]) => has(only),
                (_, all) => bracketed(conjunction(all.iter().map(|it| has(it)).collect())),
            });
        }
    }
    if parts.is_empty() {
        parts.push(Doc::text("True"));
    }
    Ok(parts)
}

/// A proof of the conjunction of [`statements`].
pub fn proof(
    show: &Show,
    listings: &[Listing],
    checked: &Checked,
    printer: &mut Printer,
    table: &mut TermTable,
) -> Result<String, ExportError> {
    let (term, terms, mut parts) = (subject(show), &checked.program().terms, Vec::new());
    for listing in listings {
        for (claim, evidence) in &listing.events {
            parts.push(EventClaim::new(claim, &proved(evidence), checked).proof(printer, table)?);
        }
        for (criterion, steps) in &listing.criteria {
            let mut scope = Scope::new(File::Proof, &[]);
            // The numeral of `bounded` may use a variable for each parameter.
            let count =
                if let Criterion::Bounded(to) = criterion { terms.free_bound(*to) } else { 0 };
            let names: Vec<_> = (0..count).map(|_| scope.declare("n", printer.names)).collect();
            let (testing, ty) = (testing_name(listing.testing), printer.ty(terms.type_of(term)));
            let mut writer = Writer { printer, scope: &mut scope };
            let (term, criterion) = (writer.term(term)?, writer.criterion(criterion)?);
            let (criterion, steps) =
                (with_values(&names, &holes(names.len()), &criterion), entries(steps));
            parts.push(format!(
                "(checked.criterion {testing} ⟪: {ty}⟫ {term} {criterion} {steps} {BY_KERNEL} :)"
            ));
        }
    }
    Ok(match &parts[..] {
        [] => "trivial".into(),
        [only] => only.clone(),
        _ => format!("⟨{}⟩", parts.join(",\n  ")),
    })
}
