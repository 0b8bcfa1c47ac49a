//! Flattens each declared structure to tables, checks it, and numbers the events of claims.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::ast::{self, EventSet, Expression, Form, Listing, StateClaim};
use super::constructions;
use super::tables::{Elaborated, Labels, explain, no_event, tabulate, too_large};
use crate::core::{Filling, Ocds, Property, Statement, Structure};
use crate::source::{Diagnostic, Span, limits};
use crate::syntax::ast::Tree;
use crate::syntax::resolve::Scope;
use crate::syntax::suggest::unknown;

/// Each `=>` can double the length of a label.
const LONGEST_LABEL: usize = 2_000;
/// Ordering the events of a construction is quadratic, and this much of it takes a few seconds.
const MOST_PAIRS: usize = 8 * Ocds::LIMIT * Ocds::LIMIT;

/// The declared structures of a file and its imports.
pub struct Structures<'a> {
    tree: &'a Tree,
    scopes: Vec<Scope<'a, usize>>,
    /// `None` while a declaration is being flattened.
    known: FxHashMap<usize, Option<Rc<Valid>>>,
    /// Those that claims mention, in the order of the program.
    claimed: IndexSet<Option<usize>>,
    nesting: u32,
    /// The pairs of events compared so far.
    pairs: usize,
}

struct Valid {
    structure: Structure,
    ocds: Ocds,
    labels: Labels,
}

impl<'a> Structures<'a> {
    /// Checks every declaration, whether or not a claim mentions it.
    pub fn new(tree: &'a Tree) -> Result<Self, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let declarations = tree.structures.iter().map(|it| &it.0).zip(0..);
        let mut structures = Structures {
            tree,
            scopes: crate::syntax::resolve::scopes(tree, declarations, &mut errors),
            known: FxHashMap::default(),
            claimed: IndexSet::new(),
            nesting: 0,
            pairs: 0,
        };
        if !errors.is_empty() {
            return Err(errors);
        }
        for (index, (name, _)) in tree.structures.iter().enumerate() {
            structures.declared(index, name.span)?;
        }
        Ok(structures)
    }

    /// The statement of `claim`. Its structure is added to `listed` if no earlier claim had it.
    pub fn statement(
        &mut self,
        claim: &StateClaim,
        listed: &mut Vec<Structure>,
    ) -> Elaborated<Statement> {
        let (declaration, valid) = self.named(&claim.structure.text, claim.structure.span)?;
        let (place, is_new) = self.claimed.insert_full(declaration);
        listed.extend(
            is_new.then(|| Structure {
                name: claim.structure.text.clone(),
                ..valid.structure.clone()
            }),
        );
        Ok(Statement::State {
            structure: place as u32,
            events: valid.set(&claim.set)?,
            property: match &claim.property {
                ast::Property::State => Property::State,
                ast::Property::Total => Property::Total,
                ast::Property::Complete => Property::Complete,
                ast::Property::Below(upper) => Property::Below(valid.set(upper)?),
            },
        })
    }

    /// The structure with this name, and its declaration unless it is `o`.
    fn named(&mut self, name: &str, span: Span) -> Elaborated<(Option<usize>, Rc<Valid>)> {
        let scope = &self.scopes[span.file as usize];
        match scope.get(name) {
            Some(&(index, _)) => Ok((Some(index), self.declared(index, span)?)),
            None if name == "o" => Ok((None, Valid::new(constructions::answer(), span, None)?)),
            None => Err(unknown("structure", name, span, scope, 0)),
        }
    }

    fn declared(&mut self, index: usize, mention: Span) -> Elaborated<Rc<Valid>> {
        if let Some(known) = self.known.get(&index) {
            let cyclic = || mention.error("this structure is defined in terms of itself");
            return known.clone().ok_or_else(cyclic);
        }
        self.known.insert(index, None);
        let valid = self.valid(&self.tree.structures[index].1)?;
        self.known.insert(index, Some(valid.clone()));
        Ok(valid)
    }

    fn valid(&mut self, expression: &Expression) -> Elaborated<Rc<Valid>> {
        let span = expression.span;
        if self.nesting >= limits::NESTING {
            return Err(limits::too_deep(span));
        }
        self.nesting += 1;
        let valid = match &expression.form {
            Form::Named(name) => self.named(name, span)?.1,
            Form::Listed(listing) => Valid::new(tabulate(listing, span)?, span, Some(listing))?,
            Form::Product(factors) => {
                let mut product = Structure::default();
                for (factor, part) in factors.iter().zip(1..) {
                    constructions::add_factor(&mut product, &self.valid(factor)?.structure, part);
                    require_small(&product, span)?;
                }
                Valid::new(product, span, None)?
            }
            Form::Lift(inner) => {
                let lifted = constructions::lift(self.valid(inner)?.structure.clone());
                Valid::new(lifted, span, None)?
            }
            Form::Arrow(parts) => {
                let (from, to) = (self.valid(&parts[0])?, self.valid(&parts[1])?);
                let [from, to] = [&from, &to].map(|it| (&it.structure, &it.ocds));
                let space = constructions::arrow(from, to).map_err(|_| too_large(span))?;
                let valid = Valid::new(space, span, None)?;
                valid.require_short_labels(span)?;
                valid
            }
        };
        self.nesting -= 1;
        if !matches!(expression.form, Form::Named(_)) {
            self.pairs += valid.ocds.events().len().pow(2);
        }
        if self.pairs > MOST_PAIRS {
            return Err(span.error(format!(
                "the structures up to here pass the limit of {MOST_PAIRS} pairs of events"
            )));
        }
        Ok(valid)
    }
}

fn require_small(structure: &Structure, span: Span) -> Elaborated<()> {
    let events = structure.cells.len() + structure.events.len();
    let is_small = events.max(structure.values.len()) <= Ocds::LIMIT;
    is_small.then_some(()).ok_or_else(|| too_large(span))
}

impl Valid {
    fn new(structure: Structure, span: Span, listing: Option<&Listing>) -> Elaborated<Rc<Valid>> {
        let ocds = Ocds::declared(&structure);
        Ok(Rc::new(Valid {
            ocds: ocds.map_err(|fault| explain(fault, &structure, span, listing))?,
            labels: Labels::of(&structure),
            structure,
        }))
    }

    fn require_short_labels(&self, span: Span) -> Elaborated<()> {
        if (self.structure.cells.iter()).all(|cell| cell.len() <= LONGEST_LABEL) {
            return Ok(());
        }
        Err(span.error(format!(
            "a cell of this structure has a label past the limit of {LONGEST_LABEL} bytes"
        )))
    }

    fn set(&self, written: &EventSet) -> Elaborated<Vec<Filling>> {
        let mut set = self.ocds.empty();
        for event in &written.events {
            let number = self.ocds.event(self.labels.filling(event)?);
            let number = number.ok_or_else(|| no_event(event))?;
            if written.upwards {
                set = self.ocds.with(&set, number);
            } else {
                set.insert(number);
            }
        }
        Ok(set.members().map(|it| self.ocds.events()[it]).collect())
    }
}
