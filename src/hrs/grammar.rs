//! The rules of a scheme, as a flat list of nodes with each after its parts.

use super::lexer::{Lexer, Parsed, Token, Word};
use crate::source::{Diagnostic, MOST_SHOWN, Span, limits};

#[derive(Clone, Copy)]
pub enum Node {
    /// A de Bruijn index, and the number of the variable in the whole grammar.
    Variable(u32, u32),
    /// An index into [`Grammar::symbols`].
    Symbol(u32),
    Apply(u32, u32),
    /// The number of the variable, and the body.
    Lambda(u32, u32),
}

/// A terminal or a nonterminal.
pub struct Symbol {
    pub word: Word,
    /// Where it first occurs.
    pub span: Span,
    /// The place of its rule. A terminal has none.
    pub rule: Option<u32>,
}

pub struct Rule {
    pub symbol: u32,
    /// The name on the left.
    pub span: Span,
    /// The right side, under a `λ` for each parameter. It is the last node of the rule.
    pub body: u32,
    pub parameters: u32,
}

#[derive(Default)]
pub struct Grammar {
    pub nodes: Vec<(Node, Span)>,
    pub symbols: Vec<Symbol>,
    /// The first is the start symbol's.
    pub rules: Vec<Rule>,
    pub variables: u32,
}

#[derive(Clone, Copy, Default)]
struct Meaning {
    symbol: Option<u32>,
    /// The place in [`Parser::bound`] of the variable with this name.
    level: Option<u32>,
}

struct Bound {
    word: Word,
    variable: u32,
    hidden: Option<u32>,
}

struct Parser<'a, 'b> {
    lexer: &'b mut Lexer<'a>,
    grammar: Grammar,
    meanings: Vec<Meaning>,
    bound: Vec<Bound>,
}

/// Parses `%BEGING … %ENDG`.
pub fn parse(lexer: &mut Lexer) -> Result<Grammar, Vec<Diagnostic>> {
    if !lexer.eat_marker("%BEGING")? {
        let error = lexer.unexpected("`%BEGING`");
        return Err(error.help("a scheme starts with its grammar, `%BEGING … %ENDG`").into());
    }
    let mut parser =
        Parser { lexer, grammar: Grammar::default(), meanings: Vec::new(), bound: Vec::new() };
    let mut errors = parser.rules();
    if errors.is_empty() {
        errors = missing_rules(&parser.grammar, &parser.lexer.words);
    }
    if errors.is_empty() { Ok(parser.grammar) } else { Err(errors) }
}

fn missing_rules(grammar: &Grammar, words: &[&str]) -> Vec<Diagnostic> {
    let name = |symbol: &Symbol| words[symbol.word as usize];
    let lacks_rule = |it: &&Symbol| it.rule.is_none() && name(it).starts_with(char::is_uppercase);
    let errors = grammar.symbols.iter().filter(lacks_rule).map(|symbol| {
        let error = (symbol.span).error(format!("the nonterminal `{}` has no rule", name(symbol)));
        error.suggest(name(symbol), grammar.symbols.iter().filter(|it| it.rule.is_some()).map(name))
    });
    errors.take(MOST_SHOWN + 1).collect()
}

impl Parser<'_, '_> {
    /// Parses the rules and `%ENDG`, and returns the first error in each rule.
    fn rules(&mut self) -> Vec<Diagnostic> {
        let (mut errors, mut expected) = (Vec::new(), "a rule, which starts with a capital");
        while errors.len() <= MOST_SHOWN {
            if let Err(error) = self.rule(expected) {
                errors.push(error);
                for bound in std::mem::take(&mut self.bound) {
                    self.meaning(bound.word).level = None;
                }
                if !self.lexer.skip_sentence() {
                    break;
                }
            }
            match self.lexer.eat_marker("%ENDG") {
                Ok(false) => expected = "`%ENDG` or a rule, which starts with a capital",
                ended => return errors.into_iter().chain(ended.err()).collect(),
            }
        }
        errors
    }

    fn meaning(&mut self, word: Word) -> &mut Meaning {
        if word as usize >= self.meanings.len() {
            (self.meanings).resize(2 * word as usize + 1, Meaning::default());
        }
        &mut self.meanings[word as usize]
    }

    fn symbol(&mut self, word: Word, span: Span) -> u32 {
        let next = self.grammar.symbols.len() as u32;
        let symbol = *self.meaning(word).symbol.get_or_insert(next);
        if symbol == next {
            let rule = None;
            self.grammar.symbols.push(Symbol { word, span, rule });
        }
        symbol
    }

    fn add(&mut self, node: Node, start: Span) -> u32 {
        (self.grammar.nodes).push((node, start.to(self.lexer.previous)));
        self.grammar.nodes.len() as u32 - 1
    }

    fn rule(&mut self, description: &str) -> Parsed<()> {
        let Token::Capital(word) = self.lexer.token else {
            return Err(self.lexer.unexpected(description));
        };
        let span = self.lexer.advance()?;
        let (symbol, place) = (self.symbol(word, span), self.grammar.rules.len() as u32);
        if let Some(first) = self.grammar.symbols[symbol as usize].rule.replace(place) {
            let error = span.error(format!("`{}` has two rules", self.lexer.words[word as usize]));
            // A first rule that had an error is not in the list.
            let first = self.grammar.rules.get(first as usize).filter(|it| it.symbol == symbol);
            return Err(first
                .into_iter()
                .fold(error, |error, it| error.related(it.span, "the first is here")));
        }
        let (body, parameters) = self.abstraction(span, 0)?;
        self.lexer.expect(Token::Dot, "`.` to end the rule")?;
        self.grammar.rules.push(Rule { symbol, span, body, parameters });
        Ok(())
    }

    /// Parses `x y -> t`, and returns it with the number of its parameters.
    fn abstraction(&mut self, start: Span, depth: u32) -> Parsed<(u32, u32)> {
        let outer = self.bound.len() as u32;
        while !self.lexer.eat(Token::Arrow)? {
            let (word, span) = self.lexer.small("a parameter or `->`")?;
            let (level, variable) = (self.bound.len() as u32, self.grammar.variables);
            let hidden = self.meaning(word).level.replace(level);
            if hidden >= Some(outer) {
                return Err(span.error("two parameters have this name"));
            }
            self.grammar.variables += 1;
            self.bound.push(Bound { word, variable, hidden });
        }
        let parameters = self.bound.len() as u32 - outer;
        let mut body = self.term(depth + parameters)?;
        while self.bound.len() as u32 > outer
            && let Some(bound) = self.bound.pop()
        {
            self.meaning(bound.word).level = bound.hidden;
            body = self.add(Node::Lambda(bound.variable, body), start);
        }
        Ok((body, parameters))
    }

    fn term(&mut self, mut depth: u32) -> Parsed<u32> {
        let start = self.lexer.span;
        let head = self.operand(depth)?;
        let mut function = head.ok_or_else(|| self.lexer.unexpected("a term"))?;
        while let Some(argument) = self.operand(depth)? {
            function = self.add(Node::Apply(function, argument), start);
            depth += 1;
        }
        Ok(function)
    }

    fn operand(&mut self, depth: u32) -> Parsed<Option<u32>> {
        let span = self.lexer.span;
        if depth > limits::NESTING {
            return Err(limits::too_deep(span));
        }
        let node = match self.lexer.token {
            Token::Capital(word) | Token::Small(word) => match self.meaning(word).level {
                Some(level) => {
                    let index = self.bound.len() as u32 - 1 - level;
                    Node::Variable(index, self.bound[level as usize].variable)
                }
                None => Node::Symbol(self.symbol(word, span)),
            },
            Token::Open => {
                self.lexer.advance()?;
                let inner = self.term(depth + 1)?;
                let closed = self.lexer.expect(Token::Close, "`)`");
                closed.map_err(|error| error.related(span, "this bracket is still open"))?;
                return Ok(Some(inner));
            }
            Token::Fun => {
                self.lexer.advance()?;
                return Ok(Some(self.abstraction(span, depth + 1)?.0));
            }
            _ => return Ok(None),
        };
        self.lexer.advance()?;
        Ok(Some(self.add(node, span)))
    }
}
