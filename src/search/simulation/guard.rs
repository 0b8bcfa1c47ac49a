//! What is known of the numerals on one path, and the bounds that show its consequences.
//!
//! Differences are kept in a matrix of shortest paths, in which point 0 is the numeral 0 and point
//! `i + 1` is variable `i`. A consequence may also use one form that is not a difference.
//! An *exact* guard asks the simplex method for what that does not give.

use std::cell::OnceCell;
use std::rc::Rc;

use super::simplex::{IMPOSSIBLE, Optimum, Tableau, UNBOUNDED};
use crate::certificate::{Bound, Form};
use crate::forms::add;

/// No minimum is said to be more, so that sums of them stay in range.
const HIGHEST: i64 = 1 << 44;

/// Forms with more variables than this, counted with their coefficients, are not examined.
const MOST_UNITS: i64 = 6;

#[derive(Clone)]
pub struct Guard {
    /// As the kernel lists them.
    pub forms: Vec<Form>,
    /// The positions of the forms that are not differences.
    sums: Vec<usize>,
    points: usize,
    /// The least value of point `i` less point `j`, at `i · points + j`.
    least: Vec<i64>,
    is_exact: bool,
    /// It is built when first needed.
    tableau: OnceCell<Option<Rc<Tableau>>>,
}

/// The points `i` and `j`, if `form` is `i − j` and a constant.
fn as_difference(form: &Form) -> Option<(usize, usize)> {
    let point = |index: u32| index as usize + 1;
    match form.1[..] {
        [(high, 1)] => Some((point(high), 0)),
        [(low, -1)] => Some((0, point(low))),
        [(high, 1), (low, -1)] | [(low, -1), (high, 1)] => Some((point(high), point(low))),
        _ => None,
    }
}

fn chained(first: i64, second: i64) -> i64 {
    match first.min(second) {
        UNBOUNDED => UNBOUNDED,
        _ => (first + second).max(UNBOUNDED),
    }
}

/// Differences of points that add up to a form, less its constant.
type Pairs = Vec<(usize, usize)>;

impl Guard {
    pub fn new(variables: u32) -> Guard {
        let mut guard = Guard {
            forms: Vec::new(),
            sums: Vec::new(),
            points: 1,
            least: vec![0],
            is_exact: false,
            tableau: OnceCell::new(),
        };
        guard.extend_to(variables);
        guard
    }

    pub fn exact(self) -> Guard {
        Guard { is_exact: true, ..self }
    }

    pub fn variables(&self) -> u32 {
        self.points as u32 - 1
    }

    /// What it costs to copy or to strengthen.
    pub fn weight(&self) -> usize {
        1 + self.least.len() / 32 + self.forms.len()
    }

    /// Adds variables about which nothing is known.
    pub fn extend_to(&mut self, variables: u32) {
        let points = variables as usize + 1;
        let mut least = vec![UNBOUNDED; points * points];
        for high in 0..points {
            let like = if high < self.points { high } else { 0 };
            let row = &self.least[like * self.points..][..self.points];
            least[high * points..][..self.points].copy_from_slice(row);
            least[high * points + high] = 0;
        }
        (self.points, self.least) = (points, least);
        self.tableau.take();
    }

    fn gap(&self, high: usize, low: usize) -> i64 {
        self.least[high * self.points + low]
    }

    pub fn assume(&mut self, form: Form) {
        match as_difference(&form) {
            None => self.sums.push(self.forms.len()),
            // A contradiction is left out of the matrix, which then only knows less.
            Some((high, low)) if self.gap(low, high) > form.0 => {}
            Some((high, low)) => {
                for from in 0..self.points {
                    let start = chained(self.gap(from, high), -form.0);
                    if start <= self.gap(from, low) {
                        continue;
                    }
                    for to in 0..self.points {
                        let through = chained(start, self.gap(low, to));
                        let entry = &mut self.least[from * self.points + to];
                        *entry = through.max(*entry);
                    }
                }
            }
        }
        self.forms.push(form);
        self.tableau.take();
    }

    /// The best way to set each of `lows` against one of `highs` or against 0.
    fn pairing(&self, highs: &mut [usize], lows: &[usize], pairs: Option<&mut Pairs>) -> i64 {
        let Some((&low, lows)) = lows.split_first() else {
            if let Some(pairs) = pairs {
                pairs.extend(highs.iter().map(|&high| (high, 0)));
            }
            return highs.iter().map(|&high| self.gap(high, 0)).sum();
        };
        let against = |highs: &mut [usize], at: usize, mut pairs: Option<&mut Pairs>| {
            let high = highs.get_mut(at).map_or(0, std::mem::take);
            if let Some(pairs) = &mut pairs {
                pairs.push((high, low));
            }
            let total = match self.gap(high, low) {
                UNBOUNDED => UNBOUNDED,
                gap => chained(gap, self.pairing(highs, lows, pairs)),
            };
            if let Some(taken) = highs.get_mut(at) {
                *taken = high;
            }
            total
        };
        let totals = (0..=highs.len()).map(|at| (against(highs, at, None), at));
        let (best, at) = totals.max().unwrap_or((UNBOUNDED, 0));
        if pairs.is_some() {
            against(highs, at, pairs);
        }
        best
    }

    fn by_differences(&self, form: &Form, pairs: Option<&mut Pairs>) -> i64 {
        if form.1.iter().map(|it| it.1.abs()).sum::<i64>() > MOST_UNITS {
            return UNBOUNDED;
        }
        let (mut sides, mut counts) = ([[0; MOST_UNITS as usize]; 2], [0; 2]);
        for &(index, coefficient) in &form.1 {
            let side = usize::from(coefficient < 0);
            for _ in 0..coefficient.abs() {
                sides[side][counts[side]] = index as usize + 1;
                counts[side] += 1;
            }
        }
        let [highs, lows] = &mut sides;
        let least = self.pairing(&mut highs[..counts[0]], &lows[..counts[1]], pairs);
        chained(least, form.0)
    }

    /// The best lower bound of `form`, and the sum that it takes.
    fn best(&self, form: &Form) -> (i64, Option<usize>) {
        let mut best = (self.by_differences(form, None), None);
        for &at in &self.sums {
            let sum = &self.forms[at];
            let cancels = |a: &(u32, i64)| form.1.iter().any(|b| a.0 == b.0 && a.1 * b.1 > 0);
            if sum.1.iter().any(cancels) {
                let least = self.by_differences(&add(form.clone(), -1, sum), None);
                if least > best.0 {
                    best = (least, Some(at));
                }
            }
        }
        best
    }

    fn tableau(&self) -> Option<&Tableau> {
        let build = || Tableau::new(self.points - 1, &self.forms).map(Rc::new);
        self.tableau.get_or_init(build).as_deref()
    }

    /// What the simplex method finds, if the guard is exact and the matrix may not know as much.
    pub fn optimum(&self, form: &Form, enough: i64) -> Option<Optimum> {
        let is_plain = self.sums.is_empty() && (form.1.is_empty() || as_difference(form).is_some());
        (self.is_exact && !is_plain).then(|| self.tableau())?.map(|it| it.minimise(form, enough))
    }

    /// Small values for the variables, at which the guard holds.
    pub fn sample(&self) -> Option<Vec<i64>> {
        let total = Form(0, (0..self.variables()).map(|it| (it, 1)).collect());
        self.tableau()?.minimise(&total, IMPOSSIBLE).point
    }

    /// A lower bound of `form`, or `UNBOUNDED`.
    pub fn minimum(&self, form: &Form) -> i64 {
        match self.optimum(form, IMPOSSIBLE) {
            Some(optimum) => optimum.least.min(HIGHEST),
            None => self.best(form).0,
        }
    }

    /// What `minimum` costs.
    pub fn cost(&self) -> usize {
        match self.is_exact && !self.sums.is_empty() {
            true => 8 + self.points * self.forms.len() / 16,
            false => 2 + self.sums.len(),
        }
    }

    pub fn implies(&self, form: &Form) -> bool {
        self.best(form).0 >= 0 || self.optimum(form, 0).is_some_and(|it| it.least >= 0)
    }

    /// The value of `form`, if it has only one.
    pub fn fixed(&self, form: &Form) -> Option<i64> {
        let least = self.minimum(form);
        let is_most = || self.implies(&add(Form(least, Vec::new()), -1, form));
        (least != UNBOUNDED && is_most()).then_some(least)
    }

    /// Shows the kernel that `form` is not negative, without the simplex method.
    pub fn bound(&self, form: &Form) -> Option<Bound> {
        let (0.., sum) = self.best(form) else {
            return None;
        };
        let rest = sum.map_or(form.clone(), |at| add(form.clone(), -1, &self.forms[at]));
        let (mut pairs, mut used) = (Vec::new(), Vec::from_iter(sum));
        self.by_differences(&rest, Some(&mut pairs));
        for (high, low) in pairs {
            used.extend(self.path(high, low)?);
        }
        let left = used.iter();
        let left = left.fold(form.clone(), |left, &at| add(left, -1, &self.forms[at]));
        let is_shown = left.0 >= 0 && left.1.iter().all(|it| it.1 >= 0);
        is_shown.then(|| used.into_iter().map(|at| (at as u32, 1)).collect())
    }

    /// The positions of forms whose sum gives the entry of the matrix.
    fn path(&self, high: usize, low: usize) -> Option<Vec<usize>> {
        let listed = self.forms.iter().enumerate();
        let listed = listed.filter_map(|(at, it)| Some((as_difference(it)?, -it.0, Some(at))));
        let natural = (1..self.points).map(|point| ((point, 0), 0, None));
        let is_tight = |&((from, to), gap, _): &((usize, usize), i64, Option<usize>)| {
            chained(gap, self.gap(to, low)) == self.gap(from, low)
        };
        let edges: Vec<_> = natural.chain(listed).filter(is_tight).collect();
        let mut reached = vec![(high, Vec::new())];
        let mut next = 0;
        while let Some((point, path)) = reached.get(next).cloned() {
            if point == low {
                return Some(path);
            }
            for &((from, to), _, at) in &edges {
                if from == point && reached.iter().all(|it| it.0 != to) {
                    reached.push((to, path.iter().copied().chain(at).collect()));
                }
            }
            next += 1;
        }
        None
    }
}
