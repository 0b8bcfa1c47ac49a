//! States and proves the answer to each `show … abstraction`.

use super::ExportError;
use super::notation::{Doc, File, Printer, Scope, WIDTH, conjunction};
use super::terms::TermTable;
use super::words::BY_KERNEL;
use crate::certificate::{Certificate, Shown};
use crate::core::{Query, Show, Terms, Testing};

/// The inequation for each testing, if `shown` is an abstraction.
pub fn statement(
    (show, shown): &(Show, Shown),
    terms: &Terms,
    printer: &mut Printer,
    file: File,
) -> Result<Option<Doc>, ExportError> {
    let (Query::Abstraction(mode, own), Shown::Abstraction { term, .. }) = (show.query, shown)
    else {
        return Ok(None);
    };
    let head = format!("Certify.concretise ⟪: {}⟫", printer.ty(terms.type_of(own)));
    let finite = Doc::line().append(printer.quoted(*term, &mut Scope::new(file, &[]))?);
    let concrete = Doc::text(head).append(finite.nest(2)).group();
    let own = printer.quoted(own, &mut Scope::new(file, &[]))?;
    let parts = mode.testings().iter().map(|testing| {
        let (lower, relation, upper) = match testing {
            Testing::May => (&own, " ≲[may]", &concrete),
            Testing::Must => (&concrete, " ≲[must]", &own),
        };
        lower.clone().append(relation).append(Doc::line()).append(upper.clone()).group()
    });
    Ok(Some(conjunction(parts.collect())))
}

/// The theorem `show{number}` for each abstraction.
pub fn theorems(
    certificate: &Certificate,
    table: &mut TermTable,
    printer: &mut Printer,
) -> Result<String, ExportError> {
    let mut text = String::new();
    for (number, entry @ (show, shown)) in certificate.shows.iter().enumerate() {
        let (Query::Abstraction(mode, own), Shown::Abstraction { term, definitions }) =
            (show.query, shown)
        else {
            continue;
        };
        let stated = statement(entry, &table.terms, printer, File::Proof)?.unwrap_or_else(Doc::nil);
        let [quoted, finite] =
            [own, *term].map(|it| printer.quoted(it, &mut Scope::new(File::Proof, &[])));
        let (ty, entry) = (printer.ty(table.terms.type_of(own)), table.entry(own));
        let part = match mode.testings() {
            [Testing::May] => ".1",
            [Testing::Must] => ".2",
            _ => "",
        };
        text += &format!(
            "theorem show{number} :\n    {} :=\n  (Certify.Rule.erasure checked.wellTyped {definitions:?}\n    {}\n    \
             (checked.closed_sound (fragment := .full) (A := ⟪: {ty}⟫) (t := {entry})\n      (T := {}) {BY_KERNEL}).1\n    \
             {BY_KERNEL} .full){part}\n\n",
            stated.nest(4).pretty(WIDTH),
            finite?.nest(4).pretty(WIDTH),
            quoted?.nest(8).pretty(WIDTH),
        );
    }
    Ok(text)
}
