//! The parser's cursor over the tokens, and the grammar of types.

use rustc_hash::FxHashMap;

use super::ast::{Name, Tree, TypeExpr, TypeExprId};
use super::lexer::{self, ITEM_WORDS, Kind, Token};
use crate::source::{Diagnostic, Span, limits, nearest};

pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Parser<'a> {
    pub tree: &'a mut Tree,
    text: &'a str,
    tokens: Vec<Token>,
    position: usize,
    nesting: u32,
    /// The variables in scope, outermost first, each with the level of the one that it hides.
    bound: Vec<(&'a str, Option<usize>)>,
    levels: FxHashMap<&'a str, usize>,
}

impl<'a> Parser<'a> {
    /// A parser of `text`, and the errors for its [`Kind::Faulty`] tokens.
    pub fn new(
        tree: &'a mut Tree,
        file: u32,
        text: &'a str,
    ) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (tokens, errors) = lexer::tokenise(file, text)?;
        let parser = Parser {
            tree,
            text,
            tokens,
            position: 0,
            nesting: 0,
            bound: Vec::new(),
            levels: FxHashMap::default(),
        };
        Ok((parser, errors))
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.position]
    }

    /// The tokens from here to the end of the item.
    pub fn rest_of_item(&self) -> impl Iterator<Item = Kind> {
        let kinds = self.tokens[self.position..].iter().map(|token| token.kind);
        kinds.take_while(|kind| match kind {
            Kind::Fixed(word) => !ITEM_WORDS.contains(word) && *word != "structure",
            _ => *kind != Kind::End,
        })
    }

    /// Moves to the next item after an error.
    pub fn recover(&mut self) {
        self.position += self.rest_of_item().count();
        self.nesting = 0;
        self.unbind_to(0);
    }

    /// A misspelt `claim` reads as more of the term before it, so the error comes later in its line.
    pub fn blame_misspelt_item(&self, error: Diagnostic) -> Diagnostic {
        let before = self.tokens[..=self.position].iter().rev();
        let mut before = before
            .take_while(|it| !matches!(it.kind, Kind::Fixed(word) if ITEM_WORDS.contains(&word)));
        let starts_line = |token: &&Token| {
            token.span.start == 0 || self.text[..token.span.start as usize].ends_with('\n')
        };
        let Some(&Token { kind: Kind::Name, span }) = before.find(starts_line) else {
            return error;
        };
        match self.text(span) {
            "theorem" | "lemma" | "example" => error.related(span, "did you mean `claim`?"),
            word => match nearest(word, ITEM_WORDS.into_iter()) {
                Some(meant) => error.related(span, format!("did you mean `{meant}`?")),
                None => error,
            },
        }
    }

    pub fn advance(&mut self) -> Span {
        let token = self.peek();
        self.position += usize::from(token.kind != Kind::End);
        token.span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position - 1].span)
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// Whether the next token is this symbol or word, reserved or not.
    pub fn sees(&self, expected: &str) -> bool {
        match self.peek().kind {
            Kind::Fixed(fixed) => fixed == expected,
            Kind::Name => self.text(self.peek().span) == expected,
            _ => false,
        }
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let seen = self.sees(expected);
        self.position += usize::from(seen);
        seen
    }

    pub fn expect(&mut self, expected: &str) -> Parsed<()> {
        let seen = self.eat(expected).then_some(());
        seen.ok_or_else(|| self.unexpected(&format!("`{expected}`")))
    }

    /// Takes the `)` for the bracket at `opening`.
    pub fn close(&mut self, opening: Span) -> Parsed<()> {
        let closed = self.expect(")");
        closed.map_err(|error| error.related(opening, "this bracket is still open"))
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let Token { kind, span } = self.peek();
        let found = match kind {
            Kind::End => "the end of the file".to_owned(),
            _ => format!("`{}`", self.text(span)),
        };
        span.error(format!("expected {expected}, found {found}"))
    }

    pub fn name(&mut self) -> Parsed<Name> {
        match self.peek().kind {
            Kind::Name => {
                let span = self.advance();
                let text = self.text(span).to_owned();
                Ok(Name { text, span })
            }
            Kind::Fixed(word) if lexer::reserved(word).is_some() => {
                Err(self.unexpected("a name").label("this word is reserved"))
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    /// One or more items, with the symbol `by` between them.
    pub fn separated<T>(
        &mut self,
        by: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(by) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Runs `parse` one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= limits::NESTING {
            return Err(limits::too_deep(self.peek().span));
        }
        self.nesting += 1;
        let parsed = parse(self)?;
        self.nesting -= 1;
        Ok(parsed)
    }

    pub fn bind(&mut self, name: &Name) {
        let text = self.text(name.span);
        let hidden = self.levels.insert(text, self.bound.len());
        self.bound.push((text, hidden));
    }

    pub fn bound_count(&self) -> usize {
        self.bound.len()
    }

    pub fn unbind_to(&mut self, count: usize) {
        for (name, hidden) in self.bound.drain(count..).rev() {
            match hidden {
                Some(level) => self.levels.insert(name, level),
                None => self.levels.remove(name),
            };
        }
    }

    pub fn level_of(&self, name: &str) -> Option<usize> {
        self.levels.get(name).copied()
    }

    pub fn ty(&mut self) -> Parsed<TypeExprId> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let from = parser.atomic_type()?;
            if !parser.eat("->") {
                return Ok(from);
            }
            let to = parser.ty()?;
            Ok(parser.add_type(TypeExpr::Arrow(from, to), start))
        })
    }

    fn atomic_type(&mut self) -> Parsed<TypeExprId> {
        let Token { kind, span } = self.peek();
        if self.eat("(") {
            let inner = self.ty()?;
            return self.close(span).map(|()| inner);
        }
        let ty = match (kind, self.text(span)) {
            (Kind::Name, "o") => TypeExpr::Answer,
            (Kind::Name, "N" | "ℕ") => TypeExpr::Numeral,
            (Kind::Name, name) => TypeExpr::Named(name.to_owned()),
            _ => return Err(self.unexpected("a type")),
        };
        self.advance();
        Ok(self.add_type(ty, span))
    }

    fn add_type(&mut self, ty: TypeExpr, start: Span) -> TypeExprId {
        self.tree.types.push((ty, self.since(start)));
        self.tree.types.len() - 1
    }
}
