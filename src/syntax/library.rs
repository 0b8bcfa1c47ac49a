//! The standard library, which is embedded and imported by name. `docs/library.md` describes it.

use std::ops::Range;

use super::ast::{ExprId, ExprKind, Tree};

pub struct Module {
    pub name: &'static str,
    pub summary: &'static str,
    pub text: &'static str,
}

macro_rules! modules {
    ($($name:literal: $summary:literal,)*) => {
        &[$(Module {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../library/", $name, ".lnd")),
        },)*]
    };
}

pub const MODULES: &[Module] = modules![
    "bind": "the value of a `nat`, at any type",
    "booleans": "the connectives of `bool`",
    "coin": "a fair coin",
    "spcf": "SPCF with choice: arithmetic on `nat`, and `callcc`",
    "streams": "functions from `N` as infinite lists",
];

impl Module {
    pub fn named(name: &str) -> Option<&'static Module> {
        MODULES.iter().find(|module| module.name == name)
    }

    /// The module with a definition or type of this name.
    pub(super) fn declaring(name: &str) -> Option<&'static Module> {
        let declares = |line: &str| {
            let rest = line.strip_prefix("def ").or(line.strip_prefix("type "));
            rest.is_some_and(|rest| rest.split(' ').next() == Some(name))
        };
        MODULES.iter().find(|module| module.text.lines().any(declares))
    }
}

/// Gives the word `builtin` its meaning among the `expressions` of a module.
pub(super) fn install_builtin(tree: &mut Tree, expressions: Range<ExprId>) {
    for expression in &mut tree.expressions[expressions] {
        if matches!(&expression.kind, ExprKind::Global(name) if name == "builtin") {
            expression.kind = ExprKind::Bind;
        }
    }
}
