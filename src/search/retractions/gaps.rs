//! Looks for gaps in a finite biorder, of which one map into another keeps so few open that `n` maps do not keep all.

use crate::core::{Gap, Order, Orders};
use crate::search::limits::{Deadline, Stop};

/// The work of one check. Lean's kernel repeats the check that succeeds, and takes some seconds for this much.
const WORK_OF_A_CHECK: usize = 200_000;
/// A chain is checked only a few times, and is all that a large source offers.
const WORK_OF_A_CHAIN: usize = 10 * WORK_OF_A_CHECK;
const WORK_IN_ALL: usize = 100 * WORK_OF_A_CHECK;
/// The most elements among which every gap is considered.
const MOST_ELEMENTS: usize = 100;
const MOST_GAPS: usize = 120;

/// The operands of the rule `separation`. `gaps` has positions in `elements`.
pub struct Separation {
    pub elements: Vec<usize>,
    pub gaps: Vec<Gap>,
    pub most: usize,
}

/// Which steps up the extensional order count as gaps.
#[derive(Clone, Copy)]
enum Step {
    /// One that adds only failures and what lies above them.
    Failing,
    /// Any other.
    Asking,
    Any,
}

pub struct Finder<'a> {
    /// Its elements come after those extensionally below them.
    source: &'a Orders,
    target: &'a Orders,
    /// `None` for every power.
    copies: Option<usize>,
    deadline: Deadline,
    spent: usize,
    /// The work that one check may take.
    allowance: usize,
    /// The map that made the last check fail, if one did.
    images: Vec<usize>,
}

impl<'a> Finder<'a> {
    pub fn new(
        source: &'a Orders,
        target: &'a Orders,
        copies: Option<usize>,
        deadline: Deadline,
    ) -> Self {
        Finder {
            source,
            target,
            copies,
            deadline,
            spent: 0,
            allowance: WORK_OF_A_CHAIN,
            images: Vec::new(),
        }
    }

    pub fn find(mut self) -> Result<Option<Separation>, Stop> {
        match self.attempts() {
            Err(Stop::Budget) => Ok(None),
            found => found,
        }
    }

    fn attempts(&mut self) -> Result<Option<Separation>, Stop> {
        // A copy of `o -> o` that has failed can no longer start to ask.
        let patterns =
            [&[Step::Failing, Step::Asking][..], &[Step::Asking], &[Step::Failing], &[Step::Any]];
        let chains = patterns.map(|it| self.longest_chain(it));
        let longest = chains.iter().map(Vec::len).max().unwrap_or(0);
        for most in 0..self.copies.map_or(1, |_| longest) {
            let needed = most.saturating_mul(self.copies.unwrap_or(0)).saturating_add(1);
            for gaps in chains.iter().filter_map(|it| it.get(..needed)) {
                if let Some(found) = self.check(ends(gaps), gaps, most)? {
                    return Ok(Some(found));
                }
            }
        }
        self.allowance = WORK_OF_A_CHECK;
        match self.copies {
            Some(copies @ 1..) if self.source.0.len() <= MOST_ELEMENTS => {
                let gaps = self.critical();
                let rivals = self.rivals(&gaps, copies + 1)?;
                rivals.map_or_else(|| self.weighted(&gaps, copies), |it| Ok(Some(it)))
            }
            _ => Ok(None),
        }
    }

    /// The rule's own check, which counts as failed if it takes too long.
    fn check(
        &mut self,
        elements: Vec<usize>,
        gaps: &[Gap],
        most: usize,
    ) -> Result<Option<Separation>, Stop> {
        self.deadline.check()?;
        let row = |&x: &usize| elements.iter().map(|&y| self.source.0[x][y]).collect();
        let among = Orders(elements.iter().map(row).collect());
        let at = |element| elements.binary_search(&element).expect("a gap is between elements");
        let gaps: Vec<Gap> = gaps.iter().map(|&(order, x, y)| (order, at(x), at(y))).collect();
        let limit = self.spent + self.allowance;
        let spend = &mut |work| {
            self.spent += work;
            if self.spent <= limit { Ok(()) } else { Err(()) }
        };
        let mut images = Vec::new();
        let outcome = among.keeps_at_most((self.target, &gaps, most), &mut images, spend);
        self.images = if outcome == Ok(false) { images } else { Vec::new() };
        match outcome {
            Ok(true) => Ok(Some(Separation { elements, gaps, most })),
            _ if self.spent > WORK_IN_ALL => Err(Stop::Budget),
            _ => Ok(None),
        }
    }

    /// The most gaps along one extensional chain, with those of each kind of `pattern` before those of the next.
    fn longest_chain(&self, pattern: &[Step]) -> Vec<Gap> {
        let count = self.source.0.len();
        let mut best: Vec<Vec<Gap>> = vec![Vec::new(); count];
        for &step in pattern {
            for high in 0..count {
                for low in
                    (0..high).filter(|&low| self.source.is_below(Order::Extensional, low, high))
                {
                    let gap = match (step, self.source.is_below(Order::Stable, high, low)) {
                        (Step::Any, _) | (Step::Failing, true) => {
                            Some((Order::Extensional, high, low))
                        }
                        (Step::Asking, false) => Some((Order::Stable, high, low)),
                        _ => None,
                    };
                    if best[low].len() + usize::from(gap.is_some()) > best[high].len() {
                        best[high] = best[low].iter().copied().chain(gap).collect();
                    }
                }
            }
        }
        best.into_iter().max_by_key(Vec::len).unwrap_or_default()
    }

    /// The gaps that no other implies. A map that keeps these open keeps all.
    fn critical(&self) -> Vec<Gap> {
        let elements = Vec::from_iter(0..self.source.0.len());
        let is_critical = |&(order, x, y): &Gap| {
            let below = |low, high| self.source.is_below(order, low, high);
            let is_no_tighter = |&z: &usize| {
                (z == x || !below(z, x) || below(z, y)) && (z == y || !below(y, z) || below(x, z))
            };
            !below(x, y) && elements.iter().all(is_no_tighter)
        };
        let pairs = elements.iter().flat_map(|&x| elements.iter().map(move |&y| (x, y)));
        let gaps = pairs.flat_map(|(x, y)| [(Order::Extensional, x, y), (Order::Stable, x, y)]);
        gaps.filter(is_critical).collect()
    }

    /// `wanted` of the gaps, chosen greedily, of which no map keeps two open.
    fn rivals(&mut self, gaps: &[Gap], wanted: usize) -> Result<Option<Separation>, Stop> {
        let mut excludes = vec![vec![false; gaps.len()]; gaps.len()];
        for (a, b) in (0..gaps.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let both = [gaps[a], gaps[b]];
            let are_rivals = self.check(ends(&both), &both, 1)?.is_some();
            (excludes[a][b], excludes[b][a]) = (are_rivals, are_rivals);
        }
        for first in 0..gaps.len() {
            let (mut chosen, mut left) = (Vec::new(), Vec::from_iter(0..gaps.len()));
            let mut next = Some(first);
            while let Some(last) = next {
                chosen.push(gaps[last]);
                left.retain(|&it| excludes[last][it]);
                let rivals = |&a: &usize| left.iter().filter(|&&b| excludes[a][b]).count();
                next = left.iter().copied().max_by_key(rivals);
            }
            if let Some(gaps) = chosen.get(..wanted) {
                return self.check(ends(gaps), gaps, 1);
            }
        }
        Ok(None)
    }

    /// Gaps with repetition. They are chosen against the maps met so far, and each failed check gives another map.
    fn weighted(&mut self, gaps: &[Gap], copies: usize) -> Result<Option<Separation>, Stop> {
        let mut maps = vec![vec![false; gaps.len()]];
        while let Some(chosen) = outweighing(&maps, copies) {
            self.spent += chosen.len() * (maps.len() + gaps.len());
            let chosen: Vec<Gap> = chosen.into_iter().map(|it| gaps[it]).collect();
            let (all, most) = ((0..self.source.0.len()).collect(), (chosen.len() - 1) / copies);
            if let Some(found) = self.check(all, &chosen, most)? {
                return Ok(self.check(ends(&chosen), &chosen, most).ok().flatten().or(Some(found)));
            }
            if self.images.is_empty() {
                break;
            }
            let keeps =
                |&(order, x, y): &Gap| !self.target.is_below(order, self.images[x], self.images[y]);
            maps.push(gaps.iter().map(keeps).collect());
        }
        Ok(None)
    }
}

/// Gaps with repetition, of which each map keeps less than its share. It is found by fictitious play:
/// the next gap is the one that the best maps so far have kept least often.
fn outweighing(maps: &[Vec<bool>], copies: usize) -> Option<Vec<usize>> {
    let (mut scores, mut kept) = (vec![0; maps.len()], vec![0; maps[0].len()]);
    let mut chosen = Vec::new();
    while chosen.len() < MOST_GAPS {
        let gap = (0..kept.len()).min_by_key(|&it| kept[it])?;
        chosen.push(gap);
        scores.iter_mut().zip(maps).for_each(|(score, map)| *score += usize::from(map[gap]));
        let best = (0..maps.len()).max_by_key(|&it| scores[it])?;
        if copies.saturating_mul(scores[best]) < chosen.len() {
            chosen.sort_unstable();
            return Some(chosen);
        }
        kept.iter_mut().zip(&maps[best]).for_each(|(count, &keeps)| *count += usize::from(keeps));
    }
    None
}

/// The elements of the gaps, in order.
fn ends(gaps: &[Gap]) -> Vec<usize> {
    let mut ends: Vec<usize> = gaps.iter().flat_map(|&(_, x, y)| [x, y]).collect();
    ends.sort_unstable();
    ends.dedup();
    ends
}
