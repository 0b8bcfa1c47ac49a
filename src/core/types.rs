//! Simple types, interned so that equal types have equal indices.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

super::index_type! {
    /// A type in a [`Types`] table.
    TypeId
}

impl TypeId {
    /// The answer type `o`.
    pub const ANSWER: TypeId = TypeId(0);
    /// The type `N` of numerals.
    pub const NUMERAL: TypeId = TypeId(1);
    /// `o -> o`.
    pub const UNARY: TypeId = TypeId(2);
    /// `o -> o -> o`.
    pub const BOOL: TypeId = TypeId(3);

    /// Every type but `N` is pointed.
    pub fn is_pointed(self) -> bool {
        self != TypeId::NUMERAL
    }
}

/// The outermost layer of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    /// `o`.
    #[serde(rename = "o")]
    Answer,
    /// `N`.
    #[serde(rename = "N")]
    Numeral,
    /// A function type.
    #[serde(rename = "arrow")]
    Arrow(TypeId, TypeId),
}

/// A table of distinct types. It starts with the constants of [`TypeId`].
#[derive(Clone, Debug)]
pub struct Types {
    nodes: Vec<Type>,
    finite: Vec<bool>,
    arrows: FxHashMap<(TypeId, TypeId), TypeId>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Types {
            nodes: vec![Type::Answer, Type::Numeral],
            finite: vec![true, false],
            arrows: FxHashMap::default(),
        };
        types.function(&[TypeId::ANSWER; 2], TypeId::ANSWER);
        types
    }
}

impl Types {
    /// Every type, each after its parts.
    pub fn nodes(&self) -> &[Type] {
        &self.nodes
    }

    /// The outermost layer of `ty`.
    pub fn get(&self, ty: TypeId) -> Type {
        self.nodes[ty.index()]
    }

    /// Whether the table has this index.
    pub fn contains(&self, ty: TypeId) -> bool {
        ty.index() < self.nodes.len()
    }

    /// Whether `ty` is free of `N`.
    pub fn is_finite(&self, ty: TypeId) -> bool {
        self.finite[ty.index()]
    }

    /// `from -> to`, where `to` is pointed.
    pub fn arrow(&mut self, from: TypeId, to: TypeId) -> TypeId {
        assert!(to.is_pointed(), "a function cannot return a numeral");
        *self.arrows.entry((from, to)).or_insert_with(|| {
            self.nodes.push(Type::Arrow(from, to));
            self.finite.push(self.finite[from.index()] && self.finite[to.index()]);
            TypeId::at(self.nodes.len() - 1)
        })
    }

    /// `parameters[0] -> … -> result`.
    pub fn function(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        let from_last = parameters.iter().rev();
        from_last.fold(result, |to, &from| self.arrow(from, to))
    }

    /// The types of all the arguments that `ty` takes.
    pub fn parameters(&self, mut ty: TypeId) -> Vec<TypeId> {
        let mut parameters = Vec::new();
        while let Type::Arrow(from, to) = self.get(ty) {
            parameters.push(from);
            ty = to;
        }
        parameters
    }
}
