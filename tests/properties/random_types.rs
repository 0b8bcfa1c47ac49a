//! Seeded types with numerals.

use fastrand::Rng;

/// A pointed type of exactly this order. Some arguments are `N`.
pub fn random_type(rng: &mut Rng, order: usize, width: usize) -> String {
    let count = if order == 0 { 0 } else { rng.usize(1..=width) };
    let highest = rng.usize(..count.max(1));
    let mut text = String::new();
    for position in 0..count {
        if rng.bool() {
            text += "N -> ";
        }
        let order = if position == highest { order - 1 } else { rng.usize(..order) };
        text += &format!("({}) -> ", random_type(rng, order, width));
    }
    text + "o"
}
