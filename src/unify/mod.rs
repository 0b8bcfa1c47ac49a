//! Unification of simple types, for both source formats.
//!
//! Types form a graph, and every walk visits a node once: as trees they can be exponential.

mod describe;

use rustc_hash::FxHashMap;

use crate::core::{Type, TypeId, Types};
use crate::source::limits;

/// A type that may still have unknown parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

impl Ty {
    pub const ANSWER: Ty = Ty(0);
    pub const NUMERAL: Ty = Ty(1);
}

/// The outermost layer of a [`Ty`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Not known yet. If `pointed`, it may not become `N`.
    Open {
        pointed: bool,
    },
    Answer,
    Numeral,
    Arrow(Ty, Ty),
}

/// Why two types cannot be made equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Different,
    NotPointed,
    Cyclic,
    /// Copying types and looking for cycles have passed [`limits::INFERENCE`].
    TooCostly,
}

/// When to look for a type that contains itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cycles {
    /// At each step, which finds the place of the fault.
    Refused,
    /// Once, in [`Unifier::ground`], which keeps inference linear.
    Deferred,
}

/// The simple types chosen so far for the nodes of a graph. `None` marks one under way.
pub type Grounding = FxHashMap<Ty, Option<TypeId>>;

pub struct Unifier {
    /// Whether messages may say `bool` and `nat`.
    pub abbreviates: bool,
    shapes: Vec<Shape>,
    parents: Vec<Ty>,
    cycles: Cycles,
    /// The last occurs check that visited each node.
    visits: Vec<u32>,
    checks: u32,
    visited: usize,
    imported: FxHashMap<TypeId, Ty>,
}

impl Unifier {
    pub fn new(cycles: Cycles) -> Self {
        Unifier {
            abbreviates: false,
            shapes: vec![Shape::Answer, Shape::Numeral],
            parents: vec![Ty::ANSWER, Ty::NUMERAL],
            cycles,
            visits: Vec::new(),
            checks: 0,
            visited: 0,
            imported: FxHashMap::default(),
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.shapes.len()
    }

    pub fn is_exhausted(&self) -> bool {
        self.visited > limits::INFERENCE
    }

    fn add(&mut self, shape: Shape) -> Ty {
        let ty = Ty(self.shapes.len() as u32);
        self.shapes.push(shape);
        self.parents.push(ty);
        ty
    }

    pub fn open(&mut self) -> Ty {
        self.add(Shape::Open { pointed: false })
    }

    pub fn open_pointed(&mut self) -> Ty {
        self.add(Shape::Open { pointed: true })
    }

    /// `from -> to`, where `to` is known to be pointed.
    pub fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.add(Shape::Arrow(from, to))
    }

    pub fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        let from_last = parameters.iter().rev();
        from_last.fold(result, |to, &from| self.arrow(from, to))
    }

    /// The node for a simple type.
    pub fn import(&mut self, types: &Types, ty: TypeId) -> Ty {
        let (from, to) = match types.get(ty) {
            Type::Answer => return Ty::ANSWER,
            Type::Numeral => return Ty::NUMERAL,
            Type::Arrow(from, to) => (from, to),
        };
        if let Some(&known) = self.imported.get(&ty) {
            return known;
        }
        let (from, to) = (self.import(types, from), self.import(types, to));
        let node = self.arrow(from, to);
        self.imported.insert(ty, node);
        node
    }

    /// The node that stands for all those unified with `ty`, and its shape.
    pub fn find(&mut self, mut ty: Ty) -> (Ty, Shape) {
        loop {
            let parent = self.parents[ty.0 as usize];
            if parent == ty {
                return (ty, self.shapes[ty.0 as usize]);
            }
            let grandparent = self.parents[parent.0 as usize];
            self.parents[ty.0 as usize] = grandparent;
            ty = grandparent;
        }
    }

    pub fn require_pointed(&mut self, ty: Ty) -> Result<(), Clash> {
        match self.find(ty) {
            (_, Shape::Numeral) => return Err(Clash::NotPointed),
            (ty, Shape::Open { .. }) => self.shapes[ty.0 as usize] = Shape::Open { pointed: true },
            _ => {}
        }
        Ok(())
    }

    /// The parameter and result of `ty`, if it is or can become a function type.
    pub fn split(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.find(ty) {
            (_, Shape::Arrow(from, to)) => Some((from, to)),
            (ty, Shape::Open { .. }) => {
                let (from, to) = (self.open(), self.open_pointed());
                self.shapes[ty.0 as usize] = Shape::Arrow(from, to);
                Some((from, to))
            }
            _ => None,
        }
    }

    pub fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        match (self.find(left), self.find(right)) {
            ((left, _), (right, _)) if left == right => Ok(()),
            ((open, Shape::Open { pointed }), (other, _))
            | ((other, _), (open, Shape::Open { pointed })) => {
                if pointed {
                    self.require_pointed(other)?;
                }
                if self.is_exhausted() {
                    return Err(Clash::TooCostly);
                }
                if self.cycles == Cycles::Refused && self.occurs(open, other) {
                    return Err(Clash::Cyclic);
                }
                self.parents[open.0 as usize] = other;
                Ok(())
            }
            ((left, Shape::Arrow(from, to)), (right, Shape::Arrow(other_from, other_to))) => {
                // Merging first ends the walk on a cycle. Merging last keeps both types for a message.
                if self.cycles == Cycles::Deferred {
                    self.parents[left.0 as usize] = right;
                }
                self.unify(from, other_from)?;
                self.unify(to, other_to)?;
                let (left, right) = (self.find(left).0, self.find(right).0);
                self.parents[left.0 as usize] = right;
                Ok(())
            }
            _ => Err(Clash::Different),
        }
    }

    fn occurs(&mut self, open: Ty, within: Ty) -> bool {
        self.visits.resize(self.shapes.len(), 0);
        self.checks += 1;
        self.reaches(within, open)
    }

    fn reaches(&mut self, ty: Ty, open: Ty) -> bool {
        match self.find(ty) {
            (ty, Shape::Arrow(from, to)) => {
                self.visited += 1;
                let last = std::mem::replace(&mut self.visits[ty.0 as usize], self.checks);
                last != self.checks && (self.reaches(from, open) || self.reaches(to, open))
            }
            (ty, _) => ty == open,
        }
    }

    /// A copy of `ty` with new nodes for its unknown parts.
    pub fn instantiate(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        // Copying a node costs about as much as three visits in a search for cycles.
        self.visited += 3;
        let (ty, shape) = self.find(ty);
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let copy = match shape {
            Shape::Answer | Shape::Numeral => return ty,
            Shape::Open { .. } => self.add(shape),
            Shape::Arrow(from, to) => {
                let parts = (self.instantiate(from, copies), self.instantiate(to, copies));
                if parts == (self.find(from).0, self.find(to).0) {
                    ty
                } else {
                    self.arrow(parts.0, parts.1)
                }
            }
        };
        copies.insert(ty, copy);
        copy
    }

    /// Records the choices that make `ty` its instance `simple`.
    pub fn specialise(&mut self, ty: Ty, simple: TypeId, types: &Types, chosen: &mut Grounding) {
        let (ty, shape) = self.find(ty);
        if chosen.insert(ty, Some(simple)).is_none()
            && let (Shape::Arrow(from, to), Type::Arrow(simple_from, simple_to)) =
                (shape, types.get(simple))
        {
            self.specialise(from, simple_from, types, chosen);
            self.specialise(to, simple_to, types, chosen);
        }
    }

    /// `ty` as a simple type, with `base` for `o` and for what is left open. A cyclic type has none.
    pub fn ground(
        &mut self,
        ty: Ty,
        base: TypeId,
        types: &mut Types,
        chosen: &mut Grounding,
    ) -> Option<TypeId> {
        let (ty, shape) = self.find(ty);
        if shape == Shape::Answer {
            return Some(base);
        }
        match (chosen.get(&ty), shape) {
            (Some(&known), _) => known,
            (_, Shape::Numeral) => Some(TypeId::NUMERAL),
            (_, Shape::Arrow(from, to)) => {
                chosen.insert(ty, None);
                let from = self.ground(from, base, types, chosen)?;
                let to = self.ground(to, base, types, chosen)?;
                let simple = Some(types.arrow(from, to));
                chosen.insert(ty, simple);
                simple
            }
            _ => Some(base),
        }
    }
}
