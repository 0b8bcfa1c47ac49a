//! Retractions between small finite types, found as the graphs of monotone stable functions.

use std::rc::Rc;

use super::obstacles::states;
use super::shapes::{Maps, padded};
use crate::core::{Bits, Model, Models, Testing, TypeId};
use crate::search::prover::Prover;

/// A set of elements.
type Set = u128;
const MOST_ELEMENTS: usize = Set::BITS as usize;
/// The most values that are tried, for injections and projections together.
const MOST_GUESSES: usize = 100_000;

/// A power of a finite type. Its elements are numbered with the first copy varying fastest.
struct Power {
    model: Rc<Model>,
    states: Vec<Bits>,
    copies: u32,
    /// For each element, those extensionally above and below it, and those stably above and below it.
    related: Vec<[Set; 4]>,
    /// The meet of each stably bounded pair.
    meets: Vec<Vec<Option<usize>>>,
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..MOST_ELEMENTS).filter(move |&it| set >> it & 1 == 1)
}

impl Power {
    /// The largest power up to `most` that is small enough to search.
    fn new(model: Rc<Model>, most: u32) -> Option<Power> {
        let states = states(&model.ocds).ok().filter(|it| it.len() <= MOST_ELEMENTS)?;
        let copies = MOST_ELEMENTS.ilog(states.len()).min(most);
        let count = states.len().pow(copies);
        let mut power = Power { model, states, copies, related: Vec::new(), meets: Vec::new() };
        let relations = |x: usize, y: usize| {
            let pairs = || power.parts(x).zip(power.parts(y));
            let is_stably_below = |low, high| power.model.ocds.is_stably_below(low, high);
            [
                pairs().all(|(x, y)| x.is_subset(y)),
                pairs().all(|(x, y)| y.is_subset(x)),
                pairs().all(|(x, y)| is_stably_below(x, y)),
                pairs().all(|(x, y)| is_stably_below(y, x)),
            ]
        };
        let related = |x| {
            (0..count).fold([0; 4], |sets: [Set; 4], y| {
                let holds = relations(x, y);
                std::array::from_fn(|it| sets[it] | Set::from(holds[it]) << y)
            })
        };
        let related: Vec<_> = (0..count).map(related).collect();
        let meet = |x: &[Set; 4], y: &[Set; 4]| {
            let lower = x[3] & y[3];
            members(lower).find(|&it| related[it][3] == lower).filter(|_| x[2] & y[2] != 0)
        };
        power.meets =
            related.iter().map(|x| related.iter().map(|y| meet(x, y)).collect()).collect();
        power.related = related;
        Some(power)
    }

    fn parts(&self, element: usize) -> impl Iterator<Item = &Bits> {
        let base = self.states.len();
        (0..self.copies).map(move |copy| &self.states[element / base.pow(copy) % base])
    }

    /// An element as part of a graph's entry.
    fn entry(&self, element: usize) -> Vec<(Rc<Model>, Bits)> {
        self.parts(element).map(|state| (self.model.clone(), state.clone())).collect()
    }

    fn all(&self) -> Set {
        Set::MAX >> (MOST_ELEMENTS - self.related.len())
    }
}

/// A search for monotone stable maps.
struct Search<'a> {
    from: &'a Power,
    to: &'a Power,
    /// Whether the map must also reflect both orders.
    embeds: bool,
    images: Vec<Option<usize>>,
}

impl Search<'_> {
    /// What `accept` makes of the first map within `allowed` that it takes.
    fn find<T>(
        &mut self,
        allowed: &[Set],
        guesses: &mut usize,
        accept: &mut dyn FnMut(Vec<usize>, &mut usize) -> Option<T>,
    ) -> Option<T> {
        let open = (0..allowed.len()).filter(|&it| self.images[it].is_none());
        let Some(x) = open.min_by_key(|&it| allowed[it].count_ones()) else {
            return accept(self.images.iter().flatten().copied().collect(), guesses);
        };
        let found = members(allowed[x]).find_map(|image| {
            *guesses = guesses.checked_sub(1)?;
            self.images[x] = Some(image);
            self.find(&self.narrowed(allowed, x, image)?, guesses, accept)
        });
        self.images[x] = None;
        found
    }

    /// The images that remain once `x` has `image`, unless an element has none.
    fn narrowed(&self, allowed: &[Set], x: usize, image: usize) -> Option<Vec<Set>> {
        let mut allowed = allowed.to_vec();
        allowed[x] = 1 << image;
        for y in 0..allowed.len() {
            for (own, other) in self.from.related[x].into_iter().zip(self.to.related[image]) {
                if own >> y & 1 == 1 {
                    allowed[y] &= other;
                } else if self.embeds {
                    allowed[y] &= !other;
                }
            }
            if let (Some(meet), Some(other)) = (self.from.meets[x][y], self.images[y]) {
                allowed[meet] &= 1 << self.to.meets[image][other]?;
            }
        }
        (!allowed.contains(&0)).then_some(allowed)
    }
}

/// The graphs of an injection and of its projection.
fn graphs(small: &Power, large: &Power) -> Option<[Vec<usize>; 2]> {
    let search =
        |from, to, embeds| Search { from, to, embeds, images: vec![None; from.related.len()] };
    let anywhere = vec![large.all(); small.related.len()];
    search(small, large, true).find(&anywhere, &mut { MOST_GUESSES }, &mut |injection, guesses| {
        let mut allowed = vec![small.all(); large.related.len()];
        (0..).zip(&injection).for_each(|(element, &image)| allowed[image] = 1 << element);
        let projection =
            search(large, small, false).find(&allowed, guesses, &mut |it, _| Some(it))?;
        Some([injection, projection])
    })
}

impl Prover<'_> {
    pub(super) fn by_graphs(
        &mut self,
        testing: Testing,
        [source, target]: [TypeId; 2],
        copies: u32,
    ) -> Option<Maps> {
        let mut models = Models::default();
        let small = Power::new(models.of(&self.terms.types, source).ok()?, 1)?;
        let large = Power::new(models.of(&self.terms.types, target).ok()?, copies)?;
        let [injection, projection] = graphs(&small, &large)?;
        let (ty, mut by) = (self.terms.types.arrow(source, target), Vec::new());
        for copy in 0..large.copies as usize {
            let entry = |(x, &y)| [small.entry(x), large.entry(y)[copy..=copy].to_vec()].concat();
            by.push(self.term_of_graph(testing, ty, (0..).zip(&injection).map(entry)));
        }
        let ty = self.terms.types.function(&vec![target; by.len()], source);
        let entry = |(y, &x)| [large.entry(y), small.entry(x)].concat();
        by.push(self.term_of_graph(testing, ty, (0..).zip(&projection).map(entry)));
        let maps = Maps::of(&mut self.terms, by);
        Some(padded(&mut self.terms, maps, copies as usize))
    }
}
