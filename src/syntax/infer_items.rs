//! Type inference for items, with the side conditions on claims and queries.

use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::ast::{
    Claim, ExprId, ExprKind, Name, Query, Question, Show, Slots, Statement, Table, Tree, TypeExprId,
};
use super::infer::{Inference, Inferred, Typing};
use super::resolve::Names;
use crate::core::{Mode, Power, Relation, Types};
use crate::source::Diagnostic;
use crate::unify::{Cycles, Shape, Ty, Unifier};

pub fn infer(tree: &Tree, names: &Names, types: &Types) -> Result<Typing, Vec<Diagnostic>> {
    let mut inference = Inference {
        tree,
        names,
        types,
        typing: Typing {
            unifier: Unifier::new(Cycles::Refused),
            expressions: vec![Ty::ANSWER; tree.expressions.len()],
            definitions: Vec::new(),
            binders: Vec::new(),
            returned: FxHashSet::default(),
        },
        generalised: vec![false; tree.definitions.len()],
        locals: Vec::new(),
        undecided: Vec::new(),
    };
    inference.unifier().abbreviates = names.vocabulary.bool && names.vocabulary.nat;
    let mut errors = inference.definitions();
    errors.extend(inference.each(&tree.tables, Inference::table));
    errors.extend(inference.each(&tree.shows, Inference::show));
    errors.extend(inference.each(&tree.claims, Inference::claim));
    if errors.is_empty() { Ok(inference.typing) } else { Err(errors) }
}

impl Inference<'_> {
    /// The first error in each of `items`.
    fn each<T>(
        &mut self,
        items: &[T],
        infer: fn(&mut Self, &T) -> Inferred<()>,
    ) -> Vec<Diagnostic> {
        let errors = items.iter().filter_map(|item| {
            let inferred = infer(self, item);
            self.settle(inferred).err()
        });
        errors.collect()
    }

    /// Infers each group of mutually recursive definitions after those that it uses.
    fn definitions(&mut self) -> Vec<Diagnostic> {
        let definitions = &self.tree.definitions;
        let signatures = definitions.iter().map(|it| self.signature(it.body));
        let signatures: Vec<_> = signatures.collect();
        let mut uses = DiGraph::<(), ()>::new();
        for signature in &signatures {
            uses.add_node(());
            let ty = signature.unwrap_or_else(|| self.unifier().open());
            self.typing.definitions.push(ty);
        }
        for (user, definition) in definitions.iter().enumerate() {
            // A type that is written in full is known already, so it ties no group together.
            let mentioned = self.names.mentioned(definition.extent.clone());
            for used in mentioned.filter(|&used| signatures[used].is_none()) {
                uses.add_edge(NodeIndex::new(user), NodeIndex::new(used), ());
            }
        }
        let mut errors = Vec::new();
        for mut group in petgraph::algo::kosaraju_scc(&uses) {
            group.sort();
            let recursive = group.len() > 1 || uses.contains_edge(group[0], group[0]);
            let mut members = group.iter().map(|member| member.index());
            let inferred = members.try_for_each(|member| self.definition(member, recursive));
            let inferred = self.settle(inferred);
            for member in group.iter().map(|member| member.index()) {
                self.generalised[member] = signatures[member].is_none();
                // Any use fits a definition that failed, so its error is reported once.
                if inferred.is_err() && self.generalised[member] {
                    self.typing.definitions[member] = self.unifier().open();
                }
            }
            errors.extend(inferred.err());
        }
        errors
    }

    /// The type of a definition, if it is pointed and its binders and result all have one written.
    fn signature(&mut self, body: ExprId) -> Option<Ty> {
        match self.tree.expressions[body].kind {
            ExprKind::Lambda(ref binder, body) => {
                let (from, to) = (self.written(binder.ty?), self.signature(body)?);
                Some(self.unifier().arrow(from, to))
            }
            ExprKind::Typed(_, ty) if self.names.types[ty].is_pointed() => Some(self.written(ty)),
            _ => None,
        }
    }

    fn definition(&mut self, index: usize, recursive: bool) -> Inferred<()> {
        let (definition, ty) = (&self.tree.definitions[index], self.typing.definitions[index]);
        self.check(definition.body, ty)?;
        if recursive {
            self.require_pointed(ty, definition.name.span, "a recursive definition")?;
        }
        Ok(())
    }

    fn require_finite(&self, ty: TypeExprId, what: &str) -> Inferred<()> {
        if self.types.is_finite(self.names.types[ty]) {
            return Ok(());
        }
        let error = (self.tree.types[ty].1).error(format!("{what} needs a finite type"));
        Err(error.label("this type has `N` in it"))
    }

    fn table(&mut self, table: &Table) -> Inferred<()> {
        self.require_finite(table.ty, "a table")?;
        let (ty, first) = (self.written(table.ty), &table.rows[0].patterns);
        for row in &table.rows {
            let Slots { entries, span } = &row.patterns;
            if entries.len() != first.entries.len() {
                let error = span.error("the rows of a table need equally many patterns");
                let error = error.label(format!("this row has {}", entries.len()));
                let label = format!("the first has {}", first.entries.len());
                return Err(error.related(first.span, label));
            }
            let (_, result) = self.slots(&row.patterns, ty)?;
            self.check(row.result, result)?;
        }
        Ok(())
    }

    /// Checks `slots` as the first arguments of `function`. Returns their types and what is left.
    fn slots(&mut self, slots: &Slots, function: Ty) -> Inferred<(Vec<Ty>, Ty)> {
        let (mut parameters, mut rest) = (Vec::new(), function);
        for &entry in &slots.entries {
            let Some((parameter, result)) = self.unifier().split(rest) else {
                return Err(self.wrong_count(slots, function));
            };
            entry.map_or(Ok(()), |term| self.check(term, parameter))?;
            parameters.push(parameter);
            rest = result;
        }
        Ok((parameters, rest))
    }

    fn wrong_count(&mut self, slots: &Slots, function: Ty) -> Diagnostic {
        let (mut arity, mut rest) = (0, function);
        while let (_, Shape::Arrow(_, result)) = self.unifier().find(rest) {
            (arity, rest) = (arity + 1, result);
        }
        let ([ty], given) = (self.unifier().describe([function]), slots.entries.len());
        let error = slots.span.error("wrong number of arguments");
        error.label(format!("`{ty}` takes {arity}, and this gives {given}"))
    }

    /// Checks a cell of `ty`, and returns the types of its arguments.
    fn cell(&mut self, cell: &Slots, ty: Ty) -> Inferred<Vec<Ty>> {
        self.require_pointed(ty, cell.span, "what has a cell")?;
        let (parameters, rest) = self.slots(cell, ty)?;
        if self.unifier().unify(rest, Ty::ANSWER).is_err() {
            return Err(self.wrong_count(cell, ty));
        }
        for (_, &empty) in cell.entries.iter().zip(&parameters).filter(|it| it.0.is_none()) {
            self.require_pointed(empty, cell.span, "the empty state `_`")?;
        }
        Ok(parameters)
    }

    fn claim(&mut self, claim: &Claim) -> Inferred<()> {
        self.locals = claim.binders.iter().map(|it| self.binder(it)).collect();
        self.typing.binders.push(self.locals.clone());
        self.statement(&claim.statement)?;
        let quantifies_terms = match claim.statement {
            Statement::Compare(_, Relation::Below | Relation::Equivalent, _) => !claim.negated,
            _ => false,
        };
        for (binder, ty) in claim.binders.iter().zip(std::mem::take(&mut self.locals)) {
            if !quantifies_terms && self.unifier().find(ty).1 != Shape::Numeral {
                let error = binder.name.span.error("this binder must have type `N`");
                let rule =
                    "a binder of pointed type is allowed only on `<=` and `==`, without `not`";
                return Err(error.help(rule));
            }
        }
        let extent = match &claim.statement {
            Statement::Stable(table) => self.table_extent(table),
            _ => claim.extent.clone(),
        };
        self.respect_mode(claim.mode, &claim.name, extent)
    }

    fn statement(&mut self, statement: &Statement) -> Inferred<()> {
        match *statement {
            Statement::Converge(program) => self.check(program, Ty::ANSWER),
            Statement::Compare(left, _, right) => {
                let ty = self.infer(left)?;
                let is_numeral = self.unifier().find(ty).1 == Shape::Numeral;
                let ty = if is_numeral { self.infer(right)? } else { ty };
                self.require_pointed(ty, self.tree.span(left), "a term that is compared")?;
                if is_numeral { self.return_numeral(left, ty) } else { self.check(right, ty) }
            }
            Statement::Stable(_) | Statement::State(_) => Ok(()),
            Statement::Retract { source, target, power, ref by } => {
                self.retraction([source, target], power, by)
            }
            Statement::Event { term, ref cell, ref asks } => {
                let ty = self.infer(term)?;
                let parameters = self.cell(cell, ty)?;
                (asks.iter()).try_for_each(|question| self.question(question, &parameters))
            }
        }
    }

    fn question(&mut self, question: &Question, parameters: &[Ty]) -> Inferred<()> {
        let Some(&ty) = parameters.get(question.position as usize - 1) else {
            let error =
                (question.span).error(format!("there is no argument {}", question.position));
            return Err(error.label(format!("the term takes {}", parameters.len())));
        };
        self.require_pointed(ty, question.span, "an argument that is asked")?;
        self.cell(&question.cell, ty).map(drop)
    }

    fn retraction(&mut self, types: [TypeExprId; 2], power: Power, by: &[ExprId]) -> Inferred<()> {
        let [source, target] = types.map(|ty| self.written(ty));
        self.require_pointed(source, self.tree.types[types[0]].1, "a retract")?;
        self.require_pointed(target, self.tree.types[types[1]].1, "the host of a retract")?;
        let (Some((&last, injections)), Power::Exactly(count)) = (by.split_last(), power) else {
            return Ok(());
        };
        let injection = self.unifier().arrow(source, target);
        if injections.len() != count as usize {
            // The type is only described, and a description is cut long before this many arguments.
            let shown = vec![target; count.min(1_000) as usize];
            let projection = self.unifier().function(&shown, source);
            let [injection, projection] = self.unifier().describe([injection, projection]);
            let span = self.tree.span(by[0]).to(self.tree.span(last));
            let needed = u64::from(count) + 1;
            let error = span.error(format!("expected {needed} terms, found {}", by.len()));
            return Err(error.help(format!(
                "give {count} of type `{injection}`, and then a projection of type `{projection}`"
            )));
        }
        (injections.iter()).try_for_each(|&term| self.check(term, injection))?;
        let projection = (self.unifier()).function(&vec![target; injections.len()], source);
        self.check(last, projection)
    }

    fn show(&mut self, show: &Show) -> Inferred<()> {
        match show.query {
            Query::Domain(ty) => self.require_finite(ty, "`domain`"),
            Query::Denotation(mode, term)
            | Query::Algorithm(mode, term)
            | Query::Abstraction(mode, term) => {
                if let Some(table) = self.names.table(self.tree, term) {
                    let extent = self.tree.tables[table].extent.clone();
                    return self.respect_mode(mode, &show.name, extent);
                }
                let ty = self.infer(term)?;
                self.require_pointed(ty, self.tree.span(term), "a term that is shown")?;
                self.respect_mode(mode, &show.name, show.extent.clone())
            }
            Query::Term(mode, ref table) => {
                self.respect_mode(mode, &show.name, self.table_extent(table))
            }
        }
    }

    fn table_extent(&self, table: &Name) -> Range<ExprId> {
        (self.tree.tables[self.names.tables[&table.text]].extent).clone()
    }

    /// Refuses a `choose` that an item under `bounded must` leads to.
    fn respect_mode(&self, mode: Mode, item: &Name, extent: Range<ExprId>) -> Inferred<()> {
        if mode != Mode::BoundedMust {
            return Ok(());
        }
        let (mut pending, mut seen) = (vec![extent], FxHashSet::default());
        while let Some(extent) = pending.pop() {
            let mut expressions = self.tree.expressions[extent.clone()].iter();
            if let Some(choose) = expressions.find(|it| matches!(it.kind, ExprKind::Choose)) {
                let error = (choose.span).error("`bounded must` is for terms without `choose`");
                return Err(error.related(item.span, "this item uses it"));
            }
            let new = (self.names.mentioned(extent)).filter(|&used| seen.insert(used));
            pending.extend(new.map(|used| self.tree.definitions[used].extent.clone()));
        }
        Ok(())
    }
}
