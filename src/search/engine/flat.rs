//! Calls of flat functions, whose arguments are evaluated only where the function leaves by them.
//!
//! By stability such a call has the dominant outcome exactly when one of its exits has.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Engine;
use super::cells::{Reader, Why};
use super::evaluate::Entered;
use super::shapes::Shape;
use super::values::{Frame, Kind, TupleId, Value, Values};
use crate::core::{Term, TermId};
use crate::search::limits::Stop;

/// The position of an argument, and the numerals that it is applied to.
type Exit = (usize, TupleId);

/// For a function and its numerals, the exits that it reaches, or `None` if it is dominant anyway.
pub type Summaries = IndexMap<(TermId, TupleId), Option<Rc<[Exit]>>, FxBuildHasher>;

/// A summary, and which of its exits had the dominant outcome.
#[derive(Clone, Copy)]
pub struct FlatCall {
    summary: u32,
    exit: Option<u32>,
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn apply_flat(
        &mut self,
        reader: Reader,
        function: TermId,
        arguments: &[TermId],
        entered: &Entered,
    ) -> Result<(bool, Why), Stop> {
        let (frame, dominant) = (&entered.frame, self.dominant());
        let mut numerals = self.numerals_among(arguments, frame)?;
        let keep_numeral = |&value: &Value| {
            if value.is_numeral() { value } else { Value::BLANK }
        };
        numerals.extend(entered.rest.iter().map(keep_numeral));
        let key = (function, self.tables.tuples.intern(&numerals));
        let summary = match self.tables.summaries.get_index_of(&key) {
            Some(summary) => summary,
            None => {
                let exits = self.exits(key)?;
                self.tables.summaries.insert_full(key, exits).0
            }
        };
        let why = |exit| {
            let summary = summary as u32;
            Why::Flat(FlatCall { summary, exit })
        };
        let Some(exits) = self.tables.summaries[summary].clone() else {
            return Ok((dominant, why(None)));
        };
        for (&(at, numerals), index) in exits.iter().zip(0..) {
            let converges = match arguments.get(at) {
                Some(&argument) => self.exit(reader, argument, frame, numerals)?,
                None => self.ask(entered.rest[at - arguments.len()], numerals)?,
            };
            if converges == dominant {
                return Ok((dominant, why(Some(index))));
            }
        }
        Ok((!dominant, why(None)))
    }

    /// The values of those `arguments` that are numerals, and blanks for the others.
    fn numerals_among(&mut self, arguments: &[TermId], frame: &Frame) -> Result<Values, Stop> {
        let mut values = Values::new();
        for &argument in arguments {
            values.push(match self.terms.type_of(argument).is_pointed() {
                true => Value::BLANK,
                false => self.numeral_value(argument, frame)?,
            });
        }
        Ok(values)
    }

    #[inline(never)]
    fn exits(
        &mut self,
        (function, numerals): (TermId, TupleId),
    ) -> Result<Option<Rc<[Exit]>>, Stop> {
        let Entered { body, frame, rest } = self.enter((function, TupleId::EMPTY, numerals));
        let (mut exits, mut pending) = (Vec::new(), vec![body]);
        while let Some(term) = pending.pop() {
            let (head, mut numerals) = match self.shape(term) {
                Shape::Constant { converges } if converges == self.dominant() => return Ok(None),
                Shape::Constant { .. } => continue,
                Shape::Choice([left, right]) => {
                    pending.extend([right, left]);
                    continue;
                }
                Shape::Test(numerals, branches) => {
                    pending.push(self.branch(numerals, branches, &frame)?);
                    continue;
                }
                Shape::Application(head, given) => (head, self.numerals_among(&given, &frame)?),
                _ => (term, Values::new()),
            };
            let Term::Var(index, _) = self.terms.get(head) else {
                unreachable!("a flat function applies variables alone");
            };
            numerals.extend_from_slice(&rest);
            let at = frame.len() - 1 - index as usize;
            exits.push((at, self.tables.tuples.intern(&numerals)));
        }
        Ok(Some(exits.into()))
    }

    /// The function of a flat call, and the weakest arguments that give it the same outcome.
    pub(super) fn witness(&mut self, call: FlatCall) -> (TermId, TupleId) {
        let entry = self.tables.summaries.get_index(call.summary as usize);
        let (&(function, numerals), exits) = entry.expect("a recorded summary");
        let (Some(exits), Some(exit)) = (exits, call.exit) else {
            return (function, numerals);
        };
        let (at, exit) = exits[exit as usize];
        let mut values = Values::from_slice(self.tables.tuples.get(numerals));
        values[at] = Value::new(Kind::Only(exit));
        (function, self.tables.tuples.intern(&values))
    }
}
