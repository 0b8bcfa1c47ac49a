//! The part of an export that speaks of the model: tables, events, structures and queries.

use std::collections::BTreeSet;

use super::denotations::Denotations;
use super::notation::{Doc, File, Printer, WIDTH, conjunction};
use super::statements::{Proposition, theorem};
use super::symbolic::EventClaim;
use super::terms::TermTable;
use super::words::BY_KERNEL;
use super::{ExportError, abstractions, listings, queries, structures, tables};
use crate::certificate::{Certificate, DenotationId, Event, Evidence, Shown, Tabulation, Verdict};
use crate::core::{Claim, Statement, Testing};
use crate::kernel::Checked;

/// What `Definitions.lean` imports, if the export speaks of the model.
pub const TRUSTED: [&str; 3] = ["Certify.Events", "Certify.Functions", "Certify.Structures"];

pub fn is_subject_of(claim: &Claim) -> bool {
    matches!(
        claim.statement,
        Statement::Stable(_) | Statement::Event { .. } | Statement::State { .. }
    )
}

/// Whether the export needs the theory of biorders, which takes a while to build.
pub fn is_used(certificate: &Certificate) -> bool {
    let mut shows = certificate.shows.iter();
    certificate.claims.iter().any(|it| is_subject_of(&it.0))
        || shows.any(|it| !matches!(it.1, Shown::Unknown(_) | Shown::Abstraction { .. }))
}

fn structure_name(structure: u32, printer: &Printer) -> String {
    let name = &printer.names.structures[structure as usize];
    format!("Source.Structures.{name}")
}

/// The structures that a decided claim speaks of.
fn judged_structures(certificate: &Certificate) -> BTreeSet<u32> {
    let judged = |(claim, verdict): &(Claim, Verdict)| match (&claim.statement, verdict) {
        (_, Verdict::Unknown(_)) => None,
        (Statement::State { structure, .. }, _) => Some(*structure),
        _ => None,
    };
    certificate.claims.iter().filter_map(judged).collect()
}

/// The tables and structures, for `Definitions.lean`.
pub fn definitions(checked: &Checked, printer: &mut Printer) -> Result<String, ExportError> {
    let (program, names) = (checked.program(), printer.names);
    let tables = program.tables.iter().zip(&names.tables);
    let tables = tables.map(|(it, name)| tables::definition(it, name, &program.terms, printer));
    let structures = program.structures.iter().zip(&names.structures);
    let structures = structures.map(|(it, name)| structures::definition(it, name));
    let sections: [(_, String); 2] =
        [("Tables", tables.collect::<Result<_, _>>()?), ("Structures", structures.collect())];
    let filled = sections.iter().filter(|it| !it.1.is_empty());
    let wrap = |(space, text): &(_, _)| {
        format!("\nnamespace Source.{space}\n\n{text}end Source.{space}\n")
    };
    Ok(filled.map(wrap).collect())
}

/// What a claim about the model says.
pub fn proposition(
    (claim, verdict): &(Claim, Verdict),
    checked: &Checked,
    printer: &mut Printer,
    file: File,
) -> Result<Proposition, ExportError> {
    let testings = claim.mode.testings();
    let (doc, tight) = match &claim.statement {
        Statement::Stable(table) => {
            let table = tables::name(*table, printer);
            let each = testings.iter().map(|&it| tables::is_stable(&table, it));
            (conjunction(each.collect()), testings.len() == 1)
        }
        Statement::State { structure, events, property } => {
            let name = structure_name(*structure, printer);
            (structures::statement(&name, events, property), true)
        }
        _ => return EventClaim::new(claim, verdict, checked).statement(printer, file),
    };
    let stated = Proposition { doc, tight };
    Ok(if claim.negated { stated.negated() } else { stated })
}

/// A theorem that gives the sequentiality indices of a stable table.
struct Indices {
    name: String,
    statement: Doc,
    proof: String,
}

fn indices(certificate: &Certificate, printer: &Printer) -> Vec<Indices> {
    let mut theorems = Vec::new();
    for ((claim, verdict), name) in certificate.claims.iter().zip(&printer.names.claims) {
        let Statement::Stable(table) = claim.statement else {
            continue;
        };
        let table = tables::name(table, printer);
        for &testing in claim.mode.testings() {
            let found = verdict.evidence().iter().find_map(|it| match it {
                Evidence::Stable { tabulation, indices, .. }
                    if tables::testing(tabulation, certificate) == testing =>
                {
                    Some((tabulation, indices))
                }
                _ => None,
            });
            let word = if testing == Testing::May { "may" } else { "must" };
            theorems.extend(found.map(|(tabulation, indices)| {
                let function = tables::tabulated(&table, tabulation, certificate);
                Indices {
                    name: format!("{name}.{word}_indices"),
                    statement: tables::has_indices(&table, testing, indices),
                    proof: format!("{function}.hasIndices _ {BY_KERNEL}"),
                }
            }));
        }
    }
    theorems
}

/// The theorems of `Claims.lean` that follow the claims, and their names.
pub fn results(
    checked: &Checked,
    printer: &mut Printer,
) -> Result<(String, Vec<String>), ExportError> {
    let (certificate, mut text, mut names) = (checked.certificate(), String::new(), Vec::new());
    let mut add = |name: String, statement, proof: String, text: &mut String| {
        *text += &format!("{}\n\n", theorem(&name, statement, &proof).group().pretty(WIDTH));
        names.push(name);
    };
    for (number, it) in indices(certificate, printer).into_iter().enumerate() {
        add(it.name, it.statement, format!("indices{number}"), &mut text);
    }
    for (number, (show, name)) in certificate.shows.iter().zip(&printer.names.shows).enumerate() {
        let erased =
            abstractions::statement(show, &checked.program().terms, printer, File::Claims)?;
        if erased.is_some() {
            text += "/-- `Certify/Concretisation.lean` defines `concretise`. -/\n";
        }
        match erased.or(queries::statement(show, checked, printer, File::Claims)?) {
            Some(statement) => add(name.to_string(), statement, format!("show{number}"), &mut text),
            None => text += &format!("-- {name} is unknown.\n\n"),
        }
    }
    Ok((text, names))
}

/// The denotations whose terms a statement spells out.
#[derive(Default)]
struct Spelled(BTreeSet<DenotationId>);

impl Spelled {
    fn of(certificate: &Certificate) -> Self {
        let mut all = Spelled::default();
        for it in certificate.claims.iter().flat_map(|it| it.1.evidence()) {
            match it {
                Evidence::Stable { tabulation, .. } | Evidence::Unstable(tabulation, _) => {
                    all.table(tabulation)
                }
                Evidence::Event { algorithm, event, .. } => {
                    all.0.insert(*algorithm);
                    all.event(event);
                }
                _ => {}
            }
        }
        for (_, shown) in &certificate.shows {
            all.answer(shown, certificate);
        }
        all
    }

    fn answer(&mut self, shown: &Shown, certificate: &Certificate) {
        match shown {
            Shown::Domain { elements, .. } => {
                self.0.extend(&certificate.domains[elements.index()].elements)
            }
            Shown::Denotation(results) => self.0.extend(results.iter().flat_map(|it| [it.0, it.1])),
            Shown::Algorithm(results) => {
                for it in results {
                    self.0.insert(it.denotation);
                    it.table.iter().for_each(|it| self.table(&it.tabulation));
                    it.events.iter().for_each(|it| self.event(it));
                    for (index, cells) in &it.indices {
                        self.event(index);
                        self.0.extend(cells.iter().flatten());
                    }
                }
            }
            Shown::Term(results) => results.iter().for_each(|it| self.table(&it.tabulation)),
            Shown::Unstable(tabulation, _) => self.table(tabulation),
            Shown::Families(_) | Shown::Unknown(_) | Shown::Abstraction { .. } => {}
        }
    }

    fn table(&mut self, tabulation: &Tabulation) {
        for (patterns, result) in &tabulation.rows {
            self.0.extend(patterns.iter().flatten().chain([result]));
        }
    }

    fn event(&mut self, event: &Event) {
        let asked = event.asks.iter().flat_map(|it| &it.1);
        self.0.extend(event.at.iter().chain(asked));
    }
}

/// The proofs about the model. Each part needs those before it.
pub struct Proofs {
    /// The structures of types, and their states.
    pub grids: String,
    /// The rule `denotation`.
    pub denotations: String,
    /// The claims and queries.
    pub results: String,
    /// The events and algorithms that rest on obligations, and need none of the above.
    pub symbolic: String,
    /// The module with their rules.
    pub symbolic_rules: &'static str,
}

impl Proofs {
    pub fn new(
        checked: &Checked,
        terms: &mut TermTable,
        printer: &mut Printer,
    ) -> Result<Self, ExportError> {
        let (certificate, denotations) = (checked.certificate(), Denotations::new(checked)?);
        let mut results = String::new();
        for id in Spelled::of(certificate).0 {
            results += &denotations.spelled(id, printer)?;
        }
        for index in judged_structures(certificate) {
            let structure = &certificate.structures[index as usize];
            results += &structures::declaration(structure, index, &structure_name(index, printer))?;
        }
        let (mut symbolic, mut symbolic_rules) = (String::new(), "Certify.Events.Steps");
        let theorem = |name: String, statement: Doc, proof: String| {
            let statement = statement.nest(4).pretty(WIDTH).to_string();
            format!("theorem {name} :\n    {statement} :=\n  {proof}\n\n")
        };
        for (index, decided @ (claim, verdict)) in certificate.claims.iter().enumerate() {
            if !is_subject_of(claim) || matches!(verdict, Verdict::Unknown(_)) {
                continue;
            }
            let truth = matches!(verdict, Verdict::Proved(_));
            let stated = proposition(decided, checked, printer, File::Proof)?;
            let proof = match claim.statement {
                Statement::Stable(table) => {
                    let table = tables::name(table, printer);
                    tables::proof((claim, truth), &table, verdict.evidence(), certificate)
                }
                Statement::State { .. } => structures::proof(decided),
                _ => EventClaim::new(claim, verdict, checked).proof(printer, terms)?,
            };
            let stated = if truth { stated } else { stated.negated() };
            let mut cited = verdict.evidence().iter();
            let is_symbolic = cited.any(|it| matches!(it, Evidence::SymbolicEvent(_)));
            let part = if is_symbolic { &mut symbolic } else { &mut results };
            *part += &theorem(format!("claim{index}"), stated.doc, proof);
        }
        for (number, it) in indices(certificate, printer).into_iter().enumerate() {
            results += &theorem(format!("indices{number}"), it.statement, it.proof);
        }
        for (number, show) in certificate.shows.iter().enumerate() {
            let Some(statement) = queries::statement(show, checked, printer, File::Proof)? else {
                continue;
            };
            let name = format!("show{number}");
            if let Shown::Families(listings) = &show.1 {
                let proof = listings::proof(&show.0, listings, checked, printer, terms)?;
                symbolic += &theorem(name, statement, proof);
                symbolic_rules = "Certify.Events.Criteria";
            } else {
                results +=
                    &theorem(name, statement, queries::proof(show, certificate, printer, terms));
            }
        }
        Ok(Proofs {
            grids: denotations.grids.declarations.clone() + &denotations.domains(),
            denotations: denotations.theorems(terms),
            results,
            symbolic,
            symbolic_rules,
        })
    }
}
