//! Classes: closures of one type that agree on every question asked of them so far.
//!
//! A class is a list of questions with answers, and an answer never changes. A closure that gives
//! the other answer moves to a sibling class, so the classes of a type form a decision tree.

use std::collections::hash_map;

use rustc_hash::FxHashMap;

use super::cells::{Reader, Readers};
use super::values::{ClassId, Kind, TupleId, Value};
use super::{Engine, Method};
use crate::core::{TermId, TypeId, index_type};
use crate::search::limits::Stop;

index_type! {
    /// A term with values for its loose variables, in the present round.
    ClosureId
}

pub type ClosureKey = (TermId, TupleId);

#[derive(Clone, Copy)]
struct Entry {
    question: TupleId,
    converges: bool,
    /// The class of the closures that first differ here.
    sibling: Option<ClassId>,
}

struct Class {
    entries: Vec<Entry>,
    /// The class that it branches from, and the position where it does.
    fork: Option<(ClassId, usize)>,
    /// The closure that opened the class, whose answers are its guesses.
    first: ClosureKey,
    members: Vec<ClosureId>,
}

struct Closure {
    key: ClosureKey,
    class: Option<ClassId>,
    /// How many entries of its class it is known to agree with.
    agreed: usize,
    readers: Readers,
}

#[derive(Default)]
pub struct Classes {
    classes: Vec<Class>,
    roots: FxHashMap<TypeId, ClassId>,
    answers: FxHashMap<(ClassId, TupleId), bool>,
    closures: Vec<Closure>,
    closure_ids: FxHashMap<ClosureKey, ClosureId>,
}

impl Classes {
    pub fn clear(&mut self) {
        self.classes.clear();
        self.roots.clear();
        self.answers.clear();
    }

    pub fn size(&self) -> usize {
        self.answers.len() + self.closures.len()
    }

    pub fn forget_members(&mut self) {
        self.closures.clear();
        self.closure_ids.clear();
        for class in &mut self.classes {
            class.members.clear();
        }
    }

    fn open(
        &mut self,
        first: ClosureKey,
        entries: Vec<Entry>,
        fork: Option<(ClassId, usize)>,
    ) -> ClassId {
        let id = ClassId::at(self.classes.len());
        let answers = entries.iter().map(|it| ((id, it.question), it.converges));
        self.answers.extend(answers);
        self.classes.push(Class { entries, fork, first, members: Vec::new() });
        id
    }

    fn root(&mut self, ty: TypeId, closure: ClosureKey) -> ClassId {
        if let Some(&root) = self.roots.get(&ty) {
            return root;
        }
        let root = self.open(closure, Vec::new(), None);
        self.roots.insert(ty, root);
        root
    }

    fn sibling(&mut self, class: ClassId, at: usize, closure: ClosureKey) -> ClassId {
        let entries = &self.classes[class.index()].entries;
        if let Some(sibling) = entries[at].sibling {
            return sibling;
        }
        let mut entries = entries[..=at].to_vec();
        entries[at].converges ^= true;
        let sibling = self.open(closure, entries, Some((class, at)));
        self.classes[class.index()].entries[at].sibling = Some(sibling);
        sibling
    }
}

impl Engine<'_> {
    /// The class of a closure. `reader` hears when that changes.
    pub(super) fn classify(
        &mut self,
        reader: Reader,
        term: TermId,
        captured: TupleId,
    ) -> Result<ClassId, Stop> {
        let (classes, key) = (&mut self.tables.classes, (term, captured));
        let next = ClosureId::at(classes.closures.len());
        let id = *classes.closure_ids.entry(key).or_insert(next);
        if id == next {
            classes.closures.push(Closure {
                key,
                class: None,
                agreed: 0,
                readers: Readers::default(),
            });
        }
        let Closure { class, agreed, .. } = classes.closures[id.index()];
        let class = match class {
            Some(class) => self.sift(id, class, agreed)?,
            None => {
                let root = classes.root(self.terms.type_of(term), key);
                self.sift(id, root, 0)?
            }
        };
        let closure = &mut self.tables.classes.closures[id.index()];
        closure.readers = self.tables.cells.link(reader, closure.readers);
        Ok(class)
    }

    /// Sifts a closure again, from position `at` of its class.
    pub(super) fn reclassify(&mut self, id: ClosureId, at: usize) -> Result<(), Stop> {
        let classes = &self.tables.classes;
        let closure = &classes.closures[id.index()];
        let mut class = closure.class.expect("a closure in the queue has been sifted");
        let at = at.min(closure.agreed);
        while let Some((parent, _)) = classes.classes[class.index()].fork.filter(|it| it.1 >= at) {
            class = parent;
        }
        self.sift(id, class, at).map(drop)
    }

    /// Walks down the decision tree from entry `at` of `class`.
    fn sift(&mut self, id: ClosureId, mut class: ClassId, mut at: usize) -> Result<ClassId, Stop> {
        let key @ (term, captured) = self.tables.classes.closures[id.index()].key;
        while let Some(&entry) = self.tables.classes.classes[class.index()].entries.get(at) {
            self.spend()?;
            let cell = self.closure_at(term, captured, entry.question)?;
            if self.tables.cells.read(cell, Reader::Closure(id, at as u32)) != entry.converges {
                let closure = &self.tables.classes.closures[id.index()];
                self.guessed_wrongly |= entry.converges && closure.class == Some(class);
                class = self.tables.classes.sibling(class, at, key);
            }
            at += 1;
        }
        let classes = &mut self.tables.classes;
        let closure = &mut classes.closures[id.index()];
        closure.agreed = at;
        if closure.class.replace(class) != Some(class) {
            classes.classes[class.index()].members.push(id);
            let readers = std::mem::take(&mut closure.readers);
            self.tables.cells.notify(readers);
        }
        Ok(class)
    }

    /// Whether `value` converges at the arguments `question`.
    pub(super) fn ask(&mut self, value: Value, question: TupleId) -> Result<bool, Stop> {
        let class = match value.kind() {
            Kind::Class(class) => class,
            Kind::Only(exit) if exit == question => return Ok(self.dominant()),
            _ => return Ok(!self.dominant()),
        };
        if let Some(&known) = self.tables.classes.answers.get(&(class, question)) {
            return Ok(known);
        }
        let converges = match self.method {
            Method::Lazy => return Ok(false),
            Method::Confirming => false,
            Method::Guessing => {
                let (term, captured) = self.tables.classes.classes[class.index()].first;
                let cell = self.closure_at(term, captured, question)?;
                self.tables.cells.converges(cell)
            }
        };
        Ok(self.extend(class, question, converges))
    }

    /// Gives `class` an answer to `question` unless it has one, and returns the one that it has.
    fn extend(&mut self, class: ClassId, question: TupleId, converges: bool) -> bool {
        let classes = &mut self.tables.classes;
        match classes.answers.entry((class, question)) {
            hash_map::Entry::Occupied(known) => return *known.get(),
            hash_map::Entry::Vacant(entry) => entry.insert(converges),
        };
        self.guessed |= converges;
        let Class { entries, members, .. } = &mut classes.classes[class.index()];
        let at = entries.len();
        entries.push(Entry { question, converges, sibling: None });
        members.retain(|it| classes.closures[it.index()].class == Some(class));
        for &member in members.iter() {
            // A member that already lags behind is in the queue.
            if classes.closures[member.index()].agreed == at {
                let reader = Reader::Closure(member, at as u32);
                self.tables.cells.mark_stale(reader);
            }
        }
        converges
    }

    /// Makes the class of a closure ask its members `question`, at which the closure converges.
    pub(super) fn split(&mut self, closure: ClosureKey, question: TupleId) {
        let classes = &self.tables.classes;
        let class = classes.closures[classes.closure_ids[&closure].index()].class;
        self.extend(class.expect("an argument has been sifted"), question, false);
    }
}
