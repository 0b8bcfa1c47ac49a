//! The tokens of a scheme, read one at a time. Each name is hashed once, here.

use rustc_hash::FxHashMap;

use crate::source::{Diagnostic, Span};

pub type Parsed<T> = Result<T, Diagnostic>;

/// A name, by its place in [`Lexer::words`].
pub type Word = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Capital(Word),
    Small(Word),
    Number,
    /// `%` and a word.
    Marker,
    Fun,
    /// `->` or `=`.
    Arrow,
    Dot,
    Comma,
    Open,
    Close,
    And,
    Or,
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    /// The next token.
    pub token: Token,
    /// Its place.
    pub span: Span,
    /// The place of the token before it.
    pub previous: Span,
    pub words: Vec<&'a str>,
    known: FxHashMap<&'a str, Word>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let mut lexer = Lexer {
            text,
            token: Token::End,
            span: Span::default(),
            previous: Span::default(),
            words: Vec::new(),
            known: FxHashMap::with_capacity_and_hasher(text.len() / 64, Default::default()),
        };
        lexer.advance()?;
        Ok(lexer)
    }

    /// The text of the next token.
    pub fn text(&self) -> &'a str {
        &self.text[self.span.range()]
    }

    /// Takes the next token, and returns its place.
    pub fn advance(&mut self) -> Parsed<Span> {
        self.previous = self.span;
        let start = self.skip_layout(self.span.end as usize)?;
        let (token, end) = match self.text.as_bytes()[start..] {
            [] => {
                (self.token, self.span.start) = (Token::End, self.span.end);
                return Ok(self.previous);
            }
            [b'(', ..] => (Token::Open, start + 1),
            [b')', ..] => (Token::Close, start + 1),
            [b'.', ..] => (Token::Dot, start + 1),
            [b',', ..] => (Token::Comma, start + 1),
            [b'=', ..] => (Token::Arrow, start + 1),
            [b'-', b'>', ..] => (Token::Arrow, start + 2),
            [b'/', b'\\', ..] => (Token::And, start + 2),
            [b'\\', b'/', ..] => (Token::Or, start + 2),
            [b'%', ..] => (Token::Marker, self.word_end(start + 1)),
            _ => self.word(start)?,
        };
        (self.token, self.span) = (token, Span::new(0, start, end));
        Ok(self.previous)
    }

    /// After an error, moves past the next `.`. It fails if the section or the tokens end first.
    pub fn skip_sentence(&mut self) -> bool {
        while !matches!(self.token, Token::Marker | Token::End) {
            let is_last = self.token == Token::Dot;
            match self.advance() {
                Ok(_) if !is_last => {}
                advanced => return advanced.is_ok(),
            }
        }
        false
    }

    fn skip_layout(&self, mut place: usize) -> Parsed<usize> {
        let (bytes, mut depth, mut opening) = (self.text.as_bytes(), 0, 0);
        loop {
            match bytes[place..] {
                [byte, ..] if byte.is_ascii_whitespace() => place += 1,
                [b'/', b'*', ..] => {
                    opening = if depth == 0 { place } else { opening };
                    (depth, place) = (depth + 1, place + 2);
                }
                _ if depth == 0 => return Ok(place),
                [b'*', b'/', ..] => (depth, place) = (depth - 1, place + 2),
                [_, ..] => place += 1,
                [] => {
                    let span = Span::new(0, opening, opening + 2);
                    return Err(span.error("this comment is never closed with `*/`"));
                }
            }
        }
    }

    fn word_end(&self, start: usize) -> usize {
        let is_plain = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
        let bytes = self.text.as_bytes();
        let end = start + bytes[start..].iter().take_while(is_plain).count();
        if bytes.get(end).is_none_or(u8::is_ascii) {
            return end;
        }
        let rest = self.text[end..].find(|it| it != '\'' && !unicode_ident::is_xid_continue(it));
        rest.map_or(self.text.len(), |length| end + length)
    }

    fn word(&mut self, start: usize) -> Parsed<(Token, usize)> {
        let end = self.word_end(start);
        let (word, span) = (&self.text[start..end], Span::new(0, start, end));
        let first = self.text[start..].chars().next().unwrap_or_default();
        let token = match first {
            _ if first.is_uppercase() && end > start => Token::Capital(self.intern(word)),
            _ if first.is_alphabetic() && end > start => Token::Small(self.intern(word)),
            _ if word == "_fun" => Token::Fun,
            _ if word.is_empty() => {
                let span = Span::new(0, start, start + first.len_utf8());
                return Err(span.error(format!("unexpected character `{}`", first.escape_debug())));
            }
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => Token::Number,
            _ => return Err(span.error("a name must start with a letter")),
        };
        Ok((token, end))
    }

    fn intern(&mut self, word: &'a str) -> Word {
        *self.known.entry(word).or_insert_with(|| {
            self.words.push(word);
            self.words.len() as Word - 1
        })
    }

    pub fn eat(&mut self, token: Token) -> Parsed<bool> {
        let seen = self.token == token;
        if seen {
            self.advance()?;
        }
        Ok(seen)
    }

    pub fn eat_marker(&mut self, marker: &str) -> Parsed<bool> {
        Ok(self.token == Token::Marker && self.text() == marker && self.eat(Token::Marker)?)
    }

    pub fn expect(&mut self, token: Token, description: &str) -> Parsed<Span> {
        if self.token == token { self.advance() } else { Err(self.unexpected(description)) }
    }

    /// Takes a name that does not start with a capital.
    pub fn small(&mut self, description: &str) -> Parsed<(Word, Span)> {
        match self.token {
            Token::Small(word) => Ok((word, self.advance()?)),
            Token::Capital(_) => {
                Err(self.unexpected(description).label("only a nonterminal starts with a capital"))
            }
            _ => Err(self.unexpected(description)),
        }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let found = match self.token {
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", self.text()),
        };
        (self.span).error(format!("expected {expected}, found {found}"))
    }
}
