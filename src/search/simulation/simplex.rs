//! Minimises a form over the natural solutions of a guard, by the simplex method and Gomory's cuts.
//!
//! The kernel needs the multiples that show each bound, so all arithmetic is on integers.
//! An *item* is a variable or, counted on from those, a form of the guard. None is negative.

use crate::certificate::{Bound, Form};
use crate::forms::{add, constant, shifted, variable};

/// The least value of a form with no lower bound.
pub const UNBOUNDED: i64 = i64::MIN / 8;
/// The least value of any form under a guard that has no solution.
pub const IMPOSSIBLE: i64 = -UNBOUNDED;

const MOST_PIVOTS: usize = 200;
const MOST_CUTS: usize = 10;
/// Keeps sums of forms clear of overflow.
const LARGEST_ENTRY: i128 = 1 << 46;
const LARGEST_STEP: i64 = 1 << 8;

/// `scale · (form + 1)` is more than the sum that `bound` gives. So the form is not negative.
#[derive(Clone)]
pub struct Fact {
    pub form: Form,
    pub scale: u32,
    pub bound: Bound,
}

pub struct Optimum {
    pub least: i64,
    /// The cuts, whose positions follow the guard's, and last that the form is at least `least`.
    pub facts: Vec<Fact>,
    /// A solution at which the form is `least`, if one was found.
    pub point: Option<Vec<i64>>,
}

/// Each row gives `scale` times one item, as a constant and a multiple of the item of each column.
#[derive(Clone)]
pub struct Tableau {
    scale: i64,
    variables: usize,
    forms: Vec<Form>,
    columns: Vec<usize>,
    basic: Vec<usize>,
    /// The rows, each with its constant first. Row 0 is the objective.
    entries: Vec<i64>,
}

const OBJECTIVE: usize = usize::MAX;

impl Tableau {
    /// A tableau at a solution, if there is one over the rationals. It is `None` if the numbers get too large.
    pub fn new(variables: usize, forms: &[Form]) -> Option<Tableau> {
        let mut tableau = Tableau {
            scale: 1,
            variables,
            forms: Vec::new(),
            columns: (0..variables).collect(),
            basic: vec![OBJECTIVE],
            entries: vec![0; variables + 1],
        };
        for form in forms {
            tableau.assume(form.clone())?;
        }
        tableau.conflict()?;
        Some(tableau)
    }

    fn row(&self, row: usize) -> &[i64] {
        &self.entries[row * (self.variables + 1)..][..self.variables + 1]
    }

    fn expressed(&self, form: &Form) -> Option<Vec<i64>> {
        let mut sum = vec![0; self.variables + 1];
        sum[0] = i128::from(form.0) * i128::from(self.scale);
        for &(index, multiple) in &form.1 {
            let (is_it, multiple) = (|&it: &usize| it == index as usize, i128::from(multiple));
            if let Some(column) = self.columns.iter().position(is_it) {
                sum[column + 1] += multiple * i128::from(self.scale);
            } else {
                let row = self.row(self.basic.iter().position(is_it)?);
                sum.iter_mut().zip(row).for_each(|(sum, &it)| *sum += multiple * i128::from(it));
            }
        }
        sum.into_iter().map(small).collect()
    }

    fn assume(&mut self, form: Form) -> Option<()> {
        self.entries.extend(self.expressed(&form)?);
        self.basic.push(self.variables + self.forms.len());
        self.forms.push(form);
        Some(())
    }

    /// Exchanges the items of a row and a column. The divisions are exact, as in Bareiss's elimination.
    fn pivot(&mut self, row: usize, column: usize) -> Option<()> {
        let (chosen, scale) = (self.row(row).to_vec(), i128::from(self.scale));
        let (size, sign) = (chosen[column + 1].abs(), chosen[column + 1].signum());
        for (at, entries) in self.entries.chunks_mut(self.variables + 1).enumerate() {
            let own = sign * entries[column + 1];
            if at == row {
                entries.iter_mut().for_each(|it| *it *= -sign);
                entries[column + 1] = sign * self.scale;
            } else if own != 0 || size != self.scale {
                for (entry, &other) in entries.iter_mut().zip(&chosen) {
                    let scaled =
                        i128::from(size) * i128::from(*entry) - i128::from(own) * i128::from(other);
                    *entry = small(if scale == 1 { scaled } else { scaled / scale })?;
                }
                entries[column + 1] = own;
            }
        }
        self.scale = size;
        std::mem::swap(&mut self.basic[row], &mut self.columns[column]);
        Some(())
    }

    /// The first item whose coefficient in `row` has this sign. Bland's rule, which cannot cycle.
    fn entering(&self, row: usize, sign: i64) -> Option<usize> {
        let fits = |&column: &usize| self.row(row)[column + 1].signum() == sign;
        (0..self.variables).filter(fits).min_by_key(|&it| self.columns[it])
    }

    /// Moves to a solution, or returns a row that cannot be natural.
    fn conflict(&mut self) -> Option<Option<usize>> {
        for _ in 0..MOST_PIVOTS {
            let negative = (1..self.basic.len()).filter(|&it| self.row(it)[0] < 0);
            let Some(row) = negative.min_by_key(|&it| self.basic[it]) else {
                return Some(None);
            };
            match self.entering(row, 1) {
                Some(column) => self.pivot(row, column)?,
                None => return Some(Some(row)),
            }
        }
        None
    }

    /// Moves to the least value of the objective. It is `None` if there is none.
    fn descend(&mut self) -> Option<()> {
        for _ in 0..MOST_PIVOTS {
            let Some(column) = self.entering(0, -1) else {
                return Some(());
            };
            let room = |row, other| {
                i128::from(self.row(row)[0]) * -i128::from(self.row(other)[column + 1])
            };
            let limiting = (1..self.basic.len()).filter(|&it| self.row(it)[column + 1] < 0);
            let row = limiting
                .min_by(|&a, &b| (room(a, b), self.basic[a]).cmp(&(room(b, a), self.basic[b])))?;
            self.pivot(row, column)?;
        }
        None
    }

    /// The forms among `items`, with their multiples.
    fn bound(&self, items: impl Iterator<Item = (usize, i64)>) -> Option<Bound> {
        let forms = items.filter(|it| it.0 >= self.variables && it.1 != 0);
        forms.map(|it| Some(((it.0 - self.variables) as u32, it.1.try_into().ok()?))).collect()
    }

    /// Rounds up `form`, of which `scale` times is `row`. No coefficient there is negative.
    fn rounded(&self, form: Form, row: &[i64]) -> Option<(i64, Fact)> {
        let least = -(-row[0]).div_euclid(self.scale);
        let bound = self.bound(self.columns.iter().copied().zip(row[1..].iter().copied()))?;
        Some((
            least,
            Fact { form: shifted(form, -least), scale: self.scale.try_into().ok()?, bound },
        ))
    }

    /// Excludes the present solution, at which the variable of `row` is a fraction.
    fn cut(&self, row: usize) -> Option<Fact> {
        let (mut form, mut rest) = (variable(self.basic[row] as u32), self.row(row).to_vec());
        for (entry, &item) in rest[1..].iter_mut().zip(&self.columns) {
            let whole = Some(entry.div_euclid(self.scale)).filter(|it| it.abs() <= LARGEST_STEP)?;
            form = match item.checked_sub(self.variables) {
                Some(at) => add(form, -whole, &self.forms[at]),
                None => add(form, -whole, &variable(item as u32)),
            };
            *entry = entry.rem_euclid(self.scale);
        }
        let fact = self.rounded(form, &rest)?.1;
        let mut numbers = fact.form.1.iter().map(|it| it.1).chain([fact.form.0]);
        numbers.all(|it| small(it.into()).is_some()).then_some(fact)
    }

    /// A lower bound of `form`. It makes no more cuts once that is `enough`.
    pub fn minimise(&self, form: &Form, enough: i64) -> Optimum {
        let mut best = Optimum { least: UNBOUNDED, facts: Vec::new(), point: None };
        self.clone().improve(form, enough, &mut best);
        best
    }

    fn improve(mut self, form: &Form, enough: i64, best: &mut Optimum) -> Option<()> {
        let objective = self.expressed(form)?;
        self.entries[..objective.len()].copy_from_slice(&objective);
        let mut cuts = Vec::new();
        for _ in 0..=MOST_CUTS {
            let (least, fact) = if let Some(row) = self.conflict()? {
                let others =
                    self.columns.iter().copied().zip(self.row(row)[1..].iter().map(|it| -it));
                let bound = self.bound(others.chain([(self.basic[row], self.scale)]))?;
                (IMPOSSIBLE, Fact { form: constant(-1), scale: 0, bound })
            } else {
                self.descend()?;
                self.rounded(form.clone(), self.row(0))?
            };
            if least > best.least {
                (best.least, best.facts) = (least, [&cuts[..], &[fact]].concat());
            }
            if least >= enough {
                break;
            }
            let mut rows = (1..self.basic.len()).filter(|&it| self.basic[it] < self.variables);
            let Some(row) = rows.clone().find(|&it| self.row(it)[0] % self.scale != 0) else {
                let point = best.point.insert(vec![0; self.variables]);
                rows.by_ref().for_each(|it| point[self.basic[it]] = self.row(it)[0] / self.scale);
                break;
            };
            let cut = self.cut(row)?;
            self.assume(cut.form.clone())?;
            cuts.push(cut);
        }
        Some(())
    }
}

fn small(value: i128) -> Option<i64> {
    (value.abs() <= LARGEST_ENTRY).then_some(value as i64)
}
