//! Sets of small numbers.

/// A subset of `0..n`. Only sets made with the same `n` may be compared or united.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bits(Box<[u64]>);

impl Bits {
    /// The numbers below `n` that `keep` accepts.
    pub fn of(n: usize, mut keep: impl FnMut(usize) -> bool) -> Bits {
        let mut bits = Bits::empty(n);
        (0..n).filter(|&it| keep(it)).for_each(|it| bits.insert(it));
        bits
    }

    /// The empty subset of `0..n`.
    pub fn empty(n: usize) -> Bits {
        Bits(vec![0; n.div_ceil(64)].into())
    }

    /// All of `0..n`.
    pub fn full(n: usize) -> Bits {
        let word = |at: usize| u64::MAX >> (64 - (n - 64 * at).min(64));
        Bits((0..n.div_ceil(64)).map(word).collect())
    }

    /// Adds `member`.
    pub fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    /// Whether `member` is in the set.
    pub fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// Whether every member is in `other`.
    pub fn is_subset(&self, other: &Bits) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    /// The members of either.
    pub fn union(&self, other: &Bits) -> Bits {
        Bits(self.0.iter().zip(&other.0).map(|(a, b)| a | b).collect())
    }

    /// The members of both.
    pub fn intersection(&self, other: &Bits) -> Bits {
        Bits(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    /// The members, in increasing order.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |it| Some(it & it.wrapping_sub(1)));
            rests.take_while(|&it| it != 0).map(move |it| 64 * at + it.trailing_zeros() as usize)
        })
    }
}
