//! Prints types and terms in the notation of `Certify/Notation.lean`.

use std::collections::BTreeSet;

use pretty::RcDoc;
use rustc_hash::FxHashSet;

use super::ExportError;
use super::names::{Name, Names};
use crate::core::{Constant, Term, TermId, Terms, Type, TypeId};

pub type Doc = RcDoc<'static>;

pub const WIDTH: usize = 100;

/// A type with more arrows than this is printed by a name, since it may be exponential as a tree.
const LONGEST_TYPE: usize = 24;
/// So is one whose uses have more arrows than this in all, since Lean reads each use anew.
const MOST_ARROWS: usize = 1_000;
/// Terms are printed as trees, and this is the most nodes in all.
const MOST_NODES: usize = 10_000_000;
/// Indentation stops here, or deep terms would take quadratic space.
const DEEPEST_INDENT: usize = 24;

/// A Lean list, with `gap` after each comma.
pub fn list(items: Vec<Doc>, gap: Doc) -> Doc {
    let items = Doc::intersperse(items, Doc::text(",").append(gap));
    Doc::text("[").append(items.nest(1)).append("]").group()
}

pub fn conjunction(parts: Vec<Doc>) -> Doc {
    Doc::intersperse(parts, Doc::text(" ∧").append(Doc::line())).group()
}

/// How tightly a place binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Open,
    Summand,
    Operand,
    Argument,
}

/// The file that a term is printed in, which decides how a definition is named.
#[derive(Clone, Copy)]
pub enum File {
    Definitions,
    Claims,
    Proof,
}

/// What the variables of a term are called.
pub struct Scope<'a> {
    file: File,
    free: Vec<Name>,
    bound: Vec<Name>,
    taken: FxHashSet<Name>,
    /// Wishes for the names of the `λ`s to come.
    wishes: std::slice::Iter<'a, String>,
    depth: usize,
}

impl<'a> Scope<'a> {
    pub fn new(file: File, wishes: &'a [String]) -> Self {
        Scope {
            file,
            free: Vec::new(),
            bound: Vec::new(),
            taken: FxHashSet::default(),
            wishes: wishes.iter(),
            depth: 0,
        }
    }

    /// Names the next free variable.
    pub fn declare(&mut self, wish: &str, names: &Names) -> Name {
        let name = self.fresh(wish, names);
        self.free.push(name.clone());
        name
    }

    fn fresh(&mut self, wish: &str, names: &Names) -> Name {
        let is_free = |name: &Name| names.is_free(name) && !self.taken.contains(name);
        let name = Name::new(wish).or_numbered(self.taken.len(), is_free);
        self.taken.insert(name.clone());
        name
    }
}

pub struct Printer<'a> {
    terms: &'a Terms,
    pub names: &'a Names,
    /// The number of arrows in each type.
    arrows: Vec<usize>,
    /// How often each type was printed in full.
    uses: Vec<usize>,
    is_named: Vec<bool>,
    /// The types that were printed by name.
    named_types: BTreeSet<TypeId>,
    printed_nodes: usize,
    /// The nodes of each term as a tree.
    sizes: Vec<usize>,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, names: &'a Names) -> Self {
        let mut arrows: Vec<usize> = Vec::new();
        for (ty, index) in terms.types.nodes().iter().zip(0..) {
            arrows.push(match *ty {
                Type::Arrow(from, to) if TypeId(index) != TypeId::BOOL => {
                    (arrows[from.index()].saturating_add(arrows[to.index()])).saturating_add(1)
                }
                _ => 0,
            });
        }
        let mut sizes: Vec<usize> = Vec::new();
        for node in terms.nodes() {
            sizes.push(match *node {
                Term::App(f, a) => {
                    sizes[f.index()].saturating_add(sizes[a.index()]).saturating_add(1)
                }
                Term::Lam(_, part) | Term::Suc(part) => sizes[part.index()].saturating_add(1),
                _ => 1,
            });
        }
        Printer {
            sizes,
            terms,
            names,
            uses: vec![0; arrows.len()],
            is_named: arrows.iter().map(|&count| count > LONGEST_TYPE).collect(),
            arrows,
            named_types: BTreeSet::new(),
            printed_nodes: 0,
        }
    }

    /// After a trial print, starts again with names for the types that took up most of it.
    pub fn name_frequent_types(&mut self) {
        for (index, is_named) in self.is_named.iter_mut().enumerate() {
            let arrows = self.arrows[index];
            *is_named |= arrows > 1 && self.uses[index].saturating_mul(arrows) > MOST_ARROWS;
        }
        self.named_types.clear();
        self.printed_nodes = 0;
    }

    pub fn ty(&mut self, ty: TypeId) -> String {
        if !self.is_named[ty.index()] {
            self.uses[ty.index()] += 1;
            return self.spelled(ty);
        }
        self.named_types.insert(ty);
        format!("Types.T{}", ty.0)
    }

    fn spelled(&mut self, ty: TypeId) -> String {
        match self.terms.types.get(ty) {
            Type::Answer => "o".to_string(),
            Type::Numeral => "N".to_string(),
            _ if ty == TypeId::BOOL => "bool".to_string(),
            Type::Arrow(from, to)
                if self.arrows[from.index()] == 0 || self.is_named[from.index()] =>
            {
                format!("{} → {}", self.ty(from), self.ty(to))
            }
            Type::Arrow(from, to) => format!("({}) → {}", self.ty(from), self.ty(to)),
        }
    }

    /// Definitions of the types that have been printed by name, each after its parts.
    pub fn named_types(&mut self) -> Vec<String> {
        let mut definitions = Vec::new();
        while let Some(ty) = self.named_types.pop_last() {
            let spelled = self.spelled(ty);
            definitions.push(format!("noncomputable def Types.T{} := ⟪: {spelled}⟫\n", ty.0));
        }
        definitions.reverse();
        definitions
    }

    /// A Lean expression for `term`.
    pub fn quoted(&mut self, term: TermId, scope: &mut Scope) -> Result<Doc, ExportError> {
        let inner = self.term(term, scope)?;
        Ok(match self.terms.get(term) {
            Term::Def(..) => inner,
            _ => Doc::text("⟪").append(inner.nest(1)).append("⟫"),
        })
    }

    pub fn term(&mut self, term: TermId, scope: &mut Scope) -> Result<Doc, ExportError> {
        self.printed_nodes = self.printed_nodes.saturating_add(self.sizes[term.index()]);
        match self.printed_nodes <= MOST_NODES {
            true => Ok(self.at(Place::Open, term, scope)),
            false => {
                Err(ExportError::TooLarge("statements", format!("{MOST_NODES} nodes as trees")))
            }
        }
    }

    fn at(&mut self, place: Place, term: TermId, scope: &mut Scope) -> Doc {
        let (head, arguments) = self.terms.spine(term);
        scope.depth += 1;
        let (binds, doc) = self.applied(head, &arguments, scope);
        scope.depth -= 1;
        match binds < place {
            true => Doc::text("(").append(doc.group()).append(")"),
            false => doc.group(),
        }
    }

    /// The term, and the tightest place where it needs no brackets.
    fn applied(&mut self, head: TermId, arguments: &[TermId], scope: &mut Scope) -> (Place, Doc) {
        let indent = if scope.depth < DEEPEST_INDENT { 2 } else { 0 };
        let (first, rest) = match (self.terms.get(head), arguments) {
            (Term::Const(Constant::Plus, at), &[left, right, ref rest @ ..]) => {
                let left = self.at(Place::Summand, left, scope).append(Doc::line());
                let sum = left.append(self.annotated("+", at)).append(" ");
                let sum = sum.append(self.at(Place::Operand, right, scope));
                ((Place::Summand, sum), rest)
            }
            (Term::Const(Constant::If, at), &[test, yes, no, ref rest @ ..]) => {
                let mut doc = Doc::text(self.annotated("if", at)).append(" ");
                doc = doc.append(self.at(Place::Summand, test, scope).nest(indent));
                for (word, branch) in [("then ", yes), ("else ", no)] {
                    let branch = self.at(Place::Open, branch, scope).nest(indent);
                    doc = doc.append(Doc::line()).append(word).append(branch);
                }
                ((Place::Open, doc), rest)
            }
            (Term::Lam(..), _) => ((Place::Open, self.function(head, indent, scope)), arguments),
            (Term::Suc(before), _) => {
                let before = self.at(Place::Argument, before, scope);
                return (Place::Operand, Doc::text("suc ").append(before));
            }
            (leaf, _) => ((Place::Argument, Doc::text(self.leaf(leaf, scope))), arguments),
        };
        let function = match first {
            _ if rest.is_empty() => return first,
            (Place::Argument, function) => function,
            (_, function) => Doc::text("(").append(function.group()).append(")"),
        };
        let arguments = rest.iter().map(|&argument| {
            let argument = self.at(Place::Argument, argument, scope);
            Doc::line().append(argument).group()
        });
        let arguments = Doc::concat(arguments).nest(indent);
        (Place::Operand, function.append(arguments))
    }

    fn function(&mut self, mut term: TermId, indent: isize, scope: &mut Scope) -> Doc {
        let outer = scope.bound.len();
        let mut groups: Vec<(String, TypeId)> = Vec::new();
        while let Term::Lam(ty, body) = self.terms.get(term) {
            let wish = scope.wishes.next().map_or("x", String::as_str);
            let name = scope.fresh(wish, self.names);
            match groups.last_mut() {
                Some((names, same)) if *same == ty => *names += &format!(" {name}"),
                _ => groups.push((name.to_string(), ty)),
            }
            scope.bound.push(name);
            term = body;
        }
        let binder = |(names, ty): (String, TypeId)| {
            Doc::softline().append(format!("({names} : {})", self.ty(ty)))
        };
        let binders = Doc::concat(groups.into_iter().map(binder));
        let body = self.at(Place::Open, term, scope);
        for name in scope.bound.drain(outer..) {
            scope.taken.remove(&name);
        }
        let rest = binders.append(" =>").append(Doc::line()).append(body);
        Doc::text("fun").append(rest.nest(indent))
    }

    fn leaf(&mut self, leaf: Term, scope: &Scope) -> String {
        match leaf {
            Term::Var(index, _) => scope.bound[scope.bound.len() - 1 - index as usize].to_string(),
            Term::Free(index, _) => scope.free[index as usize].to_string(),
            Term::Def(index, _) => {
                let name = &self.names.definitions[index as usize];
                match scope.file {
                    File::Definitions => name.to_string(),
                    File::Claims if !self.names.is_claim(name) => name.to_string(),
                    File::Claims | File::Proof => format!("Source.{name}"),
                }
            }
            Term::Const(Constant::Err, at) => self.annotated("err", at),
            Term::Const(Constant::Div, at) => self.annotated("div", at),
            Term::Const(Constant::Plus, at) => format!("plus[{}]", self.ty(at)),
            Term::Const(Constant::If, at) => format!("cond[{}]", self.ty(at)),
            Term::Const(Constant::Fix, at) => format!("fix[{}]", self.ty(at)),
            Term::Num(value) => value.to_string(),
            Term::Eq => "eq".to_string(),
            Term::Choose => "choose".to_string(),
            Term::Lam(..) | Term::App(..) | Term::Suc(_) => unreachable!("it has parts"),
        }
    }

    fn annotated(&mut self, word: &str, at: TypeId) -> String {
        match at {
            TypeId::ANSWER => word.to_string(),
            _ => format!("{word}[{}]", self.ty(at)),
        }
    }
}
