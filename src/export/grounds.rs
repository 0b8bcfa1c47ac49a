//! Grounds and criteria, as `Certify/Events/Rules.lean` and `Criteria.lean` read them.

use super::notation::{Doc, Printer, Scope, WIDTH};
use super::{ExportError, events, steps};
use crate::certificate::{Call, Criterion, Grounds, Question, Round, StepId, Turn};
use crate::core::TermId;

type Text = Result<String, ExportError>;

pub fn text(doc: Doc) -> String {
    doc.nest(4).pretty(WIDTH).to_string()
}

pub fn entries(steps: &[StepId]) -> String {
    format!("{:?}", Vec::from_iter(steps.iter().map(|&it| steps::entry(it))))
}

pub struct Writer<'a, 'p, 's> {
    pub printer: &'a mut Printer<'p>,
    pub scope: &'a mut Scope<'s>,
}

impl Writer<'_, '_, '_> {
    pub fn term(&mut self, term: TermId) -> Text {
        Ok(text(self.printer.quoted(term, self.scope)?))
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Text,
    ) -> Text {
        let items = items.into_iter().map(|it| write(self, it));
        Ok(format!("[{}]", items.collect::<Result<Vec<_>, _>>()?.join(", ")))
    }

    fn option<T>(&mut self, item: Option<T>, write: impl Fn(&mut Self, T) -> Text) -> Text {
        item.map_or(Ok(".none".into()), |it| Ok(format!("(.some {})", write(self, it)?)))
    }

    /// A `Question`, or a `Running` with the numerals on each side of its running entry.
    fn question(&mut self, question: &Question) -> Text {
        let mut text = format!("⟨{}", question.argument - 1);
        for side in question.numerals.split(Option::is_none) {
            text += &format!(", {}", self.list(side.iter().flatten().copied(), Self::term)?);
        }
        Ok(text + "⟩")
    }

    fn round(&mut self, round: &Round) -> Text {
        let questions = self.list(&round.questions, Self::question)?;
        let Some(range) = round.range else {
            return Ok(format!(".once {questions}"));
        };
        let (from, to) = (self.term(range.from)?, self.option(range.to, Self::term)?);
        Ok(format!(".over ⟨{from}, {to}⟩ {questions}"))
    }

    fn call(&mut self, call: &Call) -> Text {
        let choices = call.path.iter().filter(|it| !matches!(it, Turn::Reduce(_)));
        let path = self.list(choices, |writer, turn| match *turn {
            Turn::Pick(numeral) => Ok(format!(".pick {}", writer.term(numeral)?)),
            Turn::Left => Ok(".left".into()),
            _ => Ok(".right".into()),
        })?;
        Ok(format!("⟨{}, {}, {path}⟩", self.list(&call.chain, Self::round)?, call.argument - 1))
    }

    pub fn grounds(&mut self, grounds: &Grounds) -> Text {
        Ok(match grounds {
            Grounds::Point => ".point".into(),
            Grounds::Proof { calls, chain, last } => {
                let (calls, chain) =
                    (self.list(calls, Self::call)?, self.list(chain, Self::round)?);
                format!(".proof {calls} {chain} {}", self.option(last.as_ref(), Self::question)?)
            }
            Grounds::Survival(more) => format!(".survival {}", self.option(*more, Self::term)?),
            Grounds::Unasked(question) => format!(".unasked {}", self.question(question)?),
        })
    }

    pub fn criterion(&mut self, criterion: &Criterion) -> Text {
        let mut cell = |it| events::cell(it, self.printer, self.scope).map(text);
        Ok(match criterion {
            Criterion::Total => ".total".into(),
            Criterion::Partial => ".partial".into(),
            Criterion::Flat => ".flat".into(),
            Criterion::Limit(at) => format!(".limit {}", cell(at)?),
            Criterion::Fan(at, question, from) => {
                format!(".fan {} {} {}", cell(at)?, self.question(question)?, self.term(*from)?)
            }
            Criterion::Bounded(to) => format!(".bounded {}", self.term(*to)?),
            Criterion::OrderedSafe(from) => format!(".ordered_safe {}", self.term(*from)?),
            Criterion::OrderedBranching(from) => {
                format!(".ordered_branching {}", self.term(*from)?)
            }
        })
    }
}
