//! Infers the simple types of a scheme, and checks the arities of its terminals.

use super::automaton::Automaton;
use super::grammar::{Grammar, Node, Rule, Symbol};
use crate::core::{TypeId, Types};
use crate::source::{Diagnostic, MOST_SHOWN, Span};
use crate::unify::{Clash, Cycles, Grounding, Shape, Ty, Unifier};

/// The core types of a scheme's parts, where `N -> o` takes the place of `o`.
pub struct Sorts {
    pub symbols: Vec<TypeId>,
    pub variables: Vec<TypeId>,
}

pub fn infer(
    grammar: &Grammar,
    automaton: &Automaton,
    words: &[&str],
    types: &mut Types,
) -> Result<Sorts, Vec<Diagnostic>> {
    let mut quick = Inference::new(grammar, automaton, words, Cycles::Deferred);
    // Only a scheme with an error pays for the slower pass that finds its place.
    quick.sorts(types).or_else(|rough| {
        let mut careful = Inference::new(grammar, automaton, words, Cycles::Refused);
        let sorts = careful.sorts(types);
        if careful.unifier.is_exhausted() { Err(rough) } else { sorts }
    })
}

struct Inference<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    words: &'a [&'a str],
    unifier: Unifier,
    symbols: Vec<Ty>,
    variables: Vec<Ty>,
    /// The type of each rule's right side.
    results: Vec<Ty>,
    nodes: Vec<Ty>,
}

impl<'a> Inference<'a> {
    /// Gives each symbol the arguments that its rule or the automaton shows.
    fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        words: &'a [&str],
        cycles: Cycles,
    ) -> Self {
        let mut unifier = Unifier::new(cycles);
        let variables: Vec<_> = (0..grammar.variables).map(|_| unifier.open()).collect();
        let results: Vec<_> = grammar.rules.iter().map(|_| unifier.open()).collect();
        let symbols = grammar.symbols.iter().map(|symbol| match symbol.rule {
            Some(place) => {
                let rule = &grammar.rules[place as usize];
                let first = match grammar.nodes[rule.body as usize].0 {
                    Node::Lambda(variable, _) => variable as usize,
                    _ => 0,
                };
                let parameters = &variables[first..][..rule.parameters as usize];
                unifier.function(parameters, results[place as usize])
            }
            None => match automaton.terminals.get(&symbol.word).and_then(|it| it.arity) {
                Some((arity, _)) => {
                    (0..arity).fold(Ty::ANSWER, |to, _| unifier.arrow(Ty::ANSWER, to))
                }
                None => unifier.open(),
            },
        });
        Inference {
            grammar,
            automaton,
            words,
            symbols: symbols.collect(),
            unifier,
            variables,
            results,
            nodes: Vec::with_capacity(grammar.nodes.len()),
        }
    }

    fn name(&self, symbol: &Symbol) -> &'a str {
        self.words[symbol.word as usize]
    }

    fn span(&self, node: u32) -> Span {
        self.grammar.nodes[node as usize].1
    }

    fn rules(&mut self) -> Result<(), Vec<Diagnostic>> {
        let start = &self.grammar.rules[0];
        if (self.unifier.unify(self.symbols[start.symbol as usize], Ty::ANSWER)).is_err() {
            let error = start.span.error("the start symbol cannot have parameters");
            return Err(error
                .help("the first rule is the start symbol's, and must make a tree")
                .into());
        }
        let errors = self.grammar.rules.iter().enumerate().filter_map(|(place, rule)| {
            let error = self.rule(place, rule).err()?;
            self.nodes.resize(rule.body as usize + 1, Ty::ANSWER);
            Some(error)
        });
        let errors: Vec<_> = errors.take(MOST_SHOWN + 1).collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    fn rule(&mut self, place: usize, rule: &Rule) -> Result<(), Diagnostic> {
        let right_side = rule.body - rule.parameters;
        for &(node, _) in &self.grammar.nodes[self.nodes.len()..=right_side as usize] {
            let ty = match node {
                Node::Variable(_, variable) => self.variables[variable as usize],
                Node::Symbol(symbol) => self.symbols[symbol as usize],
                Node::Lambda(variable, body) => (self.unifier)
                    .arrow(self.variables[variable as usize], self.nodes[body as usize]),
                Node::Apply(function, argument) => {
                    let Some((from, to)) = self.unifier.split(self.nodes[function as usize]) else {
                        let error = self.span(argument).error("one argument too many");
                        return Err(self.explain_arity(error, function));
                    };
                    self.expect(argument, from).map(|()| to)?
                }
            };
            self.nodes.push(ty);
        }
        // The `λ`s of the parameters have their type from the symbol, and no node refers to them.
        self.nodes.resize(rule.body as usize + 1, Ty::ANSWER);
        self.expect(right_side, self.results[place])
    }

    fn expect(&mut self, node: u32, expected: Ty) -> Result<(), Diagnostic> {
        let found = self.nodes[node as usize];
        let Err(clash) = self.unifier.unify(found, expected) else {
            return Ok(());
        };
        let [expected, found] = self.unifier.describe([expected, found]);
        let error = self.span(node).error("mismatched types");
        let error = error.label(format!("expected `{expected}`, found `{found}`"));
        Err(match clash {
            Clash::Cyclic => error.help("a simple type cannot contain itself"),
            _ => self.explain_arity(error, node),
        })
    }

    /// Points at what fixes the arity of the head of `node`.
    fn explain_arity(&mut self, error: Diagnostic, mut node: u32) -> Diagnostic {
        while let Node::Apply(function, _) = self.grammar.nodes[node as usize].0 {
            node = function;
        }
        let Node::Symbol(index) = self.grammar.nodes[node as usize].0 else {
            return error;
        };
        let symbol = &self.grammar.symbols[index as usize];
        let name = self.name(symbol);
        if let Some((arity, span)) =
            (self.automaton.terminals.get(&symbol.word)).and_then(|it| it.arity)
        {
            return error.related(span, format!("the terminal `{name}` has arity {arity}"));
        }
        let [ty] = self.unifier.describe([self.symbols[index as usize]]);
        let rule = symbol.rule.map(|place| &self.grammar.rules[place as usize]);
        let span = rule.map_or(symbol.span, |rule| rule.span);
        error.related(span, format!("`{name}` has type `{ty}`"))
    }

    fn sorts(&mut self, types: &mut Types) -> Result<Sorts, Vec<Diagnostic>> {
        self.rules()?;
        let tree = types.arrow(TypeId::NUMERAL, TypeId::ANSWER);
        let mut chosen = Grounding::default();
        let mut ground = |all: &[Ty]| {
            let each = all.iter();
            let simple = each.map(|&ty| self.unifier.ground(ty, tree, types, &mut chosen));
            let cyclic = || self.grammar.rules[0].span.error("a type contains itself");
            simple.collect::<Option<_>>().ok_or_else(cyclic)
        };
        let (symbols, variables) = (ground(&self.symbols)?, ground(&self.variables)?);
        for (index, symbol) in self.grammar.symbols.iter().enumerate() {
            if symbol.rule.is_none() {
                self.terminal(symbol, self.symbols[index])?;
            }
        }
        Ok(Sorts { symbols, variables })
    }

    /// A terminal's children are trees, and its transitions name no others.
    fn terminal(&mut self, symbol: &Symbol, ty: Ty) -> Result<(), Diagnostic> {
        let (name, mut arity, mut rest) = (self.name(symbol), 0, ty);
        while let (_, Shape::Arrow(child, result)) = self.unifier.find(rest) {
            if let (_, Shape::Arrow(..)) = self.unifier.find(child) {
                let [ty] = self.unifier.describe([ty]);
                let error = (symbol.span).error(format!("the terminal `{name}` takes a function"));
                let error = error.label(format!("its uses give it the type `{ty}`"));
                return Err(error.help("a small name that no rule binds is a terminal"));
            }
            (arity, rest) = (arity + 1, result);
        }
        let terminal = self.automaton.terminals.get(&symbol.word);
        let transitions = terminal.iter().flat_map(|it| &it.transitions);
        let mut obligations = transitions.flat_map(|it| &it.obligations);
        let Some(stray) = obligations.find(|it| it.child >= arity) else {
            return Ok(());
        };
        let error = (stray.span).error(format!("`{name}` has no child {}", stray.child + 1));
        let declared = terminal.and_then(|it| it.arity);
        let place = declared.map_or(symbol.span, |(_, span)| span);
        Err(error.related(place, format!("it has arity {arity}")))
    }
}
