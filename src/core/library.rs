//! The library lemmas, which Lean proves once, and a reader for their terms in `library.txt`.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use serde::{Deserialize, Serialize};

use super::{Constant, Mode, Term, TermId, Terms, Testing, Type, TypeId};

/// An equation between two closed terms. Those about streams hold for elements of any pointed type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "`library.txt` has each equation")]
pub enum Lemma {
    FirstOfPair(TypeId),
    SecondOfPair(TypeId),
    Streams(TypeId),
    PairOfHalves(TypeId),
    Rows(TypeId),
    CountableStability,
    FiniteSets,
    IndexTree,
    EndlessTree,
    WeakContinuity,
}

impl Lemma {
    /// Its name, the type that it is taken at, and the modes in which it holds.
    pub fn parts(self) -> (&'static str, TypeId, &'static [Mode]) {
        let o = TypeId::ANSWER;
        match self {
            Lemma::FirstOfPair(at) => ("first_of_pair", at, &[Mode::Both]),
            Lemma::SecondOfPair(at) => ("second_of_pair", at, &[Mode::Both]),
            Lemma::Streams(at) => ("streams", at, &[Mode::Both]),
            Lemma::PairOfHalves(at) => ("pair_of_halves", at, &[Mode::Both]),
            Lemma::Rows(at) => ("rows", at, &[Mode::Both]),
            Lemma::CountableStability => ("countable_stability", o, &[Mode::Both]),
            Lemma::FiniteSets => ("finite_sets", o, &[Mode::BoundedMust]),
            Lemma::IndexTree => ("index_tree", o, &[Mode::May, Mode::BoundedMust]),
            Lemma::EndlessTree => ("endless_tree", o, &[Mode::Must]),
            Lemma::WeakContinuity => ("weak_continuity", o, &[Mode::Must]),
        }
    }

    /// The two sides of the equation.
    pub fn sides(self, terms: &mut Terms, testing: Testing) -> [TermId; 2] {
        let (name, at, _) = self.parts();
        ["left", "right"].map(|side| terms.library(&format!("{name}.{side}"), at, testing))
    }
}

impl Terms {
    /// The term of `library.txt` with this name, where `P` is the pointed type `at`.
    pub(crate) fn library(&mut self, name: &str, at: TypeId, testing: Testing) -> TermId {
        let text = entry(name).replace('(', " ( ").replace(')', " ) ");
        let words = text.split_whitespace().peekable();
        Reader { terms: self, at, testing, words, scope: Vec::new() }.term()
    }
}

fn entry(name: &str) -> &'static str {
    let mut lines = include_str!("library.txt").lines();
    lines.find_map(|it| it.strip_prefix(name)?.strip_prefix(" = ")).expect("the library has it")
}

struct Reader<'a> {
    terms: &'a mut Terms,
    at: TypeId,
    testing: Testing,
    words: Peekable<SplitWhitespace<'a>>,
    scope: Vec<(&'a str, TypeId)>,
}

impl Reader<'_> {
    fn ty(&mut self, name: &str) -> TypeId {
        match name {
            "o" => TypeId::ANSWER,
            "N" => TypeId::NUMERAL,
            "P" => self.at,
            _ => {
                let parts: Vec<_> = entry(name).split(' ').map(|it| self.ty(it)).collect();
                self.terms.types.function(&parts[..parts.len() - 1], parts[parts.len() - 1])
            }
        }
    }

    /// Reads up to a closing bracket, or the end.
    fn term(&mut self) -> TermId {
        if let Some((name, ty)) = self.words.peek().and_then(|it| it.split_once(':')) {
            let ty = self.ty(ty);
            self.words.next();
            self.scope.push((name.trim_start_matches('λ'), ty));
            let body = self.term();
            self.scope.pop();
            return self.terms.make(Term::Lam(ty, body));
        }
        let keyword = self.words.next_if(|it| ["suc", "fix", "if"].contains(it));
        let mut parts = Vec::new();
        while let Some(word) = self.words.next().filter(|&it| it != ")") {
            parts.push(self.atom(word));
        }
        let head = match (keyword, self.terms.types.get(self.terms.type_of(parts[0]))) {
            (Some("suc"), _) => return self.terms.make(Term::Suc(parts[0])),
            (Some("fix"), Type::Arrow(ty, _)) => Term::Const(Constant::Fix, ty),
            (Some(_), _) => Term::Const(Constant::If, self.terms.type_of(parts[1])),
            (None, _) => return self.terms.apply(parts[0], &parts[1..]),
        };
        let head = self.terms.make(head);
        self.terms.apply(head, &parts)
    }

    fn atom(&mut self, word: &str) -> TermId {
        let bound = self.scope.iter().rev().zip(0..).find(|it| it.0.0 == word);
        match (word, bound) {
            (_, Some((&(_, ty), index))) => self.terms.make(Term::Var(index, ty)),
            ("(", _) => self.term(),
            ("0", _) => self.terms.make(Term::Num(0)),
            ("eq", _) => self.terms.make(Term::Eq),
            ("choose", _) => self.terms.make(Term::Choose),
            ("err", _) => self.terms.ground(Constant::Err),
            ("div", _) => self.terms.ground(Constant::Div),
            ("plus", _) => self.terms.ground(Constant::Plus),
            ("unit", _) => self.terms.ground(self.testing.unit()),
            ("bind", _) => self.bind(),
            _ => {
                let (name, at) = word.split_once('@').unwrap_or((word, "P"));
                let at = self.ty(at);
                self.terms.library(name, at, self.testing)
            }
        }
    }

    /// `λn f z̄. n (λv. f v z̄)`
    fn bind(&mut self) -> TermId {
        let mut types = vec![self.ty("nat"), self.ty("S")];
        types.extend(self.terms.types.parameters(self.at));
        let count = types.len() as u32;
        let mut variable = |index, ty| self.terms.make(Term::Var(index, ty));
        let (n, v) = (variable(count - 1, types[0]), variable(0, TypeId::NUMERAL));
        let mut inner: Vec<_> =
            (1..count).map(|i| variable(count - i, types[i as usize])).collect();
        let f = std::mem::replace(&mut inner[0], v);
        let call = self.terms.apply(f, &inner);
        let continuation = self.terms.make(Term::Lam(TypeId::NUMERAL, call));
        let body = self.terms.apply(n, &[continuation]);
        self.terms.lambdas(&types, body)
    }
}
