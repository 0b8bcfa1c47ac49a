//! Terms for the states of the kernel's explicit structures.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::elements::Element;
use crate::core::{Bits, Model, TermId, Testing, TypeId};
use crate::search::prover::Prover;

#[derive(Default)]
pub struct States(FxHashMap<(TypeId, Bits), Element>);

impl Prover<'_> {
    fn element_of(&mut self, model: &Model, state: &Bits) -> Element {
        let key = (model.ty, state.clone());
        if let Some(&known) = self.refinement.states.0.get(&key) {
            return known;
        }
        let mut element = self.refinement.elements.empty(&self.terms.types, model.ty);
        for event in model.ocds.least_events(state) {
            let parts = model.parameters.iter().zip(model.point(event));
            let parts: Vec<_> = parts.map(|(it, state)| self.element_of(&it.0, state)).collect();
            let point = self.refinement.elements.point(&parts);
            element = self.refinement.elements.with(element, point);
        }
        self.refinement.states.0.insert(key, element);
        element
    }

    /// A closed term that denotes `state`.
    pub fn term_of_state(&mut self, testing: Testing, model: &Model, state: &Bits) -> TermId {
        let element = self.element_of(model, state);
        self.term_of(testing, element)
    }

    /// A closed term of type `ty` for a monotone stable function. Each entry of `graph` is some
    /// arguments and then their result.
    pub fn term_of_graph(
        &mut self,
        testing: Testing,
        ty: TypeId,
        graph: impl Iterator<Item = Vec<(Rc<Model>, Bits)>>,
    ) -> TermId {
        let mut function = self.refinement.elements.empty(&self.terms.types, ty);
        for entry in graph {
            let mut parts: Vec<_> = entry.iter().map(|it| self.element_of(&it.0, &it.1)).collect();
            let result = parts.pop().expect("an entry ends with its result");
            let elements = &mut self.refinement.elements;
            for &rest in elements.least_points(result).iter() {
                let point = elements.point(&[&parts[..], &elements.parts(rest)].concat());
                function = elements.with(function, point);
            }
        }
        self.term_of(testing, function)
    }
}
