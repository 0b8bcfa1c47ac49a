//! Finds what each name refers to, and expands type abbreviations.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Vocabulary;
use super::ast::{
    ExprId, ExprKind, MAIN, Name, PRELUDE, Query, Statement, Tree, TypeExpr, TypeExprId,
};
use super::suggest::{unknown, unknown_in_term};
use crate::core::{TypeId, Types};
use crate::source::{Diagnostic, Span, limits};

pub struct Names {
    /// The definition that each global name in a term refers to.
    pub definitions: FxHashMap<ExprId, usize>,
    /// The tables that the main file can name.
    pub tables: FxHashMap<String, usize>,
    /// The meaning of each type expression.
    pub types: Vec<TypeId>,
    pub vocabulary: Vocabulary,
}

impl Names {
    /// The table that `expression` names. Only the whole subject of `algorithm` can.
    pub fn table(&self, tree: &Tree, expression: ExprId) -> Option<usize> {
        match &tree.expressions[expression].kind {
            ExprKind::Global(name) => self.tables.get(name).copied(),
            _ => None,
        }
    }

    /// The definitions that the expressions in `extent` mention.
    pub fn mentioned(&self, extent: Range<ExprId>) -> impl Iterator<Item = usize> {
        extent.filter_map(|expression| self.definitions.get(&expression).copied())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Value {
    Definition(usize),
    Table(usize),
}

/// What the names of one kind mean in one file, and where they were declared.
pub type Scope<'a, T> = FxHashMap<&'a str, (T, Span)>;

/// An unknown name in a term need not stop inference, so those errors come beside the result.
pub fn resolve(
    tree: &Tree,
    types: &mut Types,
) -> Result<(Names, Vec<Diagnostic>), Vec<Diagnostic>> {
    let (mut errors, mut in_terms) = (Vec::new(), Vec::new());
    let definitions = tree.definitions.iter().enumerate();
    let definitions = definitions.map(|(index, it)| (&it.name, Value::Definition(index)));
    let tables = tree.tables.iter().enumerate();
    let tables = tables.map(|(index, it)| (&it.name, Value::Table(index)));
    let values = scopes(tree, definitions.chain(tables), &mut errors);
    let abbreviations = tree.abbreviations.iter().map(|(name, ty)| (name, *ty));
    let abbreviations = scopes(tree, abbreviations, &mut errors);
    require_distinct(tree.claims.iter().map(|claim| &claim.name), &mut errors);
    require_distinct(tree.shows.iter().map(|show| &show.name), &mut errors);
    for claim in &tree.claims {
        require_distinct(claim.binders.iter().map(|it| &it.name), &mut errors);
    }

    let main = MAIN as usize;
    let from_prelude = |span: Span| span.file == PRELUDE;
    let names = Names {
        definitions: resolve_globals(tree, &values, &mut in_terms),
        tables: resolve_tables(tree, &values[main], &mut errors),
        vocabulary: Vocabulary {
            bool: from_prelude(abbreviations[main]["bool"].1),
            nat: from_prelude(abbreviations[main]["nat"].1),
            universal: from_prelude(abbreviations[main]["U"].1),
            tt: from_prelude(values[main]["tt"].1),
            ff: from_prelude(values[main]["ff"].1),
        },
        types: Expander::expand_all(tree, &abbreviations, types, &mut errors),
    };
    if errors.is_empty() {
        Ok((names, in_terms))
    } else {
        Err(errors.into_iter().chain(in_terms).collect())
    }
}

fn declared_twice(name: &Name, other: Span) -> Diagnostic {
    let error = (name.span.max(other)).error(format!("`{}` is declared twice", name.text));
    error.related(name.span.min(other), "first declared here")
}

fn require_distinct<'a>(names: impl Iterator<Item = &'a Name>, errors: &mut Vec<Diagnostic>) {
    let mut seen = FxHashMap::default();
    for name in names {
        let earlier = seen.insert(&name.text, name.span);
        errors.extend(earlier.map(|other| declared_twice(name, other)));
    }
}

/// The scope of each file: its own declarations, over those of its imports, over the prelude's.
pub fn scopes<'a, T: Copy>(
    tree: &Tree,
    declarations: impl Iterator<Item = (&'a Name, T)>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Scope<'a, T>> {
    let mut scopes = vec![Scope::default(); tree.files.len()];
    for (name, meaning) in declarations {
        let earlier = scopes[name.span.file as usize].insert(&name.text, (meaning, name.span));
        errors.extend(earlier.map(|(_, other)| declared_twice(name, other)));
    }
    for (file, imports) in &tree.files {
        let mut scope = std::mem::take(&mut scopes[*file as usize]);
        for &(imported, import) in imports {
            let offered = scopes[imported as usize].iter();
            for (&name, &entry) in offered.filter(|(_, entry)| entry.1.file != PRELUDE) {
                let (_, held) = *scope.entry(name).or_insert(entry);
                if held.file != *file && held != entry.1 {
                    let error = import.error(format!("two imports declare `{name}`"));
                    errors.push(error.related(held, "the earlier one is here"));
                }
            }
        }
        for (&name, &entry) in &scopes[PRELUDE as usize] {
            scope.entry(name).or_insert(entry);
        }
        scopes[*file as usize] = scope;
    }
    scopes
}

/// The subjects of `show … algorithm`, which may be tables.
fn algorithm_subjects(tree: &Tree) -> impl Iterator<Item = ExprId> {
    tree.shows.iter().filter_map(|show| match show.query {
        Query::Algorithm(_, subject) => Some(subject),
        _ => None,
    })
}

fn resolve_globals(
    tree: &Tree,
    scopes: &[Scope<Value>],
    errors: &mut Vec<Diagnostic>,
) -> FxHashMap<ExprId, usize> {
    let mut definitions = FxHashMap::default();
    let subjects: FxHashSet<_> = algorithm_subjects(tree).collect();
    for (id, expression) in tree.expressions.iter().enumerate() {
        let (ExprKind::Global(name), span) = (&expression.kind, expression.span) else {
            continue;
        };
        let scope = &scopes[span.file as usize];
        match scope.get(name.as_str()) {
            Some(&(Value::Definition(index), _)) => _ = definitions.insert(id, index),
            Some((Value::Table(_), _)) if subjects.contains(&id) => {}
            Some((Value::Table(_), _)) => errors.push(
                span.error(format!("`{name}` is a table, so it cannot stand in a term"))
                    .help("only `stable`, `show … term` and `show … algorithm` take a table"),
            ),
            None => errors.push(unknown_in_term(tree, id, name, scope, errors.len())),
        }
    }
    definitions
}

fn resolve_tables(
    tree: &Tree,
    scope: &Scope<Value>,
    errors: &mut Vec<Diagnostic>,
) -> FxHashMap<String, usize> {
    let claimed = tree.claims.iter().filter_map(|it| match &it.statement {
        Statement::Stable(table) => Some(table),
        _ => None,
    });
    let shown = tree.shows.iter().filter_map(|it| match &it.query {
        Query::Term(_, table) => Some(table),
        _ => None,
    });
    let mut tables = FxHashMap::default();
    for subject in algorithm_subjects(tree) {
        if let ExprKind::Global(name) = &tree.expressions[subject].kind
            && let Some(&(Value::Table(index), _)) = scope.get(name.as_str())
        {
            tables.insert(name.clone(), index);
        }
    }
    for Name { text, span } in claimed.chain(shown) {
        match scope.get(text.as_str()) {
            Some(&(Value::Table(index), _)) => _ = tables.insert(text.clone(), index),
            Some(_) => errors.push(span.error(format!("`{text}` is a definition, not a table"))),
            None => errors.push(unknown("table", text, *span, scope, errors.len())),
        }
    }
    tables
}

#[derive(Clone, Copy)]
enum Expansion {
    Waiting,
    UnderWay,
    /// The type, and its depth with abbreviations expanded.
    Done(TypeId, u32),
}

struct Expander<'a> {
    tree: &'a Tree,
    scopes: &'a [Scope<'a, TypeExprId>],
    types: &'a mut Types,
    errors: &'a mut Vec<Diagnostic>,
    expansions: Vec<Expansion>,
}

impl<'a> Expander<'a> {
    fn expand_all(
        tree: &'a Tree,
        scopes: &'a [Scope<'a, TypeExprId>],
        types: &'a mut Types,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Vec<TypeId> {
        let mut expander = Expander {
            tree,
            scopes,
            types,
            errors,
            expansions: vec![Expansion::Waiting; tree.types.len()],
        };
        let all = 0..tree.types.len();
        all.map(|ty| expander.expand(ty, 0).0).collect()
    }

    /// After an error the type is `o`, so that the other errors are still found.
    fn expand(&mut self, ty: TypeExprId, nesting: u32) -> (TypeId, u32) {
        let span = self.tree.types[ty].1;
        let expanded = match self.expansions[ty] {
            Expansion::Done(done, depth) => return (done, depth),
            Expansion::UnderWay => Err(span.error("this type is defined in terms of itself")),
            Expansion::Waiting if nesting > limits::NESTING => Err(limits::too_deep(span)),
            Expansion::Waiting => {
                self.expansions[ty] = Expansion::UnderWay;
                self.expand_parts(ty, nesting + 1)
            }
        };
        let (done, depth) = expanded.unwrap_or_else(|error| {
            self.errors.push(error);
            (TypeId::ANSWER, 0)
        });
        self.expansions[ty] = Expansion::Done(done, depth);
        (done, depth)
    }

    fn expand_parts(&mut self, ty: TypeExprId, nesting: u32) -> Result<(TypeId, u32), Diagnostic> {
        let (expression, span) = &self.tree.types[ty];
        match *expression {
            TypeExpr::Answer => Ok((TypeId::ANSWER, 0)),
            TypeExpr::Numeral => Ok((TypeId::NUMERAL, 0)),
            TypeExpr::Named(ref name) => {
                let scope = &self.scopes[span.file as usize];
                match scope.get(name.as_str()) {
                    Some(&(meaning, _)) => Ok(self.expand(meaning, nesting)),
                    None => Err(unknown("type", name, *span, scope, self.errors.len())),
                }
            }
            TypeExpr::Arrow(from, result) => {
                let (from, to) = (self.expand(from, nesting), self.expand(result, nesting));
                let depth = 1 + from.1.max(to.1);
                if !to.0.is_pointed() {
                    let error = self.tree.types[result].1.error("a function cannot return `N`");
                    return Err(error.help("pass the numeral on: `nat` is `(N -> o) -> o`"));
                } else if depth > limits::NESTING {
                    return Err(limits::too_deep(*span));
                }
                Ok((self.types.arrow(from.0, to.0), depth))
            }
        }
    }
}
