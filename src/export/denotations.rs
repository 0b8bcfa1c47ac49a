//! Proves the certificate's denotations and domains, by `Certify/Biorder/Denotes.lean`.

use super::grids::{Grids, mask};
use super::notation::{File, Printer, Scope, WIDTH};
use super::terms::TermTable;
use super::words::{BY_KERNEL, testing_name};
use super::{ExportError, steps};
use crate::certificate::{DenotationId, DomainId};
use crate::core::Testing;
use crate::kernel::Checked;

/// The theorem that gives the state of a denotation's entry in the table of terms.
pub fn by_entry(id: DenotationId) -> String {
    format!("element{}", id.index())
}

/// The same theorem about the term as a statement writes it.
pub fn fact(id: DenotationId) -> String {
    format!("denotes{}", id.index())
}

/// The theorem that a list has all the states of a type.
pub fn domain(id: DomainId) -> String {
    format!("domain{}", id.index())
}

/// A value of a type with the constructors `cons` and `nil`.
pub fn chain(items: impl IntoIterator<Item = String>) -> String {
    let links: Vec<_> = items.into_iter().map(|it| format!("({it} ")).collect();
    format!("{}.nil{}", links.concat(), ")".repeat(links.len()))
}

/// Lean's `Arguments`.
pub fn arguments(ids: &[DenotationId]) -> String {
    chain(ids.iter().map(|&id| format!(".cons {}", by_entry(id))))
}

pub struct Denotations<'a> {
    checked: &'a Checked,
    pub grids: Grids,
    /// The name of each denotation's structure, and its state.
    states: Vec<(String, String)>,
}

impl<'a> Denotations<'a> {
    pub fn new(checked: &'a Checked) -> Result<Self, ExportError> {
        let (terms, mut grids) = (&checked.program().terms, Grids::default());
        let each = checked.certificate().denotations.iter();
        let states = each.zip(checked.states()).map(|(denotation, state)| {
            let ty = terms.type_of(denotation.term);
            let state = mask(&grids.model(&terms.types, ty).ocds, state);
            Ok((grids.name(&terms.types, ty)?, state))
        });
        let states = states.collect::<Result<_, _>>()?;
        Ok(Denotations { checked, grids, states })
    }

    /// The theorem [`by_entry`] for each denotation, after those that it cites.
    pub fn theorems(&self, table: &mut TermTable) -> String {
        let certificate = self.checked.certificate();
        let each = certificate.denotations.iter().zip(&self.states).zip(0..);
        let theorems = each.map(|((denotation, (model, state)), index)| {
            let [failing, passing] = [true, false].map(|fails| {
                let converges = fails == (denotation.testing == Testing::May);
                let tests = denotation.tests.iter();
                let tests = tests
                    .filter(|(_, step)| certificate.steps[step.index()].assumed.is_empty() == converges)
                    .map(|(ids, step)| format!("⟨{}, {}⟩", steps::entry(*step), arguments(ids)));
                tests.collect::<Vec<_>>().join(",\n    ")
            });
            let (name, entry) = (by_entry(DenotationId(index)), table.entry(denotation.term));
            let testing = testing_name(denotation.testing);
            format!(
                "theorem {name} : certificate.Denotes {model} {testing} {model}_type {entry} {state} :=\n  \
                 checked.denotes {testing} {model}_of _ _\n    [{failing}]\n    [{passing}] {BY_KERNEL}\n\n"
            )
        });
        theorems.collect()
    }

    /// The theorem [`fact`].
    pub fn spelled(&self, id: DenotationId, printer: &mut Printer) -> Result<String, ExportError> {
        let denotation = &self.checked.certificate().denotations[id.index()];
        let term = printer.quoted(denotation.term, &mut Scope::new(File::Proof, &[]))?;
        let term = term.nest(4).pretty(WIDTH).to_string();
        let testing = testing_name(denotation.testing);
        let (name, known, (model, state)) = (fact(id), by_entry(id), &self.states[id.index()]);
        Ok(format!(
            "theorem {name} : {model}.Denotes {testing} {model}_type\n    {term} {state} :=\n  \
             checked.spelled {known} _ {BY_KERNEL}\n\n"
        ))
    }

    /// The theorem [`domain`] for each domain.
    pub fn domains(&self) -> String {
        let each = self.checked.certificate().domains.iter().zip(0..);
        let theorems = each.map(|(listed, index)| {
            let (name, model) =
                (domain(DomainId(index)), &self.states[listed.elements[0].index()].0);
            let states = listed.elements.iter().map(|it| &self.states[it.index()].1[..]);
            let states = states.collect::<Vec<_>>().join(",\n  ");
            format!(
                "noncomputable def {name}_states : List Nat := [\n  {states}]\n\n\
                 theorem {name} : Masks.Domain.Of ⟨{model}, {name}_states⟩ {model}_type :=\n  \
                 {model}_of.enumerated _ {BY_KERNEL}\n\n"
            )
        });
        theorems.collect()
    }
}
