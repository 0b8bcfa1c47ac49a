//! From a typed scheme to a core program. This step is trusted: `docs/schemes.md` states it.

use super::Symbols;
use super::automaton::{Automaton, TOP, Transition};
use super::grammar::{Grammar, Node, Symbol};
use super::infer::Sorts;
use crate::core::{
    Claim, Constant, Definition, Mode, Program, Statement, Term, TermId, Terms, TypeId,
};
use crate::source::{Diagnostic, limits};

pub fn translate(
    grammar: &Grammar,
    automaton: &Automaton,
    sorts: &Sorts,
    words: &[&str],
    mut terms: Terms,
) -> Result<(Program, Symbols), Diagnostic> {
    let first_terminal = grammar.rules.len() as u32;
    let mut terminals = Vec::new();
    let heads = grammar.symbols.iter().zip(&sorts.symbols);
    let heads = heads.map(|(symbol, &ty)| {
        let place = symbol.rule.unwrap_or_else(|| {
            terminals.push((symbol, ty));
            first_terminal + terminals.len() as u32 - 1
        });
        terms.make(Term::Def(place, ty))
    });
    let heads: Vec<_> = heads.collect();
    let bodies = nodes(grammar, sorts, &heads, &mut terms)?;

    let define = |word: u32, body| Definition {
        name: words[word as usize].to_owned(),
        body,
        names: Vec::new(),
    };
    let rules = grammar.rules.iter().map(|rule| {
        let word = grammar.symbols[rule.symbol as usize].word;
        define(word, bodies[rule.body as usize])
    });
    let mut definitions: Vec<_> = rules.collect();
    let states = automaton.states.iter().map(|&word| words[word as usize]);
    let states: Vec<_> = states.map(String::from).collect();
    let top = states.iter().position(|name| name == TOP);
    for (&Symbol { word, span, .. }, ty) in terminals {
        let transitions = automaton.terminals.get(&word);
        let transitions = transitions.map_or(&[][..], |it| &it.transitions);
        let squares = transitions.iter().map(|it| it.obligations.len().saturating_pow(2));
        limits::check_weight(&terms, squares.fold(0, usize::saturating_add), span)?;
        let body = terminal(ty, transitions, top.map(|it| it as u32), &mut terms);
        definitions.push(define(word, body));
    }

    let initial = terms.make(Term::Num(0));
    let run = terms.apply(heads[grammar.rules[0].symbol as usize], &[initial]);
    let safe = Claim {
        name: "safe".to_owned(),
        binders: Vec::new(),
        negated: true,
        mode: Mode::May,
        statement: Statement::Converge(run),
        names: Vec::new(),
    };
    let program = Program { terms, definitions, claims: vec![safe], ..Program::default() };
    let symbols = Symbols { states, first_terminal };
    Ok((program, symbols))
}

/// The term for each node of the grammar.
fn nodes(
    grammar: &Grammar,
    sorts: &Sorts,
    heads: &[TermId],
    terms: &mut Terms,
) -> Result<Vec<TermId>, Diagnostic> {
    let mut done: Vec<TermId> = Vec::with_capacity(grammar.nodes.len());
    let sort = |variable: u32| sorts.variables[variable as usize];
    for &(node, span) in &grammar.nodes {
        limits::check_weight(terms, 0, span)?;
        let part = |node: u32| done[node as usize];
        done.push(match node {
            Node::Symbol(symbol) => heads[symbol as usize],
            Node::Variable(index, variable) => terms.make(Term::Var(index, sort(variable))),
            Node::Lambda(variable, body) => terms.make(Term::Lam(sort(variable), part(body))),
            Node::Apply(function, argument) => {
                terms.make(Term::App(part(function), part(argument)))
            }
        });
    }
    Ok(done)
}

/// `λx₁ … xₖ q. eq q 0 (x₁ 3 + x₂ 4) (eq q 1 … err)`, which converges where the automaton fails.
fn terminal(ty: TypeId, transitions: &[Transition], top: Option<u32>, terms: &mut Terms) -> TermId {
    let parameters = terms.types.parameters(ty);
    let (failure, success) = (terms.ground(Constant::Err), terms.ground(Constant::Div));
    // No child is ever sent to `top`, so it occurs only as the initial state.
    if top == Some(0) {
        return terms.lambdas(&parameters, success);
    }
    let mut body = failure;
    for transition in transitions.iter().rev() {
        if transition.rejects || Some(transition.state) == top {
            continue;
        }
        let obligations = transition.obligations.iter();
        let children = obligations.filter(|it| Some(it.state) != top).map(|it| {
            let index = parameters.len() as u32 - 1 - it.child;
            let child = terms.make(Term::Var(index, parameters[it.child as usize]));
            let state = terms.make(Term::Num(it.state.into()));
            terms.apply(child, &[state])
        });
        let children: Vec<_> = children.collect();
        let any_child = children.into_iter().reduce(|left, right| {
            let plus = terms.ground(Constant::Plus);
            terms.apply(plus, &[left, right])
        });
        let test = [Term::Eq, Term::Var(0, TypeId::NUMERAL), Term::Num(transition.state.into())];
        let [eq, current, state] = test.map(|node| terms.make(node));
        body = terms.apply(eq, &[current, state, any_child.unwrap_or(success), body]);
    }
    terms.lambdas(&parameters, body)
}
