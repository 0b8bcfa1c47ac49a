//! Turns typed syntax into a core program, with one definition for each type that a name is used at.

use rustc_hash::FxHashMap;

use super::ast::{self, ExprId, ExprKind, Slots, Tree};
use super::builtins::{self, RETURN};
use super::infer::Typing;
use super::resolve::Names;
use super::structures::Structures;
use crate::core::{
    Answer, Binder, Claim, Constant, Definition, Program, Query, Row, Show, Statement, Table, Term,
    TermId, Type, TypeId,
};
use crate::source::{Diagnostic, limits};
use crate::unify::{Grounding, Ty};

type Elaborated<T> = Result<T, Diagnostic>;

/// Fills `program`, which holds the written types already.
pub fn elaborate(
    tree: &Tree,
    names: &Names,
    typing: Typing,
    structures: Structures,
    program: Program,
) -> Elaborated<Program> {
    let mut elaborator = Elaborator {
        tree,
        names,
        typing,
        structures,
        program,
        instances: FxHashMap::default(),
        requested: Vec::new(),
        item: Item::default(),
        work: 0,
    };
    for table in &tree.tables {
        let table = elaborator.table(table)?;
        elaborator.program.tables.push(table);
    }
    for index in 0..tree.claims.len() {
        let claim = elaborator.claim(index)?;
        elaborator.program.claims.push(claim);
    }
    for show in &tree.shows {
        let show = elaborator.show(show)?;
        elaborator.program.shows.push(show);
    }
    while let Some(&(index, ty)) = (elaborator.requested).get(elaborator.program.definitions.len())
    {
        let definition = elaborator.definition(index, ty)?;
        elaborator.program.definitions.push(definition);
    }
    Ok(elaborator.program)
}

struct Elaborator<'a> {
    tree: &'a Tree,
    names: &'a Names,
    typing: Typing,
    structures: Structures<'a>,
    program: Program,
    instances: FxHashMap<(usize, TypeId), TermId>,
    /// The instances in the order of the program's definitions, which are filled in last.
    requested: Vec<(usize, TypeId)>,
    item: Item,
    work: usize,
}

/// The state for one claim, table, query or instance of a definition.
#[derive(Default)]
struct Item {
    grounding: Grounding,
    /// How many of the outermost variables are a claim's binders.
    free: usize,
    /// How many variables are in scope.
    locals: usize,
    /// The names of the `λ`s so far, with a function's before its argument's.
    lambdas: Vec<String>,
}

impl Elaborator<'_> {
    fn ground(&mut self, ty: Ty) -> TypeId {
        let (types, chosen) = (&mut self.program.terms.types, &mut self.item.grounding);
        let simple = (self.typing.unifier).ground(ty, TypeId::ANSWER, types, chosen);
        simple.expect("inference refuses cyclic types")
    }

    fn begin_item(&mut self) {
        self.work += std::mem::take(&mut self.item).grounding.len();
    }

    fn definition(&mut self, index: usize, ty: TypeId) -> Elaborated<Definition> {
        self.begin_item();
        let (general, types) = (self.typing.definitions[index], &self.program.terms.types);
        (self.typing.unifier).specialise(general, ty, types, &mut self.item.grounding);
        let definition = &self.tree.definitions[index];
        Ok(Definition {
            name: definition.name.text.clone(),
            body: self.term(definition.body)?,
            names: std::mem::take(&mut self.item.lambdas),
        })
    }

    fn table(&mut self, table: &ast::Table) -> Elaborated<Table> {
        self.begin_item();
        let rows = table.rows.iter().map(|row| {
            let (patterns, result) = (self.slots(&row.patterns)?, self.term(row.result)?);
            Ok(Row { patterns, result })
        });
        Ok(Table {
            name: table.name.text.clone(),
            rows: rows.collect::<Elaborated<_>>()?,
            ty: self.names.types[table.ty],
        })
    }

    fn claim(&mut self, index: usize) -> Elaborated<Claim> {
        self.begin_item();
        let claim = &self.tree.claims[index];
        (self.item.free, self.item.locals) = (claim.binders.len(), claim.binders.len());
        let types = std::mem::take(&mut self.typing.binders[index]);
        let binders = claim
            .binders
            .iter()
            .zip(types)
            .map(|(binder, ty)| Binder { name: binder.name.text.clone(), ty: self.ground(ty) });
        Ok(Claim {
            name: claim.name.text.clone(),
            binders: binders.collect(),
            negated: claim.negated,
            mode: claim.mode,
            statement: self.statement(&claim.statement)?,
            names: std::mem::take(&mut self.item.lambdas),
        })
    }

    fn statement(&mut self, statement: &ast::Statement) -> Elaborated<Statement> {
        Ok(match *statement {
            ast::Statement::Converge(program) => Statement::Converge(self.term(program)?),
            ast::Statement::Compare(left, relation, right) => {
                Statement::Compare(self.term(left)?, relation, self.term(right)?)
            }
            ast::Statement::Stable(ref table) => Statement::Stable(self.table_index(table)),
            ast::Statement::State(ref claim) => {
                (self.structures).statement(claim, &mut self.program.structures)?
            }
            ast::Statement::Retract { source, target, power, ref by } => Statement::Retract {
                source: self.names.types[source],
                target: self.names.types[target],
                power,
                by: (by.iter().map(|&term| self.term(term))).collect::<Elaborated<_>>()?,
            },
            ast::Statement::Event { term, ref cell, ref asks } => Statement::Event {
                term: self.term(term)?,
                cell: self.slots(cell)?,
                answer: match asks {
                    Some(question) => Answer::Asks(question.position, self.slots(&question.cell)?),
                    None => Answer::Fails,
                },
            },
        })
    }

    fn show(&mut self, show: &ast::Show) -> Elaborated<Show> {
        self.begin_item();
        let query = match show.query {
            ast::Query::Domain(ty) => Query::Domain(self.names.types[ty]),
            ast::Query::Denotation(mode, term) => Query::Denotation(mode, self.term(term)?),
            ast::Query::Abstraction(mode, term) => Query::Abstraction(mode, self.term(term)?),
            ast::Query::Algorithm(mode, term) => match self.names.table(self.tree, term) {
                Some(table) => Query::TableAlgorithm(mode, table as u32),
                None => Query::Algorithm(mode, self.term(term)?),
            },
            ast::Query::Term(mode, ref table) => Query::Term(mode, self.table_index(table)),
        };
        let name = show.name.text.clone();
        Ok(Show { name, query })
    }

    fn table_index(&self, table: &ast::Name) -> u32 {
        self.names.tables[&table.text] as u32
    }

    fn slots(&mut self, slots: &Slots) -> Elaborated<Vec<Option<TermId>>> {
        let entries = slots.entries.iter();
        (entries.map(|entry| entry.map(|term| self.term(term)).transpose())).collect()
    }

    fn type_of(&mut self, expression: ExprId) -> TypeId {
        self.ground(self.typing.expressions[expression])
    }

    fn term(&mut self, expression: ExprId) -> Elaborated<TermId> {
        if !self.typing.returned.contains(&expression) {
            return self.as_written(expression);
        }
        self.item.lambdas.push(RETURN.to_owned());
        self.item.locals += 1;
        let numeral = self.as_written(expression)?;
        self.item.locals -= 1;
        Ok(builtins::returning(&mut self.program.terms, numeral))
    }

    fn as_written(&mut self, expression: ExprId) -> Elaborated<TermId> {
        self.work += 1;
        if self.work > limits::EXPANSION + 8 * self.tree.expressions.len() {
            return Err(limits::too_large(self.tree.span(expression)));
        }
        let ty = self.type_of(expression);
        let node = match self.tree.expressions[expression].kind {
            ExprKind::Local(level) if level < self.item.free => Term::Free(level as u32, ty),
            ExprKind::Local(level) => Term::Var((self.item.locals - 1 - level) as u32, ty),
            ExprKind::Global(_) => return self.instance(self.names.definitions[&expression], ty),
            ExprKind::Constant(Constant::Fix) => Term::Const(Constant::Fix, self.split(ty).1),
            ExprKind::Constant(constant) => Term::Const(constant, ty),
            ExprKind::Choose => Term::Choose,
            ExprKind::Eq => Term::Eq,
            ExprKind::Bind => {
                let arity = self.program.terms.types.parameters(ty).len();
                limits::check_weight(
                    &self.program.terms,
                    arity * arity,
                    self.tree.span(expression),
                )?;
                let (term, names) = builtins::bind(&mut self.program.terms, ty);
                self.work += names.len();
                self.item.lambdas.extend(names);
                return Ok(term);
            }
            ExprKind::Numeral(value) => Term::Num(value),
            ExprKind::Suc(before) => Term::Suc(self.term(before)?),
            ExprKind::Lambda(ref binder, body) => {
                return self.lambda(&binder.name, self.split(ty).0, body);
            }
            ExprKind::Apply(function, argument) => {
                Term::App(self.term(function)?, self.term(argument)?)
            }
            ExprKind::Typed(inner, _) => return self.term(inner),
            ExprKind::Choice(left, right) => return self.call(Constant::Plus, ty, &[left, right]),
            ExprKind::If(test, yes, no) if ty == TypeId::ANSWER => {
                let (test, branches) = (self.term(test)?, [self.term(yes)?, self.term(no)?]);
                return Ok(self.program.terms.apply(test, &branches));
            }
            ExprKind::If(test, yes, no) => return self.call(Constant::If, ty, &[test, yes, no]),
            ExprKind::Let(ref name, value, body) => {
                let parameter = self.type_of(value);
                Term::App(self.lambda(name, parameter, body)?, self.term(value)?)
            }
        };
        limits::check_weight(&self.program.terms, 0, self.tree.span(expression))?;
        Ok(self.program.terms.make(node))
    }

    fn split(&self, function: TypeId) -> (TypeId, TypeId) {
        match self.program.terms.types.get(function) {
            Type::Arrow(from, to) => (from, to),
            _ => unreachable!("inference gave this term a function type"),
        }
    }

    fn lambda(&mut self, name: &ast::Name, parameter: TypeId, body: ExprId) -> Elaborated<TermId> {
        self.item.lambdas.push(name.text.clone());
        self.item.locals += 1;
        let body = self.term(body)?;
        self.item.locals -= 1;
        limits::check_weight(&self.program.terms, 0, name.span)?;
        Ok(self.program.terms.make(Term::Lam(parameter, body)))
    }

    fn call(&mut self, head: Constant, at: TypeId, arguments: &[ExprId]) -> Elaborated<TermId> {
        let head = self.program.terms.make(Term::Const(head, at));
        arguments.iter().try_fold(head, |function, &argument| {
            let (span, argument) = (self.tree.span(argument), self.term(argument)?);
            limits::check_weight(&self.program.terms, 0, span)?;
            Ok(self.program.terms.make(Term::App(function, argument)))
        })
    }

    fn instance(&mut self, index: usize, ty: TypeId) -> Elaborated<TermId> {
        if let Some(&known) = self.instances.get(&(index, ty)) {
            return Ok(known);
        }
        let term = if ty.is_pointed() {
            self.requested.push((index, ty));
            let place = self.requested.len() as u32 - 1;
            self.program.terms.make(Term::Def(place, ty))
        } else {
            self.numeral(index)?
        };
        self.instances.insert((index, ty), term);
        Ok(term)
    }

    /// The core has no definitions of type `N`, so such a name is replaced by its value.
    fn numeral(&mut self, index: usize) -> Elaborated<TermId> {
        let definition = &self.tree.definitions[index];
        let (mut expression, mut successors) = (definition.body, 0);
        let value = loop {
            expression = match self.tree.expressions[expression].kind {
                ExprKind::Numeral(value) => break value.checked_add(successors),
                ExprKind::Suc(before) => {
                    successors += 1;
                    before
                }
                ExprKind::Typed(inner, _) => inner,
                _ => self.tree.definitions[self.names.definitions[&expression]].body,
            };
            self.work += 1;
        };
        let too_large = format!("this numeral is past the limit of {}", u64::MAX);
        let value = value.ok_or_else(|| definition.name.span.error(too_large))?;
        Ok(self.program.terms.make(Term::Num(value)))
    }
}
