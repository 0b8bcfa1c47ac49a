//! The grammar of items: imports, types, definitions, tables, structures, claims and queries.

use super::ast::{
    Claim, Definition, MAIN, Name, Query, Question, Row, Show, Slots, Statement, Table, Tree,
};
use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser};
use crate::core::{Mode, Power, Relation};
use crate::source::{Diagnostic, MOST_SHOWN, Span};

pub enum Import {
    File(Name),
    Module(Name),
}

/// Adds the items of one file to `tree`, and returns its imports.
pub fn parse(tree: &mut Tree, file: u32, text: &str) -> Result<Vec<Import>, Vec<Diagnostic>> {
    let (mut parser, mut errors) = Parser::new(tree, file, text)?;
    let mut imports = Vec::new();
    while parser.peek().kind != Kind::End && errors.len() <= 2 * MOST_SHOWN {
        if let Err(error) = parser.item(&mut imports) {
            if parser.peek().kind != Kind::Faulty {
                errors.push(parser.blame_misspelt_item(error));
            }
            parser.recover();
        }
    }
    if errors.is_empty() { Ok(imports) } else { Err(errors) }
}

/// Adds a query about the term `text` to `tree`.
pub fn parse_term(tree: &mut Tree, text: &str) -> Result<(), Vec<Diagnostic>> {
    let first = tree.expressions.len();
    let (mut parser, errors) = Parser::new(tree, MAIN, text)?;
    if !errors.is_empty() {
        return Err(errors);
    }
    let term = parser.term()?;
    if parser.peek().kind != Kind::End {
        return Err(parser.unexpected("the end of the term").into());
    }
    let name = Name { text: "run".to_owned(), span: tree.span(term) };
    let extent = first..tree.expressions.len();
    tree.shows.push(Show { name, query: Query::Denotation(Mode::Both, term), extent });
    Ok(())
}

impl Parser<'_> {
    fn item(&mut self, imports: &mut Vec<Import>) -> Parsed<()> {
        let file = self.peek().span.file;
        let (first, first_type) = (self.tree.expressions.len(), self.tree.types.len());
        if self.eat("import") {
            imports.push(self.import()?);
        } else if self.eat("type") {
            let name = self.name()?;
            if ["o", "N", "ℕ"].contains(&&*name.text) {
                return Err(name.span.error("a built-in type cannot be defined again"));
            }
            self.expect(":=")?;
            let ty = self.ty()?;
            self.tree.abbreviations.push((name, ty));
        } else if self.eat("def") {
            let (name, body) = (self.name()?, self.right_hand_side()?);
            let extent = first..self.tree.expressions.len();
            let definition = Definition { name, body, extent };
            self.tree.definitions.push(definition);
        } else if self.eat("table") {
            let table = self.table()?;
            self.tree.tables.push(table);
        } else if self.peek().kind == Kind::Fixed("structure") {
            self.advance();
            let structure = self.structure()?;
            self.tree.structures.push(structure);
        } else if self.sees("claim") || self.sees("show") {
            let claim = self.eat("claim").then(|| self.claim()).transpose()?;
            let show = claim.is_none().then(|| self.show()).transpose()?;
            if file == MAIN {
                self.tree.claims.extend(claim);
                self.tree.shows.extend(show);
            } else {
                self.tree.expressions.truncate(first);
                self.tree.types.truncate(first_type);
            }
        } else {
            return Err(self.unexpected(
                "`import`, `type`, `def`, `table`, `structure NAME :=`, `claim` or `show`",
            ));
        }
        Ok(())
    }

    fn import(&mut self) -> Parsed<Import> {
        match self.peek().kind {
            Kind::Name => self.name().map(Import::Module),
            Kind::Quoted => {
                let span = self.advance();
                let text = self.text(span).trim_matches('"').to_owned();
                Ok(Import::File(Name { text, span }))
            }
            _ => Err(self.unexpected("a module of the library, or a path in quotation marks")),
        }
    }

    fn table(&mut self) -> Parsed<Table> {
        let first = self.tree.expressions.len();
        let name = self.name()?;
        self.expect(":")?;
        let ty = self.ty()?;
        self.expect(":=")?;
        let mut rows = Vec::new();
        while rows.is_empty() || self.sees("|") {
            self.expect("|")?;
            let patterns = self.slots()?;
            self.expect("=>")?;
            let result = self.term()?;
            rows.push(Row { patterns, result });
        }
        let extent = first..self.tree.expressions.len();
        Ok(Table { name, ty, rows, extent })
    }

    fn slots(&mut self) -> Parsed<Slots> {
        let start = self.peek().span;
        let entries = self.separated(",", |it| (!it.eat("_")).then(|| it.term()).transpose())?;
        let span = self.since(start);
        Ok(Slots { entries, span })
    }

    fn claim(&mut self) -> Parsed<Claim> {
        let first = self.tree.expressions.len();
        let (name, binders) = (self.name()?, self.binders()?);
        self.expect(":")?;
        let negated = self.eat("not");
        let (mode, statement) = match (self.state_claim()?, binders.first()) {
            (None, _) => (self.mode()?, self.statement()?),
            (Some(claim), None) => (Mode::Both, Statement::State(claim)),
            (Some(_), Some(binder)) => {
                return Err((binder.name.span).error("a claim about a structure has no binders"));
            }
        };
        let hints = self.hints()?;
        self.unbind_to(0);
        Ok(Claim {
            name,
            binders,
            negated,
            mode,
            statement,
            hints,
            extent: first..self.tree.expressions.len(),
        })
    }

    fn mode(&mut self) -> Parsed<Mode> {
        if self.eat("bounded") {
            return self.expect("must").map(|()| Mode::BoundedMust);
        }
        let modes = [("may", Mode::May), ("must", Mode::Must), ("both", Mode::Both)];
        let mode = modes.into_iter().find(|(word, _)| self.eat(word));
        let missing = || self.unexpected("`may`, `must`, `bounded must` or `both`");
        Ok(mode.ok_or_else(missing)?.1)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        // In a comparison, a first word such as `event` is the user's own name.
        let before_hints = self.rest_of_item().take_while(|&kind| kind != Kind::Fixed("by"));
        let compares = before_hints.filter_map(relation).next().is_some();
        if !compares {
            if self.eat("converge") {
                return self.term().map(Statement::Converge);
            } else if self.eat("stable") {
                return self.name().map(Statement::Stable);
            } else if self.eat("retract") {
                return self.retraction();
            } else if self.eat("event") {
                return self.event();
            }
        }
        let left = self.term()?;
        let Some(relation) = relation(self.peek().kind) else {
            let error = self.unexpected("`<=`, `==` or `<`");
            return Err(error.related(self.tree.span(left), "after this term").help(
                "a claim compares two terms, or starts with `converge`, `stable`, `retract` or `event`",
            ));
        };
        self.advance();
        Ok(Statement::Compare(left, relation, self.term()?))
    }

    fn retraction(&mut self) -> Parsed<Statement> {
        let source = self.ty()?;
        self.expect("into")?;
        let target = self.ty()?;
        let mut power = if !self.eat("^") {
            Power::Exactly(1)
        } else if self.eat("_") {
            Power::Some
        } else {
            Power::Exactly(self.count("an exponent")?.0)
        };
        let by = if self.eat("by") { self.separated(",", Self::term)? } else { Vec::new() };
        if power == Power::Some && !by.is_empty() {
            power = Power::Exactly((by.len() as u32 - 1).max(1));
        }
        Ok(Statement::Retract { source, target, power, by })
    }

    fn count(&mut self, what: &str) -> Parsed<(u32, Span)> {
        let Token { kind, span } = self.peek();
        let Kind::Numeral(value) = kind else {
            return Err(self.unexpected(what));
        };
        self.advance();
        match u32::try_from(value) {
            Ok(count @ 1..) => Ok((count, span)),
            _ => Err(span.error(format!("{what} is a number from 1 to {}", u32::MAX))),
        }
    }

    fn event(&mut self) -> Parsed<Statement> {
        let start = self.peek().span;
        let term = self.term()?;
        let cell = self.cell(self.since(start))?;
        let asks = if self.eat("asks") {
            let (position, span) = self.count("an argument's position")?;
            let cell = self.cell(span)?;
            Some(Question { position, span, cell })
        } else if self.eat("fails") {
            None
        } else {
            return Err(self.unexpected("`asks` or `fails`"));
        };
        Ok(Statement::Event { term, cell, asks })
    }

    /// The one cell of `o` is written as nothing, so errors about it point at `span`.
    fn cell(&mut self, span: Span) -> Parsed<Slots> {
        if self.eat("at") {
            return self.slots();
        }
        let entries = Vec::new();
        Ok(Slots { entries, span })
    }

    fn show(&mut self) -> Parsed<Show> {
        self.expect("show")?;
        let first = self.tree.expressions.len();
        let name = self.name()?;
        self.expect(":")?;
        let query = if self.eat("domain") {
            Query::Domain(self.ty()?)
        } else {
            let mode = self.mode();
            let mode = mode.map_err(|error| error.help("`domain` may stand here too"))?;
            if self.eat("denotation") {
                Query::Denotation(mode, self.term()?)
            } else if self.eat("algorithm") {
                Query::Algorithm(mode, self.term()?)
            } else if self.eat("abstraction") {
                Query::Abstraction(mode, self.term()?)
            } else if self.eat("term") {
                Query::Term(mode, self.name()?)
            } else {
                return Err(self.unexpected("`denotation`, `algorithm`, `abstraction` or `term`"));
            }
        };
        let extent = first..self.tree.expressions.len();
        Ok(Show { name, query, extent })
    }
}

fn relation(kind: Kind) -> Option<Relation> {
    match kind {
        Kind::Fixed("<=") => Some(Relation::Below),
        Kind::Fixed("==") => Some(Relation::Equivalent),
        Kind::Fixed("<") => Some(Relation::StrictlyBelow),
        _ => None,
    }
}
