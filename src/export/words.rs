//! Lean's words for modes and for a check by its kernel.

use crate::core::{Mode, Testing};

pub const BY_KERNEL: &str = "(by decide +kernel)";

pub fn testing_name(testing: Testing) -> &'static str {
    match testing {
        Testing::May => ".may",
        Testing::Must => ".must",
    }
}

pub fn mode_name(mode: Mode) -> &'static str {
    match mode {
        Mode::May => ".may",
        Mode::Must => ".must",
        Mode::BoundedMust => ".boundedMust",
        Mode::Both => ".both",
    }
}

pub fn fragment_name(is_bounded: bool) -> &'static str {
    if is_bounded { ".bounded" } else { ".full" }
}
