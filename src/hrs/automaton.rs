//! Both kinds of automaton, as one: a transition is `false`, or a conjunction of obligations.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Parsed, Token, Word};
use crate::source::{Span, limits};

/// The state that accepts every tree.
pub const TOP: &str = "top";

/// A child must be accepted from a state.
#[derive(Clone, Copy)]
pub struct Obligation {
    /// Counted from 0.
    pub child: u32,
    pub state: u32,
    pub span: Span,
}

pub struct Transition {
    pub state: u32,
    /// The state and the terminal on the left.
    pub span: Span,
    /// Whether `false` is one of the conjuncts.
    pub rejects: bool,
    pub obligations: Vec<Obligation>,
}

/// What the automaton says about one terminal.
#[derive(Default)]
pub struct Terminal {
    /// The number of children, and the place that fixes it.
    pub arity: Option<(u32, Span)>,
    pub transitions: Vec<Transition>,
}

#[derive(Default)]
pub struct Automaton {
    /// In order of first occurrence, so the initial state is 0.
    pub states: Vec<Word>,
    pub terminals: FxHashMap<Word, Terminal>,
}

struct Parser<'a, 'b> {
    lexer: &'b mut Lexer<'a>,
    automaton: Automaton,
    numbers: FxHashMap<Word, u32>,
    /// The place of each state's transition among those of a terminal.
    places: FxHashMap<(u32, Word), usize>,
}

/// Parses what follows the grammar.
pub fn parse(lexer: &mut Lexer) -> Parsed<Automaton> {
    let mut parser = Parser {
        lexer,
        automaton: Automaton::default(),
        numbers: FxHashMap::default(),
        places: FxHashMap::default(),
    };
    if parser.lexer.eat_marker("%BEGINA")? {
        parser.transitions("%ENDA", Parser::children)?;
    } else if parser.lexer.eat_marker("%BEGINR")? {
        while !parser.lexer.eat_marker("%ENDR")? {
            parser.rank()?;
        }
        if !parser.lexer.eat_marker("%BEGINATA")? {
            let error = parser.lexer.unexpected("`%BEGINATA`");
            return Err(error.help("the transitions follow the arities, in `%BEGINATA … %ENDATA`"));
        }
        parser.transitions("%ENDATA", |parser, _, it| parser.conjunction(it, 0))?;
    } else {
        return Err(parser.lexer.unexpected("`%BEGINA` or `%BEGINR`").help(
            "an automaton is `%BEGINA … %ENDA`, or `%BEGINR … %ENDR` and then `%BEGINATA … %ENDATA`",
        ));
    }
    parser.lexer.expect(Token::End, "the end of the file")?;
    Ok(parser.automaton)
}

impl Parser<'_, '_> {
    fn state(&mut self, description: &str) -> Parsed<(u32, Span)> {
        let (word, span) = self.lexer.small(description)?;
        let number = *self.numbers.entry(word).or_insert_with(|| {
            self.automaton.states.push(word);
            self.automaton.states.len() as u32 - 1
        });
        Ok((number, span))
    }

    fn number(&mut self, description: &str) -> Parsed<(u32, Span)> {
        let text = self.lexer.text();
        let span = self.lexer.expect(Token::Number, description)?;
        match text.parse() {
            Ok(number @ ..=limits::NESTING) => Ok((number, span)),
            _ => Err(span.error(format!("this is past the limit of {} children", limits::NESTING))),
        }
    }

    fn fix_arity(&mut self, word: Word, arity: u32, span: Span) -> Parsed<()> {
        let terminal = self.automaton.terminals.entry(word).or_default();
        let (first, place) = *terminal.arity.get_or_insert((arity, span));
        if first == arity {
            return Ok(());
        }
        let name = self.lexer.words[word as usize];
        let error = span.error(format!("the terminal `{name}` has two arities"));
        let error = error.label(format!("here it has {arity}"));
        Err(error.related(place, format!("here it has {first}")))
    }

    /// Parses `a -> 2.`
    fn rank(&mut self) -> Parsed<()> {
        let (word, start) = self.lexer.small("a terminal or `%ENDR`")?;
        self.lexer.expect(Token::Arrow, "`->`")?;
        let (arity, end) = self.number("an arity")?;
        self.lexer.expect(Token::Dot, "`.`")?;
        self.fix_arity(word, arity, start.to(end))
    }

    fn transitions(
        &mut self,
        end: &str,
        right_side: impl Fn(&mut Self, Word, &mut Transition) -> Parsed<()>,
    ) -> Parsed<()> {
        if self.lexer.text() == end {
            let error = self.lexer.span.error("the automaton has no transition");
            return Err(error.help("the state of the first transition is the initial one"));
        }
        let description = format!("a state or `{end}`");
        while !self.lexer.eat_marker(end)? {
            let (state, start) = self.state(&description)?;
            let (word, last) = self.lexer.small("a terminal")?;
            self.lexer.expect(Token::Arrow, "`->`")?;
            let mut transition =
                Transition { state, span: start.to(last), rejects: false, obligations: Vec::new() };
            right_side(self, word, &mut transition)?;
            self.lexer.expect(Token::Dot, "`.` to end the transition")?;
            self.add(word, transition)?;
        }
        Ok(())
    }

    fn add(&mut self, word: Word, mut transition: Transition) -> Parsed<()> {
        let key = |obligation: &Obligation| (obligation.child, obligation.state);
        transition.obligations.sort_by_key(key);
        transition.obligations.dedup_by_key(|it| key(it));
        let known = &mut self.automaton.terminals.entry(word).or_default().transitions;
        let place = *(self.places.entry((transition.state, word))).or_insert(known.len());
        let Some(first) = known.get(place) else {
            known.push(transition);
            return Ok(());
        };
        let obligations = [first, &transition].map(|it| it.obligations.iter().map(key));
        let [earlier, later] = obligations;
        if first.rejects == transition.rejects && earlier.eq(later) {
            return Ok(());
        }
        let error = (transition.span).error("a second transition for this state and terminal");
        let error = error.related(first.span, "the first is here");
        Err(error.help("a choice between transitions is a `\\/`, which cannot be checked"))
    }

    /// Parses `q1 q2`, with one state for each child.
    fn children(&mut self, word: Word, transition: &mut Transition) -> Parsed<()> {
        let obligations = &mut transition.obligations;
        while self.lexer.token != Token::Dot {
            let (state, span) = self.state("a state or `.`")?;
            let child = obligations.len() as u32;
            if child >= limits::NESTING {
                return Err(limits::too_deep(span));
            }
            obligations.push(Obligation { child, state, span });
        }
        let span = transition.span.to(self.lexer.previous);
        self.fix_arity(word, obligations.len() as u32, span)
    }

    fn conjunction(&mut self, transition: &mut Transition, depth: u32) -> Parsed<()> {
        self.conjunct(transition, depth)?;
        while self.lexer.eat(Token::And)? {
            self.conjunct(transition, depth)?;
        }
        if self.lexer.token != Token::Or {
            return Ok(());
        }
        let error = self.lexer.span.error("a transition with `\\/` cannot be checked");
        Err(error.help(
            "it fails only when two branches fail together, which no stable function can observe",
        ))
    }

    fn conjunct(&mut self, transition: &mut Transition, depth: u32) -> Parsed<()> {
        if let word @ ("true" | "false") = self.lexer.text() {
            transition.rejects |= word == "false";
            return self.lexer.advance().map(drop);
        }
        let opening = (self.lexer).expect(Token::Open, "`true`, `false` or `(child, state)`")?;
        if self.lexer.token == Token::Number {
            let (position, span) = self.number("a child")?;
            let child = position.checked_sub(1);
            let child = child.ok_or_else(|| span.error("children are counted from 1"))?;
            self.lexer.expect(Token::Comma, "`,`")?;
            let (state, _) = self.state("a state")?;
            (transition.obligations).push(Obligation { child, state, span });
        } else if depth < limits::NESTING {
            self.conjunction(transition, depth + 1)?;
        } else {
            return Err(limits::too_deep(opening));
        }
        self.lexer.expect(Token::Close, "`)`").map(drop)
    }
}
