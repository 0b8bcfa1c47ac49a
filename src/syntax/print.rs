//! Core terms and types as `.lnd` text that can be pasted back.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::RETURN;
use super::lexer;
use crate::core::{Constant, Program, Term, TermId, Testing, Type, TypeId};

/// Text is cut after this many bytes, since a shared term can be exponential as a tree.
const LONGEST: usize = 100_000;

/// The names that still have the prelude's meaning, so that printed text may use them.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary {
    pub bool: bool,
    pub nat: bool,
    pub universal: bool,
    pub tt: bool,
    pub ff: bool,
}

impl Vocabulary {
    /// A certificate names no types, and may give `tt` and `ff` any meaning.
    pub const OF_CERTIFICATES: Vocabulary =
        Vocabulary { bool: true, nat: true, universal: true, tt: false, ff: false };
}

/// `text` with everything escaped that could move the cursor, hide or reorder what a terminal shows.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_plain = |it: char| matches!(it, '\'' | '"' | '\\') || it.escape_debug().len() == 1;
    if text.chars().all(is_plain) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if is_plain(character) || lexer::is_name_character(character) {
            escaped.push(character);
        } else {
            escaped.extend(character.escape_debug());
        }
    }
    escaped.into()
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(lexer::is_name_character)
        && lexer::reserved(text).is_none()
}

/// Where a term stands, from the loosest place to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    LeftOfChoice,
    Function,
    Argument,
}

pub struct Printer<'a> {
    pub(super) program: &'a Program,
    vocabulary: Vocabulary,
    /// The names that a bound variable must not hide.
    taken: FxHashSet<Cow<'a, str>>,
    /// The names of a claim's binders.
    pub(super) free: Vec<String>,
    /// The source's names for the `λ`s still to come.
    pub(super) hints: std::slice::Iter<'a, String>,
    /// How many `λ`s each term has as a tree. It is filled when first needed.
    lambda_counts: Vec<usize>,
    /// The terms that [`Printer::define`] has named.
    defined: FxHashMap<TermId, String>,
    bound: Vec<String>,
    longest: usize,
    text: String,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, vocabulary: Vocabulary) -> Self {
        let defined = program.definitions.iter().map(|it| it.name.as_str());
        Printer {
            program,
            vocabulary,
            taken: defined.chain(["tt", "ff"]).map(Cow::from).collect(),
            free: Vec::new(),
            hints: [].iter(),
            lambda_counts: Vec::new(),
            defined: FxHashMap::default(),
            bound: Vec::new(),
            longest: LONGEST,
            text: String::new(),
        }
    }

    /// A name from a certificate, in quotation marks unless the language could have it.
    pub fn name(text: &str) -> Cow<'_, str> {
        let is_word = !text.is_empty() && text.chars().all(lexer::is_name_character);
        if is_word { text.into() } else { format!("{text:?}").into() }
    }

    pub fn ty(&mut self, ty: TypeId) -> String {
        self.write_type(ty, Place::Alone);
        self.finish()
    }

    pub fn term(&mut self, term: TermId) -> String {
        self.write(term, Place::Alone);
        self.finish()
    }

    /// `term`, in brackets unless it can be an argument without them.
    pub fn argument(&mut self, term: TermId) -> String {
        self.write(term, Place::Argument);
        self.finish()
    }

    /// A definition of the closed `term`, cut after `longest` bytes. From now on the term is printed by its name.
    /// Writes the library's `leq` by the prelude's name from now on, unless the program gives that another meaning.
    pub fn name_leq(&mut self) {
        if self.defined.values().all(|it| it != "leq") {
            let leq = self.program.terms.clone().library("leq", TypeId::ANSWER, Testing::May);
            if self.program.definitions.iter().all(|it| it.name != "leq" || it.body == leq) {
                self.taken.insert("leq".into());
                self.defined.insert(leq, "leq".into());
            }
        }
    }

    pub fn define(&mut self, wish: &str, term: TermId, longest: usize) -> String {
        let mut name = Self::name(wish).into_owned();
        while !self.taken.insert(name.clone().into()) {
            name.push('\'');
        }
        let ty = self.ty(self.program.terms.type_of(term));
        self.longest = longest;
        let text = format!("def {name} : {ty} := {}", self.term(term));
        self.longest = LONGEST;
        self.defined.insert(term, name);
        text
    }

    fn finish(&mut self) -> String {
        let mut text = std::mem::take(&mut self.text);
        if text.len() > self.longest {
            let cut = (0..=LONGEST / 100).rfind(|&place| text.is_char_boundary(place));
            text.truncate(cut.unwrap_or(0));
            text.push_str(" … (too long to print)");
        }
        text
    }

    fn bracket(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.text.push_str(if needed { "(" } else { "" });
        inside(self);
        self.text.push_str(if needed { ")" } else { "" });
    }

    fn write_type(&mut self, ty: TypeId, place: Place) {
        let types = &self.program.terms.types;
        let sequence = Type::Arrow(TypeId::NUMERAL, TypeId::ANSWER);
        match types.get(ty) {
            _ if self.text.len() > self.longest => {}
            _ if ty == TypeId::BOOL && self.vocabulary.bool => self.text.push_str("bool"),
            Type::Arrow(TypeId::NUMERAL, TypeId::UNARY) if self.vocabulary.universal => {
                self.text.push('U');
            }
            Type::Arrow(from, TypeId::ANSWER)
                if types.get(from) == sequence && self.vocabulary.nat =>
            {
                self.text.push_str("nat");
            }
            Type::Answer => self.text.push('o'),
            Type::Numeral => self.text.push('N'),
            Type::Arrow(from, to) => self.bracket(place > Place::Alone, |printer| {
                printer.write_type(from, Place::Argument);
                printer.text.push_str(" -> ");
                printer.write_type(to, Place::Alone);
            }),
        }
    }

    fn write(&mut self, term: TermId, place: Place) {
        if self.text.len() > self.longest {
            return;
        }
        let terms = &self.program.terms;
        let (mut head, mut arguments) = (term, Vec::new());
        while let (Term::App(function, argument), None) = (terms.get(head), self.defined.get(&head))
        {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        match (terms.get(head), &arguments[..]) {
            (_, []) if self.defined.contains_key(&head) => self.text.push_str(&self.defined[&head]),
            (Term::Lam(..), []) => self.write_function(term, place),
            (Term::Lam(ty, body), &[value]) if !self.defined.contains_key(&head) => {
                self.bracket(place > Place::Alone, |printer| {
                    printer.write_binding(ty, value, body);
                })
            }
            (Term::Const(Constant::Plus, _), &[left, right]) => {
                self.bracket(place > Place::LeftOfChoice, |printer| {
                    printer.write(left, Place::LeftOfChoice);
                    printer.text.push_str(" + ");
                    printer.write(right, Place::Function);
                });
            }
            (Term::Const(Constant::If, _), &[test, yes, no]) => {
                self.write_conditional([test, yes, no], place);
            }
            (Term::Var(_, TypeId::BOOL) | Term::Free(_, TypeId::BOOL), &[yes, no]) => {
                self.write_conditional([head, yes, no], place);
            }
            (node, []) => self.write_leaf(node, place),
            (node, _) => self.bracket(place > Place::Function, |printer| {
                let operands = match node {
                    Term::Const(Constant::Plus, _) if arguments.len() > 2 => 2,
                    Term::Const(Constant::If, _) if arguments.len() > 3 => 3,
                    _ => 0,
                };
                let function =
                    (operands..arguments.len()).fold(term, |it, _| match terms.get(it) {
                        Term::App(function, _) => function,
                        _ => it,
                    });
                printer.write(function, Place::Function);
                for &argument in &arguments[operands..] {
                    printer.text.push(' ');
                    printer.write(argument, Place::Argument);
                }
            }),
        }
    }

    fn write_leaf(&mut self, node: Term, place: Place) {
        let text: Cow<str> = match node {
            Term::Var(index, _) => {
                self.bound[self.bound.len() - 1 - index as usize].as_str().into()
            }
            Term::Free(index, _) => match self.free.get(index as usize) {
                Some(name) => name.into(),
                None => format!("?{index}").into(),
            },
            Term::Def(index, _) => Self::name(&self.program.definitions[index as usize].name),
            Term::Const(Constant::Err, _) => "err".into(),
            Term::Const(Constant::Div, _) => "div".into(),
            Term::Const(Constant::Fix, _) => "fix".into(),
            Term::Const(Constant::Plus, _) => "(fun s t => s + t)".into(),
            Term::Const(Constant::If, _) => "(fun b s t => if b then s else t)".into(),
            Term::Num(value) => value.to_string().into(),
            Term::Eq => "eq".into(),
            Term::Choose => "choose".into(),
            Term::Suc(before) => {
                return self.bracket(place > Place::Function, |printer| {
                    printer.text.push_str("suc ");
                    printer.write(before, Place::Argument);
                });
            }
            Term::Lam(..) | Term::App(..) => unreachable!("`write` takes these apart"),
        };
        self.text.push_str(&text);
    }

    fn write_conditional(&mut self, parts: [TermId; 3], place: Place) {
        self.bracket(place > Place::Alone, |printer| {
            let places = [Place::LeftOfChoice, Place::LeftOfChoice, Place::Alone];
            for ((word, part), place) in ["if ", " then ", " else "].iter().zip(parts).zip(places) {
                printer.text.push_str(word);
                printer.write(part, place);
            }
        });
    }

    /// `tt`, `ff` or their sum, if `term` is that and the source did not spell it out.
    fn truth_value(&self, term: TermId) -> Option<&'static str> {
        let terms = &self.program.terms;
        let body = |term| match terms.get(term) {
            Term::Lam(TypeId::ANSWER, body) => Some(body),
            _ => None,
        };
        match terms.get(body(body(term)?)?) {
            _ if self.hints.len() > 0 => None,
            Term::Var(1, _) if self.vocabulary.tt => Some("tt"),
            Term::Var(0, _) if self.vocabulary.ff => Some("ff"),
            Term::App(function, right) if self.vocabulary.tt && self.vocabulary.ff => {
                let (head, left) = terms.spine(function);
                let parts = [head].into_iter().chain(left).chain([right]);
                let variable = |index| Term::Var(index, TypeId::ANSWER);
                let sum = [Term::Const(Constant::Plus, TypeId::ANSWER), variable(1), variable(0)];
                parts.map(|it| terms.get(it)).eq(sum).then_some("tt + ff")
            }
            _ => None,
        }
    }

    /// The numeral that the source wrote for the `nat` `term`, if it did.
    fn returned(&self, term: TermId) -> Option<TermId> {
        let terms = &self.program.terms;
        let Term::Lam(_, body) = terms.get(term) else { return None };
        let Term::App(ret, numeral) = terms.get(body) else { return None };
        let is_call = matches!(terms.get(ret), Term::Var(0, _))
            && (terms.type_of(numeral), terms.type_of(body)) == (TypeId::NUMERAL, TypeId::ANSWER);
        (is_call && self.hints.as_slice().first()? == RETURN).then_some(numeral)
    }

    fn write_function(&mut self, mut term: TermId, place: Place) {
        if let Some(name) = self.truth_value(term) {
            let needed = name.contains('+') && place > Place::LeftOfChoice;
            return self.bracket(needed, |printer| printer.text.push_str(name));
        }
        if let Some(numeral) = self.returned(term) {
            self.hints.next();
            self.bound.push(String::new());
            self.write(numeral, place);
            self.bound.pop();
            return;
        }
        self.bracket(place > Place::Alone, |printer| {
            let outer = printer.bound.len();
            printer.text.push_str("fun");
            while let Term::Lam(ty, body) = printer.program.terms.get(term)
                && printer.returned(term).is_none()
            {
                let name = printer.fresh_name(ty);
                printer.text.extend([" ", &name]);
                printer.bind(name);
                term = body;
            }
            printer.text.push_str(" => ");
            printer.write(term, Place::Alone);
            printer.unbind_to(outer);
        });
    }

    fn write_binding(&mut self, ty: TypeId, value: TermId, body: TermId) {
        let name = self.fresh_name(ty);
        self.text.extend(["let ", &name, " := "]);
        // The hints for the body come before those for the value.
        let for_body = self.hints.clone();
        let skipped = self.lambda_count(body).min(for_body.len());
        self.hints = for_body.as_slice()[skipped..].iter();
        self.write(value, Place::Alone);
        self.text.push_str(" in ");
        let after = std::mem::replace(&mut self.hints, for_body);
        self.bind(name);
        self.write(body, Place::Alone);
        self.unbind_to(self.bound.len() - 1);
        self.hints = after;
    }

    fn lambda_count(&mut self, term: TermId) -> usize {
        let counts = &mut self.lambda_counts;
        for &node in &self.program.terms.nodes()[counts.len()..] {
            counts.push(match node {
                Term::Lam(_, body) => counts[body.index()].saturating_add(1),
                Term::App(left, right) => {
                    counts[left.index()].saturating_add(counts[right.index()])
                }
                _ => 0,
            });
        }
        counts[term.index()]
    }

    fn bind(&mut self, name: String) {
        self.taken.insert(name.clone().into());
        self.bound.push(name);
    }

    fn unbind_to(&mut self, count: usize) {
        for name in self.bound.drain(count..) {
            self.taken.remove(name.as_str());
        }
    }

    /// The source's name for the next variable, or one that suits its type, hiding no other name.
    fn fresh_name(&mut self, ty: TypeId) -> String {
        let stock = match ty {
            TypeId::NUMERAL => ["n", "m", "l"],
            TypeId::ANSWER => ["a", "b", "c"],
            TypeId::BOOL => ["x", "y", "z"],
            _ => ["f", "g", "h"],
        };
        let hint = self.hints.next().filter(|hint| is_name(hint)).cloned();
        let numbered = (self.bound.len()..).map(|number| format!("{}{number}", stock[0]));
        let mut candidates = (hint.into_iter().chain(stock.map(String::from))).chain(numbered);
        let is_free =
            |name: &String| !self.taken.contains(name.as_str()) && !self.free.contains(name);
        candidates.find(is_free).expect("there is always another number")
    }
}
