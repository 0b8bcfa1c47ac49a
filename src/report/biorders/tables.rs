//! The stability witness of a table, or the points at which it is not monotone or not stable.

use indexmap::IndexSet;
use serde::Serialize;

use super::{Reader, aligned, shortened, under};
use crate::certificate::{self, DenotationId, Tabulation};
use crate::core::Testing;

#[derive(Serialize)]
pub struct Stability {
    testing: Testing,
    /// The sequentiality indices, counted from 1.
    indices: Vec<u32>,
    witness: Vec<Witness>,
}

#[derive(Serialize)]
struct Witness {
    argument: Vec<String>,
    result: String,
    least: Vec<String>,
    /// The result is ⊥, which the least argument of all yields.
    #[serde(skip)]
    is_trivial: bool,
}

#[derive(Serialize)]
pub struct Instability {
    testing: Testing,
    breaks: Law,
    points: Vec<Point>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Law {
    Extensional,
    StableOrder,
    Meet,
}

#[derive(Serialize)]
struct Point {
    argument: Vec<String>,
    result: String,
}

impl Reader<'_> {
    pub(super) fn stability(
        &mut self,
        tabulation: &Tabulation,
        witness: &[certificate::Witness],
        indices: &[u32],
    ) -> Stability {
        let witness = witness.iter().map(|it| Witness {
            argument: self.terms(&it.argument),
            result: self.term(it.result),
            least: self.terms(&it.least),
            is_trivial: self.is_bottom(it.result),
        });
        Stability {
            witness: witness.collect(),
            testing: self.testing_of_table(tabulation),
            indices: indices.to_vec(),
        }
    }

    fn is_bottom(&mut self, element: DenotationId) -> bool {
        self.state(element).members().count() == self.model(element).ocds.events().len()
    }

    pub(super) fn instability(
        &mut self,
        tabulation: &Tabulation,
        instability: &certificate::Instability,
    ) -> Instability {
        let (breaks, arguments) = match instability {
            certificate::Instability::Extensional(pair) => (Law::Extensional, &pair[..]),
            certificate::Instability::StableOrder(pair) => (Law::StableOrder, &pair[..]),
            certificate::Instability::Meet(diamond) => (Law::Meet, &diamond[..]),
        };
        let points = arguments.iter().map(|argument| Point {
            argument: self.terms(argument),
            result: self.result(tabulation, argument),
        });
        Instability { points: points.collect(), testing: self.testing_of_table(tabulation), breaks }
    }

    fn result(&mut self, tabulation: &Tabulation, argument: &[DenotationId]) -> String {
        let states = self.states(argument);
        let row = tabulation.rows.iter().find(|(patterns, _)| {
            let mut pairs = patterns.iter().zip(&states);
            pairs.all(|(pattern, state)| pattern.is_none_or(|it| self.state(it) == *state))
        });
        self.term(row.expect("the kernel has matched this argument").1)
    }
}

impl Stability {
    pub fn lines(&self) -> Vec<String> {
        let numbers: Vec<_> = self.indices.iter().map(u32::to_string).collect();
        let indices = match &numbers[..] {
            [] => "it has no sequentiality index".to_owned(),
            [only] => format!("its sequentiality index is {only}"),
            all => format!("its sequentiality indices are {}", all.join(", ")),
        };
        let under = under(self.testing);
        let mut lines = vec![format!("{under} the table is monotone and stable, and {indices}.")];
        let telling = self.witness.iter().filter(|it| !it.is_trivial);
        let distinct: IndexSet<_> = telling.map(|it| (&it.result, &it.least)).collect();
        let rows = distinct.iter().map(|(result, least)| {
            [format!("| {}", least.join(", ")), format!("yields  {result}")]
        });
        if !distinct.is_empty() {
            lines.push("The stably least arguments for each result above ⊥:".to_owned());
            lines.extend(shortened(aligned(&rows.collect::<Vec<_>>())));
        }
        lines
    }
}

impl Instability {
    pub fn lines(&self) -> Vec<String> {
        let (heading, names, explanation): (_, &[_], _) = match self.breaks {
            Law::Extensional => (
                "is not monotone",
                &["x", "y"],
                match self.testing {
                    Testing::May => "x <= y, but the result at x is not <= the result at y.",
                    Testing::Must => "y <= x, but the result at y is not <= the result at x.",
                },
            ),
            Law::StableOrder => (
                "does not preserve the stable order",
                &["x", "y"],
                "x is stably below y, but the result at x is not stably below the result at y.",
            ),
            Law::Meet => (
                "does not preserve a bounded meet",
                &["x", "y", "bound", "meet"],
                "x and y are stably below the bound, and their meet is x + y.\n\
                 The result there is not the choice between the results at x and y.",
            ),
        };
        let rows = self.points.iter().zip(names).map(|(point, name)| {
            let argument = format!("| {}", point.argument.join(", "));
            [name.to_string(), argument, format!("=> {}", point.result)]
        });
        let mut lines = vec![format!("{} the table {heading}:", under(self.testing))];
        lines.extend(shortened(aligned(&rows.collect::<Vec<_>>())));
        lines.extend(explanation.lines().map(String::from));
        lines
    }
}
