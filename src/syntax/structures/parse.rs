//! The grammar of structures and of claims about them.

use super::ast::{Event, EventSet, Expression, Form, Listing, Property, StateClaim};
use super::labels;
use crate::syntax::ast::Name;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::parser::{Parsed, Parser};

/// Makes `structure` a keyword before `NAME :=`, unless that `:=` belongs to an earlier word.
pub fn mark_declarations(tokens: &mut [Token], text: &str) {
    let mut in_heading = false;
    for place in 0..tokens.len().saturating_sub(2) {
        match [0, 1, 2].map(|ahead| tokens[place + ahead].kind) {
            [Kind::Fixed("def" | "let" | "type" | "table"), ..] => in_heading = true,
            [Kind::Fixed(":="), ..] => in_heading = false,
            [Kind::Name, Kind::Name, Kind::Fixed(":=")]
                if !in_heading && &text[tokens[place].span.range()] == "structure" =>
            {
                tokens[place].kind = Kind::Fixed("structure");
            }
            _ => {}
        }
    }
}

impl Parser<'_> {
    /// What follows the word `structure`.
    pub fn structure(&mut self) -> Parsed<(Name, Expression)> {
        let name = self.name()?;
        if name.text == "o" {
            return Err((name.span).error("the structure `o` cannot be defined again"));
        }
        self.expect(":=")?;
        if !self.sees("|") {
            return Ok((name, self.function_space()?));
        }
        let mut listing = Listing::default();
        while self.eat("|") {
            self.clause(&mut listing)?;
        }
        let (form, span) = (Form::Listed(Box::new(listing)), name.span);
        Ok((name, Expression { form, span }))
    }

    fn labels(&mut self) -> Parsed<Vec<Name>> {
        self.separated(",", Self::label)
    }

    fn chains(&mut self) -> Parsed<Vec<Vec<Name>>> {
        self.separated(",", |parser| parser.separated("<", Self::label))
    }

    fn clause(&mut self, listing: &mut Listing) -> Parsed<()> {
        if self.eat("cells") {
            listing.cells.extend(self.chains()?);
        } else if self.eat("values") {
            listing.values.extend(self.chains()?);
        } else if self.eat("initial") {
            listing.initial.extend(self.labels()?);
        } else if self.eat("fill") {
            let cells = self.labels()?;
            self.expect("with")?;
            listing.fillings.push([cells, self.labels()?]);
        } else if self.sees("(") {
            let event = self.filling()?;
            self.expect("enables")?;
            let cells = self.labels()?.into_iter();
            (listing.enabling).extend(cells.map(|cell| (event.clone(), cell)));
        } else {
            let expected = "`cells`, `values`, `initial`, `fill` or `(cell, value) enables`";
            return Err(self.unexpected(expected));
        }
        Ok(())
    }

    fn function_space(&mut self) -> Parsed<Expression> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let from = match <[_; 1]>::try_from(parser.separated("*", Self::factor)?) {
                Ok([only]) => only,
                Err(factors) => {
                    Expression { form: Form::Product(factors), span: parser.since(start) }
                }
            };
            if parser.sees("->") {
                return Err(parser.unexpected("`=>`").label("this arrow is for types"));
            } else if !parser.eat("=>") {
                return Ok(from);
            }
            let form = Form::Arrow(Box::new([from, parser.function_space()?]));
            let span = parser.since(start);
            Ok(Expression { form, span })
        })
    }

    fn factor(&mut self) -> Parsed<Expression> {
        let start = self.peek().span;
        if self.eat("(") {
            let inner = self.function_space()?;
            return self.close(start).map(|()| inner);
        } else if self.peek().kind != Kind::Name {
            return Err(self.unexpected("a structure"));
        }
        let name = self.name()?.text;
        let form = if name == "lift" && (self.sees("(") || self.peek().kind == Kind::Name) {
            Form::Lift(Box::new(self.nested(Self::factor)?))
        } else {
            Form::Named(name)
        };
        let span = self.since(start);
        Ok(Expression { form, span })
    }

    /// A cell or a value.
    pub(super) fn label(&mut self) -> Parsed<Name> {
        let Token { kind, span: start } = self.peek();
        let mut text = match kind {
            Kind::Name => self.name()?.text,
            Kind::Numeral(_) => self.number()?.to_string(),
            Kind::Fixed("(") => self.nested(Self::function_cell)?,
            _ => return Err(self.unexpected("a cell or a value")),
        };
        while self.eat(".") {
            text += &labels::tagged("", self.number()?);
        }
        let span = self.since(start);
        Ok(Name { text, span })
    }

    fn number(&mut self) -> Parsed<u64> {
        let Kind::Numeral(number) = self.peek().kind else {
            return Err(self.unexpected("a number"));
        };
        self.advance();
        Ok(number)
    }

    fn function_cell(&mut self) -> Parsed<String> {
        let opening = self.advance();
        let events = self.braces()?;
        self.expect(",")?;
        let cell = self.label()?;
        self.close(opening)?;
        let events = events.iter().map(Event::text).collect();
        Ok(labels::function_cell(events, &cell.text))
    }

    fn filling(&mut self) -> Parsed<Event> {
        let opening = self.peek().span;
        if !self.eat("(") {
            return Err(self.unexpected("an event, `(cell, value)`"));
        }
        let cell = self.label()?;
        self.expect(",")?;
        let value = (!self.eat("fails")).then(|| self.label()).transpose()?;
        self.close(opening)?;
        let span = self.since(opening);
        Ok(Event { cell, value, span })
    }

    fn braces(&mut self) -> Parsed<Vec<Event>> {
        self.expect("{")?;
        if self.eat("}") {
            return Ok(Vec::new());
        }
        let events = self.separated(",", Self::filling)?;
        self.expect("}").map(|()| events)
    }

    fn event_set(&mut self) -> Parsed<EventSet> {
        let (upwards, events) = (self.eat("up"), self.braces()?);
        Ok(EventSet { events, upwards })
    }

    /// A claim about a set of events, if one stands where another claim has its mode.
    pub fn state_claim(&mut self) -> Parsed<Option<StateClaim>> {
        let words = [
            ("state", Property::State),
            ("total", Property::Total),
            ("complete", Property::Complete),
        ];
        let word = words.into_iter().find(|(word, _)| self.eat(word));
        if word.is_none() && !self.sees("up") && !self.sees("{") {
            return Ok(None);
        }
        let set = self.event_set()?;
        let property = match word {
            Some((_, property)) => property,
            None => Property::Below(self.expect("below").and_then(|()| self.event_set())?),
        };
        self.expect("in")?;
        Ok(Some(StateClaim { structure: self.name()?, set, property }))
    }
}

impl Event {
    pub fn text(&self) -> String {
        labels::event(&self.cell.text, self.value.as_ref().map(|it| &*it.text))
    }
}
