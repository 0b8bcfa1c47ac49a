//! Abstract values, and interned tuples of them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::core::{TermId, index_type};

index_type! {
    /// An interned list of values.
    TupleId
}

impl TupleId {
    pub const EMPTY: TupleId = TupleId(0);
}

index_type! {
    /// A set of closures that no call has told apart.
    ClassId
}

/// What the engine knows of an argument. It is packed, because tuples of these are its hash keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u32);

/// A [`Value`], unpacked.
#[derive(Clone, Copy)]
pub enum Kind {
    /// It never has the dominant outcome. It also stands for an argument that is not used.
    Blank,
    /// It has the dominant outcome at these numerals alone.
    Only(TupleId),
    Class(ClassId),
    /// A flat function, which is kept as it is so that its arguments can wait.
    Flat(TermId),
    /// A numeral, by its place in the engine's table.
    Numeral(usize),
}

const TAG_BITS: u32 = 3;

impl Value {
    pub const BLANK: Value = Value(0);

    pub fn new(kind: Kind) -> Value {
        let (tag, index) = match kind {
            Kind::Blank => (0, 0),
            Kind::Only(tuple) => (1, tuple.0),
            Kind::Class(class) => (2, class.0),
            Kind::Flat(term) => (3, term.0),
            Kind::Numeral(position) => (4, position as u32),
        };
        Value(index << TAG_BITS | tag)
    }

    pub fn kind(self) -> Kind {
        let index = self.0 >> TAG_BITS;
        match self.0 % (1 << TAG_BITS) {
            0 => Kind::Blank,
            1 => Kind::Only(TupleId(index)),
            2 => Kind::Class(ClassId(index)),
            3 => Kind::Flat(TermId(index)),
            _ => Kind::Numeral(index as usize),
        }
    }

    pub fn is_numeral(self) -> bool {
        matches!(self.kind(), Kind::Numeral(_))
    }
}

pub type Values = SmallVec<[Value; 12]>;

/// The values of the bound variables in scope, by increasing de Bruijn index.
pub type Frame = SmallVec<[(u32, Value); 12]>;

/// Where a variable is in a frame.
pub fn position(frame: &[(u32, Value)], index: u32) -> usize {
    match frame.get(index as usize) {
        Some(entry) if entry.0 == index => index as usize,
        _ => frame.partition_point(|entry| entry.0 < index),
    }
}

pub struct Tuples {
    values: Vec<Value>,
    starts: Vec<u32>,
    ids: HashTable<TupleId>,
}

impl Default for Tuples {
    fn default() -> Self {
        Tuples { values: Vec::new(), starts: vec![0, 0], ids: HashTable::new() }
    }
}

fn slice<'a>(values: &'a [Value], starts: &[u32], id: TupleId) -> &'a [Value] {
    &values[starts[id.index()] as usize..starts[id.index() + 1] as usize]
}

impl Tuples {
    pub fn get(&self, id: TupleId) -> &[Value] {
        slice(&self.values, &self.starts, id)
    }

    pub fn intern(&mut self, tuple: &[Value]) -> TupleId {
        if tuple.is_empty() {
            return TupleId::EMPTY;
        }
        let hash = FxBuildHasher.hash_one(tuple);
        if let Some(&id) = self.ids.find(hash, |&id| self.get(id) == tuple) {
            return id;
        }
        let id = TupleId::at(self.starts.len() - 1);
        self.values.extend_from_slice(tuple);
        self.starts.push(self.values.len() as u32);
        let rehash = |&id: &TupleId| FxBuildHasher.hash_one(slice(&self.values, &self.starts, id));
        self.ids.insert_unique(hash, id, rehash);
        id
    }

    pub fn stored_values(&self) -> usize {
        self.values.len()
    }

    pub fn clear(&mut self) {
        self.values.clear();
        self.starts.truncate(2);
        self.ids.clear();
    }
}
