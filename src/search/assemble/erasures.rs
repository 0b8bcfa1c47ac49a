//! Answers `show … abstraction`. It needs no search, but adds definitions to the certificate.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::certificate::Shown;
use crate::core::{Definition, Eraser, Term, TermId, Terms, TypeId};

/// The definitions of a certificate, and where the erasure of each is among them.
pub struct Erasures {
    pub definitions: Vec<Definition>,
    partners: BTreeMap<u32, u32>,
}

impl Erasures {
    pub fn new(definitions: Vec<Definition>) -> Self {
        Erasures { definitions, partners: BTreeMap::new() }
    }

    pub fn abstraction(&mut self, terms: &mut Terms, term: TermId) -> Shown {
        let (known, before) = (self.definitions.len(), self.partners.clone());
        self.erase(terms, term).unwrap_or_else(|| {
            self.definitions.truncate(known);
            self.partners = before;
            Shown::Unknown(format!("erasing it passes the limit of {} nodes", Eraser::LIMIT))
        })
    }

    fn erase(&mut self, terms: &mut Terms, term: TermId) -> Option<Shown> {
        let nodes = terms.reachable(&self.definitions, &[term]);
        let used = nodes
            .iter()
            .filter_map(|it| if let Term::Def(index, _) = *it { Some(index) } else { None });
        let (mut partners, mut added) = (Vec::new(), Vec::new());
        for index in used {
            let next = (self.definitions.len() + added.len()) as u32;
            let partner = *self.partners.entry(index).or_insert_with(|| {
                let body = self.definitions[index as usize].body;
                let nodes = terms.reachable(&self.definitions, &[body]);
                let has_numerals = nodes.into_iter().any(|it| {
                    let part = terms.make(it);
                    !terms.types.is_finite(terms.type_of(part))
                });
                added.extend(has_numerals.then_some(index));
                if has_numerals { next } else { index }
            });
            partners.push((index, partner));
        }
        let mut eraser = Eraser::new(terms, &partners);
        let mut taken: FxHashSet<String> =
            self.definitions.iter().map(|it| it.name.clone()).collect();
        for index in added {
            let original = &self.definitions[index as usize];
            let numbered = (2..).map(|number| format!("{}_erased{number}", original.name));
            let mut wishes = [format!("{}_erased", original.name)].into_iter().chain(numbered);
            let (name, mut names) = (wishes.find(|it| taken.insert(it.clone()))?, Vec::new());
            if !original.names.is_empty() {
                keep_names(terms, original.body, &mut original.names.iter(), &mut names);
            }
            let body = eraser.erase(terms, original.body)?;
            self.definitions.push(Definition { name, body, names });
        }
        Some(Shown::Abstraction { term: eraser.erase(terms, term)?, definitions: partners })
    }
}

/// The names of the `λ`s that the erasure of `term` has, in preorder.
fn keep_names(
    terms: &Terms,
    term: TermId,
    all: &mut std::slice::Iter<String>,
    kept: &mut Vec<String>,
) {
    match terms.get(term) {
        Term::Lam(ty, body) => {
            kept.extend(all.next().filter(|_| ty != TypeId::NUMERAL).cloned());
            keep_names(terms, body, all, kept);
        }
        Term::App(function, argument) => {
            if terms.get(function) != Term::Choose {
                keep_names(terms, function, all, kept);
            }
            keep_names(terms, argument, all, kept);
        }
        Term::Choose => kept.push("a".to_owned()),
        _ => {}
    }
}
