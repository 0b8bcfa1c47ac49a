//! States and proves the answer to each `show`.

use super::denotations::{domain, fact};
use super::notation::{Doc, File, Printer, Scope, conjunction, list};
use super::terms::TermTable;
use super::words::{BY_KERNEL, testing_name};
use super::{ExportError, events, listings, tables};
use crate::certificate::{Certificate, Definability, DenotationId, Shown};
use crate::core::{Query, Show};
use crate::kernel::Checked;

fn table_name(show: &Show, printer: &Printer) -> String {
    match show.query {
        Query::Term(_, table) | Query::TableAlgorithm(_, table) => tables::name(table, printer),
        _ => unreachable!("the kernel takes no tabulation for another query"),
    }
}

fn edges(pairs: &[(u32, u32)]) -> Doc {
    let pairs = pairs.iter().map(|it| Doc::text(format!("{it:?}")));
    list(pairs.collect(), Doc::softline())
}

/// What the answer says, unless it is unknown.
pub fn statement(
    (show, shown): &(Show, Shown),
    checked: &Checked,
    printer: &mut Printer,
    file: File,
) -> Result<Option<Doc>, ExportError> {
    let (certificate, terms) = (checked.certificate(), &checked.program().terms);
    let entry = |id: DenotationId| &certificate.denotations[id.index()];
    let scope = || Scope::new(file, &[]);
    let defined = |it: &Definability, printer: &mut Printer| {
        let term = printer.quoted(it.term, &mut scope())?;
        let testing = tables::testing(&it.tabulation, certificate);
        Ok(tables::is_denoted_by(&table_name(show, printer), testing, term))
    };
    let denotation = |id, printer: &mut Printer| {
        let (testing, term) = (testing_name(entry(id).testing), entry(id).term);
        let ty = format!("⟪: {}⟫", printer.ty(terms.type_of(term)));
        let rest = Doc::line().append(printer.quoted(term, &mut scope())?);
        let rest = rest.append(Doc::softline()).append(ty).nest(2);
        let head = Doc::text(format!("Certify.Term.denotation {testing}"));
        Ok::<_, ExportError>(head.append(rest).group())
    };
    let mut parts = Vec::new();
    match shown {
        Shown::Domain { elements, extensional, stable } => {
            let listed = &certificate.domains[elements.index()];
            let head = format!("Certify.Ty.HasDomain ⟪: {}⟫", printer.ty(listed.ty));
            let quoted = |&id: &_| printer.quoted(entry(id).term, &mut scope());
            let elements = listed.elements.iter().map(quoted);
            let elements = list(elements.collect::<Result<_, _>>()?, Doc::line());
            let lists = [elements, edges(extensional), edges(stable)];
            let lists = Doc::concat(lists.map(|it| Doc::line().append(it)));
            parts.push(Doc::text(head).append(lists.nest(2)).group());
        }
        Shown::Denotation(results) => {
            for &(own, short) in results {
                let left = denotation(own, printer)?.append(" =").append(Doc::line());
                parts.push(left.append(denotation(short, printer)?).group());
            }
        }
        Shown::Algorithm(results) => {
            for it in results {
                if let Some(table) = &it.table {
                    parts.push(defined(table, printer)?);
                }
                let source = (certificate, terms);
                parts.push(events::algorithm_statement(it, source, printer, &mut scope())?);
            }
        }
        Shown::Term(results) => {
            for it in results {
                parts.push(defined(it, printer)?);
            }
        }
        Shown::Unstable(tabulation, _) => {
            let testing = tables::testing(tabulation, certificate);
            let stable = tables::is_stable(&table_name(show, printer), testing);
            parts.push(Doc::text("¬ ").append(stable));
        }
        Shown::Families(shown) => {
            parts = listings::statements(show, shown, checked, printer, file)?
        }
        Shown::Unknown(_) | Shown::Abstraction { .. } => return Ok(None),
    }
    Ok(Some(conjunction(parts)))
}

/// A proof of [`statement`], for a query at a finite type that has one.
pub fn proof(
    (show, shown): &(Show, Shown),
    certificate: &Certificate,
    printer: &Printer,
    terms: &mut TermTable,
) -> String {
    let table = || table_name(show, printer);
    let mut defined = |it| tables::denotes(&table(), it, certificate, terms);
    let parts: Vec<String> = match shown {
        Shown::Domain { elements, .. } => {
            let listed = certificate.domains[elements.index()].elements.iter();
            // Lean would put off the items of a long list in brackets, and the statement needs them.
            let link = |&id: &_| format!("Masks.Element.mk {} ::\n    ", fact(id));
            let (domain, listed) = (domain(*elements), listed.map(link).collect::<String>());
            vec![format!("{domain}.hasDomain ({listed}[]) _ _ {BY_KERNEL}")]
        }
        Shown::Denotation(results) => {
            let same = |&(own, short): &_| format!("{}.same {}", fact(own), fact(short));
            results.iter().map(same).collect()
        }
        Shown::Algorithm(results) => {
            let each = results.iter().flat_map(|it| {
                let table = it.table.as_ref().map(&mut defined);
                table.into_iter().chain([events::algorithm_proof(it)])
            });
            each.collect()
        }
        Shown::Term(results) => results.iter().map(defined).collect(),
        Shown::Unstable(tabulation, _) => {
            let function = tables::tabulated(&table(), tabulation, certificate);
            vec![format!("{function}.unstable {BY_KERNEL}")]
        }
        Shown::Families(_) | Shown::Unknown(_) | Shown::Abstraction { .. } => {
            unreachable!("it has no such proof")
        }
    };
    match &parts[..] {
        [only] => only.clone(),
        _ => format!("⟨{}⟩", parts.join(",\n  ")),
    }
}
