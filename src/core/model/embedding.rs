//! Maps between finite sets of states that preserve both orders.

use serde::{Deserialize, Serialize};

use super::{Bits, Ocds};

/// One of the two orders of a biorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Order {
    /// `⊑`
    Extensional,
    /// `≤`
    Stable,
}

/// The positions of two elements, of which the first is not below the second in this order.
pub type Gap = (Order, usize, usize);

/// Both orders on a list of states.
pub(crate) struct Orders(pub Vec<Vec<[bool; 2]>>);

impl Orders {
    pub fn of(ocds: &Ocds, states: &[&Bits]) -> Orders {
        let compare = |x: &Bits, y: &Bits| [x.is_subset(y), ocds.is_stably_below(x, y)];
        Orders(states.iter().map(|x| states.iter().map(|y| compare(x, y)).collect()).collect())
    }

    pub fn is_below(&self, order: Order, low: usize, high: usize) -> bool {
        self.0[low][high][order as usize]
    }

    /// Whether every map into `target` that starts with `images` and preserves both orders keeps at most `most` gaps open.
    /// If not, `images` ends as one that keeps more.
    pub fn keeps_at_most<E>(
        &self,
        (target, gaps, most): (&Orders, &[Gap], usize),
        images: &mut Vec<usize>,
        spend: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        let next = images.len();
        spend(gaps.len() + (1 + next) * target.0.len())?;
        let is_open = |&&(order, x, y): &&Gap| {
            x.max(y) >= next || !target.is_below(order, images[x], images[y])
        };
        let is_few = gaps.iter().filter(is_open).count() <= most;
        if is_few || next == self.0.len() {
            return Ok(is_few);
        }
        for image in 0..target.0.len() {
            images.push(image);
            let preserves = |x: usize, y: usize| {
                (0..2).all(|order| !self.0[x][y][order] || target.0[images[x]][images[y]][order])
            };
            let fits = (0..next).all(|it| preserves(it, next) && preserves(next, it));
            if fits && !self.keeps_at_most((target, gaps, most), images, spend)? {
                return Ok(false);
            }
            images.pop();
        }
        Ok(true)
    }
}
