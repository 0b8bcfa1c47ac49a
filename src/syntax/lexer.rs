//! Splits `.lnd` text into tokens.

use crate::source::{Diagnostic, MOST_SHOWN, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A reserved word or a symbol, in its ASCII spelling.
    Fixed(&'static str),
    Numeral(u64),
    /// Text in double quotes.
    Quoted,
    /// Text that is no token, and has an error of its own.
    Faulty,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// The words that start an item.
pub const ITEM_WORDS: [&str; 6] = ["import", "type", "def", "table", "claim", "show"];

const TERM_WORDS: [&str; 17] = [
    "fun", "let", "in", "if", "then", "else", "err", "div", "choose", "fix", "suc", "eq", "into",
    "by", "at", "asks", "fails",
];

/// Each spelling comes before its own prefixes.
const SYMBOLS: [(&str, &str); 24] = [
    (":=", ":="),
    ("=>", "=>"),
    ("->", "->"),
    ("<=", "<="),
    ("==", "=="),
    ("(", "("),
    (")", ")"),
    (":", ":"),
    (",", ","),
    ("+", "+"),
    ("<", "<"),
    ("|", "|"),
    ("^", "^"),
    ("→", "->"),
    ("↦", "=>"),
    ("≤", "<="),
    ("≃", "=="),
    ("℧", "err"),
    ("{", "{"),
    ("}", "}"),
    ("*", "*"),
    ("×", "*"),
    ("⇒", "=>"),
    ("•", "fails"),
];

/// These are symbols only in hints, which start at `by`.
const HINT_SYMBOLS: [(&str, &str); 7] =
    [(">=", ">="), ("≥", ">="), (">", ">"), ("!=", "!="), ("≠", "!="), ("-", "-"), ("=", "==")];

/// The reserved word that `word` spells, if any.
pub fn reserved(word: &str) -> Option<&'static str> {
    match word {
        "λ" => Some("fun"),
        "Ω" => Some("div"),
        _ => (ITEM_WORDS.into_iter().chain(TERM_WORDS)).find(|&known| known == word),
    }
}

pub fn is_name_character(character: char) -> bool {
    character == '\'' || character.is_alphanumeric() || unicode_ident::is_xid_continue(character)
}

/// The tokens of `text`, ending in [`Kind::End`], and the errors for the faulty ones.
/// Text that is of another kind altogether has only errors.
pub fn tokenise(file: u32, text: &str) -> Result<(Vec<Token>, Vec<Diagnostic>), Vec<Diagnostic>> {
    let (mut tokens, mut errors) = (Vec::new(), Vec::new());
    let (mut start, mut in_hints) = (0, false);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let span = |length: usize| Span::new(file, start, start + length);
        let is_foreign =
            tokens.is_empty() && (matches!(first, '{' | '%') || rest.starts_with("/*"));
        if is_foreign || errors.len() > MOST_SHOWN {
            errors.extend(is_foreign.then(|| foreign(first, span(1))));
            return Err(errors);
        }
        let in_a_hint = |error| {
            let symbol = HINT_SYMBOLS.iter().find(|it| in_hints && rest.starts_with(it.0));
            symbol.map(|it| (Some(Kind::Fixed(it.1)), it.0.len())).ok_or(error)
        };
        let (kind, length) = token(rest, first, span).or_else(in_a_hint).unwrap_or_else(|error| {
            errors.push(error);
            let line = if rest.starts_with("/-") { None } else { rest.find('\n') };
            (Some(Kind::Faulty), line.unwrap_or(rest.len()))
        });
        if let Some(Kind::Fixed(word)) = kind {
            in_hints = word == "by" || in_hints && !ITEM_WORDS.contains(&word);
        }
        let span = span(length);
        tokens.extend(kind.map(|kind| Token { kind, span }));
        start += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.end as usize);
    let (kind, span) = (Kind::End, Span::new(file, end, end));
    tokens.push(Token { kind, span });
    super::structures::mark_declarations(&mut tokens, text);
    Ok((if text.contains('λ') { split_lambdas(tokens, text) } else { tokens }, errors))
}

/// The token or the blank that `rest` starts with, and its length.
fn token(
    rest: &str,
    first: char,
    span: impl Fn(usize) -> Span,
) -> Result<(Option<Kind>, usize), Diagnostic> {
    Ok(if first.is_whitespace() {
        (None, first.len_utf8())
    } else if rest.starts_with("--") {
        (None, rest.find('\n').unwrap_or(rest.len()))
    } else if rest.starts_with("/-") {
        let unclosed = || span(2).error("this comment is never closed with `-/`");
        (None, block_comment(rest).ok_or_else(unclosed)?)
    } else if first == '"' {
        let end = rest[1..].find(['"', '\n']);
        let end = end.filter(|end| rest[1 + end..].starts_with('"'));
        let unclosed = || span(1).error("this quotation mark is never closed");
        (Some(Kind::Quoted), end.ok_or_else(unclosed)? + 2)
    } else if is_name_character(first) {
        let length = rest.find(|next| !is_name_character(next));
        let length = length.unwrap_or(rest.len());
        (Some(word(&rest[..length], span(length))?), length)
    } else if first == '.' && rest[1..].starts_with(|next: char| next.is_ascii_digit()) {
        (Some(Kind::Fixed(".")), 1)
    } else if let Some((written, symbol)) = SYMBOLS.iter().find(|it| rest.starts_with(it.0)) {
        (Some(Kind::Fixed(symbol)), written.len())
    } else {
        return Err(stray(first, span(first.len_utf8())));
    })
}

fn foreign(first: char, span: Span) -> Diagnostic {
    span.error(format!("unexpected character `{first}`")).help(match first {
        '{' => "if this is a certificate, `certify verify` reads it",
        '%' => "a recursion scheme needs the extension `.hrs`",
        _ => "a comment is `/- … -/`, and a recursion scheme needs the extension `.hrs`",
    })
}

fn word(word: &str, span: Span) -> Result<Kind, Diagnostic> {
    if !word.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok(reserved(word).map_or(Kind::Name, Kind::Fixed));
    }
    if !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(span.error("a name cannot start with a digit"));
    }
    let too_large = |_| span.error(format!("this numeral is past the limit of {}", u64::MAX));
    word.parse().map(Kind::Numeral).map_err(too_large)
}

fn block_comment(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut length) = (text.as_bytes(), 1, 2);
    while depth > 0 {
        (depth, length) = match bytes.get(length..length + 2)? {
            b"/-" => (depth + 1, length + 2),
            b"-/" => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}

fn stray(character: char, span: Span) -> Diagnostic {
    let error = span.error(format!("unexpected character `{}`", character.escape_debug()));
    match character {
        '=' => error.help("a definition has `:=`, and an equivalence has `==`"),
        '\\' | '.' => error.help("a function is written `fun x => body`"),
        '>' | '≥' => error.help("exchange the two sides, and write `<` or `<=`"),
        '#' | '/' | '%' => error.help("a comment is `-- …` or `/- … -/`"),
        ';' => error.help("an item needs nothing to end it"),
        '“' | '”' => error.help("write a path in straight quotation marks"),
        _ => error,
    }
}

/// `λ` is a letter too. In `λx`, it is `fun` exactly when binders and `=>` follow.
fn split_lambdas(tokens: Vec<Token>, text: &str) -> Vec<Token> {
    let mut reversed = Vec::with_capacity(tokens.len());
    let (mut among_binders, mut brackets) = (false, 0);
    for (place, &token) in tokens.iter().enumerate().rev() {
        match token.kind {
            Kind::Fixed("=>") => (among_binders, brackets) = (true, 0),
            Kind::Fixed(")") => brackets += 1,
            Kind::Fixed("(") if brackets > 0 => brackets -= 1,
            Kind::Fixed(":" | "->") if brackets > 0 => {}
            Kind::Name => {}
            _ => among_binders = false,
        }
        let after_fun = place > 0 && tokens[place - 1].kind == Kind::Fixed("fun");
        let starts_function = among_binders && brackets == 0 && !after_fun;
        if starts_function && text[token.span.range()].starts_with('λ') {
            let (mut lambda, mut binder) = (token, token);
            lambda.kind = Kind::Fixed("fun");
            lambda.span.end = token.span.start + 'λ'.len_utf8() as u32;
            binder.span.start = lambda.span.end;
            reversed.extend([binder, lambda]);
            among_binders = false;
        } else {
            reversed.push(token);
        }
    }
    reversed.reverse();
    reversed
}
