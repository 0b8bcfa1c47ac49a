//! States and proves what is said of tables, by `Certify/Biorder/Tabulation.lean`.

use super::ExportError;
use super::denotations::{arguments, by_entry, chain, domain, fact};
use super::formula::{Finding, Formula};
use super::names::Name;
use super::notation::{Doc, File, Printer, Scope, WIDTH, list};
use super::terms::TermTable;
use super::words::{BY_KERNEL, testing_name};
use crate::certificate::{Certificate, Definability, Evidence, Tabulation};
use crate::core::{Claim, Table, Terms, Testing, Type};

/// The definition of `table`, as a person reads it.
pub fn definition(
    table: &Table,
    name: &Name,
    terms: &Terms,
    printer: &mut Printer,
) -> Result<String, ExportError> {
    let (mut parameters, mut result) = (Vec::new(), table.ty);
    let count = table.rows.first().map_or(0, |row| row.patterns.len());
    while let (Type::Arrow(from, to), true) = (terms.types.get(result), parameters.len() < count) {
        parameters.push(format!("⟪: {}⟫", printer.ty(from)));
        result = to;
    }
    let mut rows = Vec::new();
    for row in &table.rows {
        let mut quoted = |term| printer.quoted(term, &mut Scope::new(File::Proof, &[]));
        let patterns = row.patterns.iter().map(|pattern| match *pattern {
            Some(term) => Ok(Doc::text(".some ").append(quoted(term)?)),
            None => Ok(Doc::text(".none")),
        });
        let patterns = list(patterns.collect::<Result<_, _>>()?, Doc::softline());
        let pair = patterns.append(",").append(Doc::line());
        let pair = pair.append(quoted(row.result)?).nest(1).group();
        rows.push(Doc::text("(").append(pair).append(")"));
    }
    Ok(format!(
        "noncomputable def {name} : Certify.CaseTable where\n  \
         parameters := [{}]\n  result := ⟪: {}⟫\n  rows :=\n    {}\n\n",
        parameters.join(", "),
        printer.ty(result),
        list(rows, Doc::hardline()).nest(4).pretty(WIDTH)
    ))
}

/// The full Lean name of a table.
pub fn name(table: u32, printer: &Printer) -> String {
    format!("Source.Tables.{}", printer.names.tables[table as usize])
}

/// The testing of a tabulation.
pub fn testing(tabulation: &Tabulation, certificate: &Certificate) -> Testing {
    certificate.domains[tabulation.results.index()].testing
}

pub fn is_stable(table: &str, testing: Testing) -> Doc {
    let testing = testing_name(testing);
    Doc::text(format!("Certify.MonotoneStable ({table}.function {testing})"))
}

pub fn has_indices(table: &str, testing: Testing, indices: &[u32]) -> Doc {
    let testing = testing_name(testing);
    Doc::text(format!("{table}.HasIndices {testing} {indices:?}"))
}

pub fn is_denoted_by(table: &str, testing: Testing, term: Doc) -> Doc {
    let head = Doc::text(format!("{table}.IsDenotedBy {}", testing_name(testing)));
    head.append(Doc::line().append(term).nest(2)).group()
}

/// Lean's `Tabulation`.
pub fn tabulated(table: &str, tabulation: &Tabulation, certificate: &Certificate) -> String {
    let parameters = tabulation.parameters.iter();
    let parameters = chain(parameters.map(|&id| format!(".cons {}", domain(id))));
    let rows = tabulation.rows.iter().map(|(patterns, result)| {
        let pattern = |it: &Option<_>| it.map_or(".any".into(), |id| format!(".cons {}", fact(id)));
        let patterns = chain(patterns.iter().map(pattern));
        format!(".cons {patterns} {}\n     ", fact(*result))
    });
    format!(
        "(Masks.Tabulation.mk (m := {}) (table := {table}) _ _ _\n    {parameters} {}\n    {})",
        testing_name(testing(tabulation, certificate)),
        domain(tabulation.results),
        chain(rows)
    )
}

/// A proof of a `stable` claim, or of its negation.
pub fn proof(
    (claim, truth): (&Claim, bool),
    table: &str,
    evidence: &[Evidence],
    certificate: &Certificate,
) -> String {
    let finding = |evidence: &Evidence| {
        let (tabulation, theorem, holds) = match evidence {
            Evidence::Stable { tabulation, .. } => (tabulation, "stable", true),
            Evidence::Unstable(tabulation, _) => (tabulation, "unstable", false),
            _ => unreachable!("the kernel takes no other evidence for a table"),
        };
        let function = tabulated(table, tabulation, certificate);
        Finding {
            about: (testing(tabulation, certificate), false, holds),
            proof: format!("{function}.{theorem} {BY_KERNEL}"),
        }
    };
    let findings: Vec<_> = evidence.iter().map(finding).collect();
    let proof = Formula::of(claim).proof(truth, &findings);
    proof.expect("the kernel evaluated the same formula")
}

/// A proof of [`is_denoted_by`].
pub fn denotes(
    table: &str,
    shown: &Definability,
    certificate: &Certificate,
    terms: &mut TermTable,
) -> String {
    let domains = shown.tabulation.parameters.iter().rev();
    let domains = domains.map(|it| &certificate.domains[it.index()].elements);
    let application = |(mut number, &id): (usize, &_)| {
        let mut ids = Vec::new();
        for elements in domains.clone() {
            ids.insert(0, elements[number % elements.len()]);
            number /= elements.len();
        }
        format!("⟨{}, {}⟩", by_entry(id), arguments(&ids))
    };
    let applications = shown.applications.iter().enumerate().map(application);
    format!(
        "{}.denotedBy checked {} _\n    [{}] {BY_KERNEL}",
        tabulated(table, &shown.tabulation, certificate),
        terms.entry(shown.term),
        applications.collect::<Vec<_>>().join(",\n    ")
    )
}
