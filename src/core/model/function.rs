//! A table read as a function from a product of finite biorders to another.

use super::{Bits, Ocds};

/// A structure and all its states.
pub type Biorder<'a> = (&'a Ocds, Vec<&'a Bits>);

/// The states of a row's patterns, and of its result.
pub type Case<'a> = (Vec<Option<&'a Bits>>, &'a Bits);

/// Arguments are numbered, with the last parameter varying fastest.
pub struct Function<'a> {
    parameters: Vec<Biorder<'a>>,
    /// For each parameter and each of its states, those stably below it.
    stably_below: Vec<Vec<Bits>>,
    codomain: Biorder<'a>,
    graph: Vec<(Vec<usize>, &'a Bits)>,
}

impl<'a> Function<'a> {
    /// The most arguments that a table may have.
    pub const LIMIT: usize = 4096;

    /// The size of the product, unless it is past the limit.
    pub fn argument_count(parameters: &[Biorder]) -> Option<usize> {
        let grow =
            |count: usize, it: &Biorder| Some(count * it.1.len()).filter(|&n| n <= Self::LIMIT);
        parameters.iter().try_fold(1, grow)
    }

    /// The function of `cases`, or the positions of an argument that they miss.
    pub fn new(
        parameters: Vec<Biorder<'a>>,
        codomain: Biorder<'a>,
        cases: &[Case<'a>],
    ) -> Result<Self, Vec<usize>> {
        let (mut arguments, mut stably_below) = (vec![Vec::new()], Vec::new());
        for (ocds, states) in &parameters {
            let extend = |start: &Vec<usize>| {
                let longer = (0..states.len()).map(|last| [start, &[last][..]].concat());
                longer.collect::<Vec<_>>()
            };
            arguments = arguments.iter().flat_map(extend).collect();
            let below =
                |high| Bits::of(states.len(), |low| ocds.is_stably_below(states[low], high));
            stably_below.push(states.iter().copied().map(below).collect());
        }
        let mut graph = Vec::new();
        for positions in arguments {
            let matches = |case: &&Case| {
                let mut each = case.0.iter().zip(&parameters).zip(&positions);
                each.all(|((pattern, it), &at)| pattern.is_none_or(|state| state == it.1[at]))
            };
            match cases.iter().find(matches) {
                Some(case) => graph.push((positions, case.1)),
                None => return Err(positions),
            }
        }
        Ok(Function { parameters, stably_below, codomain, graph })
    }

    /// How many arguments there are.
    #[allow(clippy::len_without_is_empty, reason = "no biorder of a type is empty")]
    pub fn len(&self) -> usize {
        self.graph.len()
    }

    /// Where each part of argument `x` is in the list of its biorder.
    pub fn positions(&self, x: usize) -> &[usize] {
        &self.graph[x].0
    }

    /// The state of each part of argument `x`.
    pub fn states(&self, x: usize) -> impl Iterator<Item = &'a Bits> {
        let parts = self.parameters.iter().zip(self.positions(x));
        parts.map(|(biorder, &at)| biorder.1[at])
    }

    /// The argument with these states.
    pub fn argument(&self, states: &[&Bits]) -> usize {
        self.parameters.iter().zip(states).fold(0, |x, ((_, all), state)| {
            x * all.len() + all.iter().position(|it| it == state).expect("every state is listed")
        })
    }

    /// `f x`.
    pub fn result(&self, x: usize) -> &'a Bits {
        self.graph[x].1
    }

    /// The stable order on arguments.
    pub fn is_stably_below(&self, low: usize, high: usize) -> bool {
        let parts = self.positions(low).iter().zip(self.positions(high));
        parts.zip(&self.stably_below).all(|((&low, &high), below)| below[high].has(low))
    }

    /// The meet of two arguments with a common bound, which is their union.
    pub fn meet(&self, left: usize, right: usize) -> usize {
        let unions = self.states(left).zip(self.states(right));
        let unions: Vec<Bits> = unions.map(|(a, b)| a.union(b)).collect();
        self.argument(&unions.iter().collect::<Vec<_>>())
    }

    /// Whether `y ≤ f x`.
    pub fn yields(&self, x: usize, y: &Bits) -> bool {
        self.codomain.0.is_stably_below(y, self.result(x))
    }

    /// Every `y ≤ f x`, in the order of the codomain's list.
    pub fn results_below(&self, x: usize) -> impl Iterator<Item = &'a Bits> {
        let all = self.codomain.1.iter().copied();
        all.filter(move |y| self.yields(x, y))
    }

    /// Whether `low ⊑ high` implies `f low ⊑ f high`.
    pub fn keeps_extensional_order(&self, low: usize, high: usize) -> bool {
        self.result(low).is_subset(self.result(high))
            || !self.states(low).zip(self.states(high)).all(|(a, b)| a.is_subset(b))
    }

    /// Whether `low ≤ high` implies `f low ≤ f high`.
    pub fn keeps_stable_order(&self, low: usize, high: usize) -> bool {
        !self.is_stably_below(low, high) || self.yields(high, self.result(low))
    }

    /// The positions, counted from 1, where the stably least state gives the stably least result.
    pub fn sequentiality_indices(&self) -> Vec<u32> {
        let is_least =
            |ocds: &Ocds, state: &Bits| ocds.initial().iter().all(|&it| ocds.fails(state, it));
        let is_index = |at: usize| {
            let (ocds, states) = &self.parameters[at];
            let mut least = self.graph.iter().filter(|it| is_least(ocds, states[it.0[at]]));
            least.all(|it| is_least(self.codomain.0, it.1))
        };
        let indices = (0..self.parameters.len()).filter(|&at| is_index(at));
        indices.map(|at| at as u32 + 1).collect()
    }
}
