//! Reads the denotations of a checked certificate as states and as text.

use std::rc::Rc;

use crate::certificate::{Certificate, DenotationId, Tabulation};
use crate::core::{Bits, Model, Models, Program, Testing, TypeId};
use crate::kernel::Checked;
use crate::syntax::{Printer, Vocabulary};

pub struct Reader<'a> {
    checked: &'a Checked,
    pub(super) printer: Printer<'a>,
    models: Models,
}

impl<'a> Reader<'a> {
    pub fn new(checked: &'a Checked, vocabulary: Vocabulary) -> Self {
        Reader {
            checked,
            printer: Printer::new(checked.program(), vocabulary),
            models: Models::default(),
        }
    }

    pub(super) fn program(&self) -> &'a Program {
        self.checked.program()
    }

    pub(super) fn certificate(&self) -> &'a Certificate {
        self.checked.certificate()
    }

    pub(super) fn testing(&self, denotation: DenotationId) -> Testing {
        self.certificate().denotations[denotation.index()].testing
    }

    pub(super) fn testing_of_table(&self, tabulation: &Tabulation) -> Testing {
        self.certificate().domains[tabulation.results.index()].testing
    }

    pub(super) fn type_of(&self, denotation: DenotationId) -> TypeId {
        let term = self.certificate().denotations[denotation.index()].term;
        self.program().terms.type_of(term)
    }

    pub(super) fn model(&mut self, denotation: DenotationId) -> Rc<Model> {
        let (types, ty) = (&self.program().terms.types, self.type_of(denotation));
        (self.models.of(types, ty)).expect("the kernel has built this structure")
    }

    pub(super) fn term(&mut self, denotation: DenotationId) -> String {
        let term = self.certificate().denotations[denotation.index()].term;
        self.printer.term(term)
    }

    pub(super) fn terms(&mut self, denotations: &[DenotationId]) -> Vec<String> {
        denotations.iter().map(|&it| self.term(it)).collect()
    }

    pub(super) fn state(&self, denotation: DenotationId) -> Bits {
        self.checked.states()[denotation.index()].clone()
    }

    pub(super) fn states(&self, denotations: &[DenotationId]) -> Vec<Bits> {
        denotations.iter().map(|&it| self.state(it)).collect()
    }

    /// An entry of a cell as the source writes it.
    pub(super) fn slot(&mut self, denotation: DenotationId) -> String {
        if self.state(denotation).is_empty() {
            return "_".to_owned();
        }
        self.term(denotation)
    }

    /// The same for a bare state, if the certificate has a term for it.
    pub(super) fn slot_for(
        &mut self,
        testing: Testing,
        ty: TypeId,
        state: &Bits,
    ) -> Option<String> {
        if state.is_empty() {
            return Some("_".to_owned());
        }
        let mut all = (0..self.certificate().denotations.len()).map(DenotationId::at);
        let found = all.find(|&it| {
            (self.testing(it), self.type_of(it)) == (testing, ty) && self.state(it) == *state
        });
        found.map(|it| self.term(it))
    }
}
