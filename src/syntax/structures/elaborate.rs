//! Flattens each declared structure to tables, checks it, and numbers the events of claims.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::ast::{self, Event, EventSet, Expression, Form, Listing, StateClaim};
use super::constructions;
use crate::core::{Filling, Ocds, Property, Statement, Structure, StructureFault};
use crate::source::{Diagnostic, Span, limits};
use crate::syntax::ast::{Name, Tree};
use crate::syntax::resolve::Scope;
use crate::syntax::suggest::unknown;

type Elaborated<T> = Result<T, Diagnostic>;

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

#[derive(Default)]
struct Labels {
    cells: IndexSet<String>,
    values: IndexSet<String>,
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

fn too_large(span: Span) -> Diagnostic {
    let limit = Ocds::LIMIT;
    span.error(format!("this structure is past the limit of {limit} events"))
}

fn require_small(structure: &Structure, span: Span) -> Elaborated<()> {
    let events = structure.cells.len() + structure.events.len();
    let is_small = events.max(structure.values.len()) <= Ocds::LIMIT;
    is_small.then_some(()).ok_or_else(|| too_large(span))
}

fn tabulate(listing: &Listing, span: Span) -> Elaborated<Structure> {
    let mut labels = Labels::default();
    let cell_order = declare(&listing.cells, &mut labels.cells);
    let value_order = declare(&listing.values, &mut labels.values);
    let mut events = IndexSet::new();
    for [cells, values] in &listing.fillings {
        for (cell, value) in (cells.iter()).flat_map(|c| values.iter().map(move |v| (c, v))) {
            events.insert((labels.cell(cell)?, labels.value(value)?));
            if events.len() > Ocds::LIMIT {
                return Err(too_large(span));
            }
        }
    }
    let enabling = listing.enabling.iter().map(|(event, enabled)| {
        let (cell, Some(value)) = labels.filling(event)? else {
            return Err(event.span.error("a failure enables nothing"));
        };
        if !events.contains(&(cell, value)) {
            return Err(no_event(event));
        }
        Ok(((cell, value), labels.cell(enabled)?))
    });
    let initial = listing.initial.iter().map(|cell| labels.cell(cell));
    Ok(Structure {
        name: String::new(),
        initial: initial.collect::<Elaborated<_>>()?,
        enabling: enabling.collect::<Elaborated<_>>()?,
        cells: labels.cells.into_iter().collect(),
        values: labels.values.into_iter().collect(),
        cell_order,
        value_order,
        events: events.into_iter().collect(),
    })
}

/// Numbers the members of `chains`, and returns the pairs that they put in order.
fn declare(chains: &[Vec<Name>], labels: &mut IndexSet<String>) -> Vec<(u32, u32)> {
    let mut order = Vec::new();
    for chain in chains {
        let number = |name: &Name| labels.insert_full(name.text.clone()).0 as u32;
        let chain: Vec<_> = chain.iter().map(number).collect();
        order.extend(chain.windows(2).map(|pair| (pair[0], pair[1])));
    }
    order
}

fn no_event(event: &Event) -> Diagnostic {
    let error = (event.span).error(format!("`{}` is not an event", event.text()));
    error.label("this value cannot fill this cell")
}

impl Labels {
    fn cell(&self, name: &Name) -> Elaborated<u32> {
        position("cell", &self.cells, name)
    }

    fn value(&self, name: &Name) -> Elaborated<u32> {
        position("value", &self.values, name)
    }

    fn filling(&self, event: &Event) -> Elaborated<Filling> {
        let value = event.value.as_ref().map(|value| self.value(value));
        Ok((self.cell(&event.cell)?, value.transpose()?))
    }
}

fn position(kind: &str, labels: &IndexSet<String>, name: &Name) -> Elaborated<u32> {
    const SHOWN: usize = 8;
    let found = labels.get_index_of(&name.text).map(|it| it as u32);
    found.ok_or_else(|| {
        let error = (name.span).error(format!("the structure has no {kind} `{}`", name.text));
        let shown: Vec<_> = labels.iter().take(SHOWN).map(|it| format!("`{it}`")).collect();
        let error = match labels.len() {
            0 => error,
            1..=SHOWN => error.help(format!("its {kind}s are {}", shown.join(", "))),
            _ => error.help(format!("its {kind}s include {}", shown.join(", "))),
        };
        error.suggest(&name.text, labels.iter().map(String::as_str))
    })
}

impl Valid {
    fn new(structure: Structure, span: Span, listing: Option<&Listing>) -> Elaborated<Rc<Valid>> {
        let ocds = Ocds::declared(&structure);
        Ok(Rc::new(Valid {
            ocds: ocds.map_err(|fault| explain(fault, &structure, span, listing))?,
            labels: Labels {
                cells: structure.cells.iter().cloned().collect(),
                values: structure.values.iter().cloned().collect(),
            },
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

fn explain(
    fault: StructureFault,
    structure: &Structure,
    span: Span,
    listing: Option<&Listing>,
) -> Diagnostic {
    let cycle = |kind, labels: &[String], [a, b]: [u32; 2]| {
        let (a, b) = (&labels[a as usize], &labels[b as usize]);
        span.error(format!("the {kind} `{a}` and `{b}` are each below the other"))
    };
    match fault {
        StructureFault::TooLarge => too_large(span),
        StructureFault::Dangling => span.error(format!("this is no structure: {fault}")),
        StructureFault::CellCycle(a, b) => cycle("cells", &structure.cells, [a, b]),
        StructureFault::ValueCycle(a, b) => cycle("values", &structure.values, [a, b]),
        StructureFault::Enabling(event @ (from, value), to) => {
            let place = structure.enabling.iter().position(|&it| it == (event, to));
            let written = listing.zip(place).map(|(it, place)| &it.enabling[place]);
            let span = written.map_or(span, |(event, cell)| event.span.to(cell.span));
            let [from, to] = [from, to].map(|cell| &structure.cells[cell as usize]);
            let value = &structure.values[value as usize];
            let error = span.error(format!(
                "`({from}, {value})` enables `{to}`, but `{from} < {to}` does not hold"
            ));
            error.help("an event can enable only cells strictly above its own")
        }
    }
}
