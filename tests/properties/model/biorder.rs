//! The finite biorders, enumerated from the definition of a monotone stable function.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use certify::core::{Type, TypeId, Types};

/// A function as its results on all tuples of arguments. `true` is the extensional top of Σ.
pub type Graph = Arc<[bool]>;

/// Larger domains take too long to enumerate.
const LARGEST: usize = 5_000;

/// A function space's source, its target, and each element as a map between their places.
type Maps = (Arc<Biorder>, Arc<Biorder>, Vec<Vec<usize>>);

pub struct Biorder {
    pub elements: Vec<Graph>,
    places: HashMap<Graph, usize>,
    maps: Option<Maps>,
    stable: OnceLock<StableOrder>,
}

struct StableOrder {
    below: Vec<Vec<bool>>,
    /// The meet of each pair that has an upper bound.
    meets: Vec<Vec<Option<usize>>>,
}

impl Biorder {
    /// The biorder of `ty`, unless it is infinite or too large.
    pub fn of(types: &Types, ty: TypeId) -> Option<Arc<Biorder>> {
        type Known = HashMap<(usize, usize), Option<Arc<Biorder>>>;
        static SIGMA: OnceLock<Arc<Biorder>> = OnceLock::new();
        static SPACES: OnceLock<Mutex<Known>> = OnceLock::new();
        match types.get(ty) {
            Type::Numeral => None,
            Type::Answer => {
                let points = || vec![Graph::from([false]), Graph::from([true])];
                Some(SIGMA.get_or_init(|| Biorder::new(points(), None)).clone())
            }
            Type::Arrow(from, to) => {
                let (source, target) = (Biorder::of(types, from)?, Biorder::of(types, to)?);
                let key = (Arc::as_ptr(&source).addr(), Arc::as_ptr(&target).addr());
                let mut spaces = SPACES.get_or_init(Mutex::default).lock().unwrap();
                let space = spaces.entry(key);
                space.or_insert_with(|| functions(source, target)).clone()
            }
        }
    }

    fn new(elements: Vec<Graph>, maps: Option<Maps>) -> Arc<Biorder> {
        Arc::new(Biorder {
            places: elements.iter().cloned().zip(0..).collect(),
            elements,
            maps,
            stable: OnceLock::new(),
        })
    }

    pub fn place(&self, graph: &[bool]) -> usize {
        let place = self.places.get(graph);
        *place.expect("every term denotes a monotone stable function")
    }

    pub fn is_extensionally_below(&self, x: usize, y: usize) -> bool {
        let mut results = self.elements[x].iter().zip(self.elements[y].iter());
        results.all(|(lower, upper)| lower <= upper)
    }

    /// On Σ the stable order reverses the extensional one. On functions it is Berry's.
    pub fn is_stably_below(&self, f: usize, g: usize) -> bool {
        let Some((source, target, maps)) = &self.maps else {
            return f >= g;
        };
        let (f, g, target) = (&maps[f], &maps[g], target.stable());
        let mut related = pairs(f.len()).filter(|&(x, y)| source.stable().below[x][y]);
        related.all(|(x, y)| target.below[f[x]][g[y]] && target.meets[f[y]][g[x]] == Some(f[x]))
    }

    fn stable(&self) -> &StableOrder {
        self.stable.get_or_init(|| {
            let size = self.elements.len();
            let below = square(size, |x, y| self.is_stably_below(x, y));
            let meets = square(size, |x, y| {
                (0..size).find(|&bound| below[x][bound] && below[y][bound])?;
                let lower = || (0..size).filter(|&z| below[z][x] && below[z][y]);
                let greatest = lower().find(|&meet| lower().all(|z| below[z][meet]));
                Some(greatest.expect("a bounded pair has a meet"))
            });
            StableOrder { below, meets }
        })
    }
}

fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |x| (0..size).map(move |y| (x, y)))
}

fn square<T>(size: usize, entry: impl Fn(usize, usize) -> T) -> Vec<Vec<T>> {
    let row = |x| (0..size).map(|y| entry(x, y)).collect();
    (0..size).map(row).collect()
}

fn functions(source: Arc<Biorder>, target: Arc<Biorder>) -> Option<Arc<Biorder>> {
    if source.elements.len() * target.elements.len() > LARGEST / 5 {
        return None;
    }
    let mut maps = Vec::new();
    extend(&source, &target, &mut Vec::new(), &mut maps)?;
    let graph = |map: &Vec<usize>| {
        let rows = map.iter().map(|&result| &target.elements[result]);
        rows.flat_map(|row| row.iter().copied()).collect()
    };
    let elements = maps.iter().map(graph).collect();
    Some(Biorder::new(elements, Some((source, target, maps))))
}

/// Finds every monotone stable function that starts as `map` does.
fn extend(
    source: &Biorder,
    target: &Biorder,
    map: &mut Vec<usize>,
    found: &mut Vec<Vec<usize>>,
) -> Option<()> {
    if map.len() == source.elements.len() {
        found.push(map.clone());
        return (found.len() <= LARGEST).then_some(());
    }
    for result in 0..target.elements.len() {
        map.push(result);
        if pairs(map.len()).all(|(x, y)| respects(source, target, map, x, y)) {
            extend(source, target, map, found)?;
        }
        map.pop();
    }
    Some(())
}

/// Whether `map` keeps both orders and the meet at `x` and `y`, as far as it is defined.
fn respects(source: &Biorder, target: &Biorder, map: &[usize], x: usize, y: usize) -> bool {
    let (before, after) = (source.stable(), target.stable());
    let image_of_meet = before.meets[x][y].and_then(|meet| map.get(meet));
    (!source.is_extensionally_below(x, y) || target.is_extensionally_below(map[x], map[y]))
        && (!before.below[x][y] || after.below[map[x]][map[y]])
        && image_of_meet.is_none_or(|&image| after.meets[map[x]][map[y]] == Some(image))
}
