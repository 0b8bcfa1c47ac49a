//! Arguments with which one side converges and the other does not.

use serde::Serialize;

use crate::core::{Statement, TermId, Testing};
use crate::syntax::Printer;

#[derive(Serialize)]
pub struct Separation {
    testing: Testing,
    converges: Side,
    arguments: Vec<String>,
    #[serde(skip)]
    sentences: Vec<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Side {
    Left,
    Right,
}

impl Separation {
    /// `reversed` says that the side which converges is the right one. That of a retraction is the identity.
    pub fn new(
        statement: &Statement,
        testing: Testing,
        reversed: bool,
        arguments: &[TermId],
        printer: &mut Printer,
    ) -> Separation {
        const SHORT: usize = 24;
        let mut describe = |term, place: &str| match printer.term(term) {
            text if text.len() <= SHORT && !text.starts_with("fun ") => format!("`{text}`"),
            _ => format!("the {place} side"),
        };
        let mut sentences = Vec::new();
        let (mut sides, tests) = match (statement, arguments) {
            (&Statement::Compare(left, _, right), _) => {
                ([describe(left, "left"), describe(right, "right")], arguments)
            }
            (_, [element, tests @ ..]) => {
                sentences
                    .push(format!("The element  {}  does not come back.", printer.term(*element)));
                (["what comes back", "the element"].map(String::from), tests)
            }
            (_, []) => unreachable!("a round trip takes an element"),
        };
        if reversed {
            sides.reverse();
        }
        sentences.extend(outcomes(testing, &sides, tests, printer));
        Separation {
            testing,
            converges: if reversed { Side::Right } else { Side::Left },
            arguments: arguments.iter().map(|&it| printer.term(it)).collect(),
            sentences,
        }
    }

    pub fn lines(&self) -> Vec<String> {
        self.sentences.clone()
    }
}

fn outcomes(
    testing: Testing,
    [converges, diverges]: &[String; 2],
    arguments: &[TermId],
    printer: &mut Printer,
) -> Vec<String> {
    let (can, cannot) = match testing {
        Testing::May => ("able to converge", "cannot converge"),
        Testing::Must => ("converge", "can diverge"),
    };
    match *arguments {
        [] => {
            let can = if testing == Testing::May { "can" } else { "must" };
            vec![format!("Here {converges} {can} converge, and {diverges} {cannot}.")]
        }
        [argument] => vec![
            format!("The argument  {}", printer.term(argument)),
            format!("makes {converges} {can}, and {diverges} {cannot} with it."),
        ],
        _ => {
            let applied: Vec<_> = arguments.iter().map(|&it| printer.argument(it)).collect();
            vec![
                format!("The arguments  {}", applied.join(" ")),
                format!("make {converges} {can}, and {diverges} {cannot} with them."),
            ]
        }
    }
}
