//! The elements of finite types, seen as sequential algorithms and explored on demand.
//!
//! A *point* of a type has one element for each argument. An element is the set of points where it
//! has the dominant outcome, kept as its least points. A *cell* is a point that the element can
//! reach by asking its arguments, and where it has not failed. To *fail* is to be dominant.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::core::{TypeId, Types, index_type};

index_type! {
    /// A monotone stable function into `o`.
    Element
}

index_type! {
    /// One element for each argument of a type.
    Point
}

/// A cell of one argument, asked at some point.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ask {
    pub argument: usize,
    pub cell: Point,
    /// The point where the argument fails at that cell. A function asks if it is dominant there.
    pub failing: Point,
}

/// The cells of an element, and the greatest points that tell it from every larger element.
pub struct Reach {
    pub cells: Vec<Point>,
    /// The points that the element could take on next, least first.
    pub next: Vec<Point>,
    pub frontier: Vec<Point>,
}

#[derive(Default)]
pub struct Elements {
    elements: IndexSet<(TypeId, Rc<[Point]>), FxBuildHasher>,
    points: IndexSet<Rc<[Element]>, FxBuildHasher>,
    below: FxHashMap<(Element, Element), bool>,
    asks: FxHashMap<Point, Rc<[Ask]>>,
    reaches: FxHashMap<Element, Rc<Reach>>,
    bottoms: FxHashMap<TypeId, Point>,
}

impl Elements {
    pub fn type_of(&self, element: Element) -> TypeId {
        self.elements[element.index()].0
    }

    pub fn least_points(&self, element: Element) -> Rc<[Point]> {
        self.elements[element.index()].1.clone()
    }

    pub fn parts(&self, point: Point) -> Rc<[Element]> {
        self.points[point.index()].clone()
    }

    pub fn point(&mut self, parts: &[Element]) -> Point {
        let known = self.points.get_index_of(parts);
        Point::at(known.unwrap_or_else(|| self.points.insert_full(parts.into()).0))
    }

    fn element(&mut self, ty: TypeId, mut least: Vec<Point>) -> Element {
        least.sort_unstable();
        Element::at(self.elements.insert_full((ty, least.into())).0)
    }

    /// The element that is never dominant. Every other operation expects its type to have been here.
    pub fn empty(&mut self, types: &Types, ty: TypeId) -> Element {
        if !self.bottoms.contains_key(&ty) {
            let parameters = types.parameters(ty).into_iter();
            let parts: Vec<_> = parameters.map(|it| self.empty(types, it)).collect();
            let bottom = self.point(&parts);
            self.bottoms.insert(ty, bottom);
        }
        self.element(ty, Vec::new())
    }

    /// The least point of a type, which is the initial cell.
    pub fn bottom(&self, ty: TypeId) -> Point {
        self.bottoms[&ty]
    }

    /// The least and the greatest element of the type of `element`.
    pub fn extremes(&mut self, element: Element) -> [Element; 2] {
        let ty = self.type_of(element);
        [Vec::new(), vec![self.bottom(ty)]].map(|least| self.element(ty, least))
    }

    fn is_below(&mut self, small: Element, large: Element) -> bool {
        if small == large {
            return true;
        }
        if let Some(&known) = self.below.get(&(small, large)) {
            return known;
        }
        let least = self.least_points(small);
        let below = least.iter().all(|&point| self.holds(large, point));
        self.below.insert((small, large), below);
        below
    }

    pub fn point_is_below(&mut self, small: Point, large: Point) -> bool {
        let count = self.points[small.index()].len();
        small == large
            || (0..count).all(|at| {
                self.is_below(self.points[small.index()][at], self.points[large.index()][at])
            })
    }

    /// A least point of `element` under `point`, if it is dominant there.
    pub fn witness(&mut self, element: Element, point: Point) -> Option<Point> {
        let least = self.least_points(element);
        least.iter().copied().find(|&it| self.point_is_below(it, point))
    }

    pub fn holds(&mut self, element: Element, point: Point) -> bool {
        self.witness(element, point).is_some()
    }

    /// `element`, made dominant from `point` up.
    pub fn with(&mut self, element: Element, point: Point) -> Element {
        if self.holds(element, point) {
            return element;
        }
        let mut least = self.least_points(element).to_vec();
        least.retain(|&it| !self.point_is_below(point, it));
        least.push(point);
        self.element(self.type_of(element), least)
    }

    /// `point`, with another element for one argument.
    pub fn replaced(&mut self, point: Point, argument: usize, element: Element) -> Point {
        let mut parts = self.parts(point).to_vec();
        parts[argument] = element;
        self.point(&parts)
    }

    /// `point`, with one argument made dominant from `inner` up.
    pub fn raised(&mut self, point: Point, argument: usize, inner: Point) -> Point {
        let element = self.with(self.points[point.index()][argument], inner);
        self.replaced(point, argument, element)
    }

    /// All that a function can ask its arguments when it knows them to be at least `point`.
    ///
    /// The answers to an [`Ask`] are in turn the asks at its cell.
    pub fn asks(&mut self, point: Point) -> Rc<[Ask]> {
        if let Some(known) = self.asks.get(&point) {
            return known.clone();
        }
        let mut asks = Vec::new();
        for (argument, &part) in self.parts(point).iter().enumerate() {
            for &cell in &self.reach(part).cells {
                let failing = self.raised(point, argument, cell);
                asks.push(Ask { argument, cell, failing });
            }
        }
        self.asks.entry(point).or_insert(asks.into()).clone()
    }

    /// Visits the cells of the function that is dominant where `holds` says, up to `limit` cells and asks.
    /// `visit` gets each cell, and each point where the function fails or asks or could ask.
    fn explore(
        &mut self,
        ty: TypeId,
        limit: usize,
        mut holds: impl FnMut(&mut Self, Point) -> bool,
        mut visit: impl FnMut(&mut Self, Point, Visit),
    ) -> bool {
        let mut reached: IndexSet<Point, FxBuildHasher> = IndexSet::from_iter([self.bottom(ty)]);
        let (mut done, mut visits) = (0, 0);
        while let Some(&point) = reached.get_index(done) {
            done += 1;
            if visits + reached.len() > limit {
                return false;
            }
            if holds(self, point) {
                visit(self, point, Visit::Dominant);
                continue;
            }
            visit(self, point, Visit::Cell);
            for ask in self.asks(point).iter() {
                visits += 1;
                if !holds(self, ask.failing) {
                    visit(self, ask.failing, Visit::Unasked);
                    continue;
                }
                visit(self, ask.failing, Visit::Dominant);
                for answer in self.asks(ask.cell).iter() {
                    reached.insert(self.raised(point, ask.argument, answer.failing));
                }
            }
        }
        true
    }

    pub fn reach(&mut self, element: Element) -> Rc<Reach> {
        let reach = self.reach_within(element, usize::MAX);
        reach.expect("a finite type has finitely many cells")
    }

    /// As [`Elements::reach`], unless that means visiting more than `limit` cells and asks.
    pub fn reach_within(&mut self, element: Element, limit: usize) -> Option<Rc<Reach>> {
        if let Some(known) = self.reaches.get(&element) {
            return Some(known.clone());
        }
        let mut cells = Vec::new();
        let mut next: IndexSet<Point, FxBuildHasher> = IndexSet::default();
        let visit = |_: &mut Self, point, visit| {
            if let Visit::Cell = visit {
                cells.push(point);
            }
            if let Visit::Cell | Visit::Unasked = visit {
                next.insert(point);
            }
        };
        let holds = |elements: &mut Self, point| elements.holds(element, point);
        if !self.explore(self.type_of(element), limit, holds, visit) {
            return None;
        }
        let mut frontier: Vec<Point> = Vec::new();
        for &point in &next {
            if !frontier.iter().any(|&it| self.point_is_below(point, it)) {
                frontier.retain(|&it| !self.point_is_below(it, point));
                frontier.push(point);
            }
        }
        let next = next.into_iter().collect();
        let reach = Rc::new(Reach { cells, next, frontier });
        Some(self.reaches.entry(element).or_insert(reach).clone())
    }

    /// The greatest element under `element` that is not dominant at its least point `dropped`.
    pub fn without(&mut self, element: Element, dropped: Point, limit: usize) -> Option<Element> {
        let [mut rest, _] = self.extremes(element);
        let holds = |elements: &mut Self, point| point != dropped && elements.holds(element, point);
        let visit = |elements: &mut Self, point, visit| {
            if let Visit::Dominant = visit {
                rest = elements.with(rest, point);
            }
        };
        let finished = self.explore(self.type_of(element), limit, holds, visit);
        finished.then_some(rest)
    }
}

enum Visit {
    Cell,
    Dominant,
    Unasked,
}
