//! A brute-force denotational model of the finite language. It shares only the term tables with `certify`.
//!
//! `None` always means that a type is infinite, or too large to enumerate.

pub mod biorder;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use biorder::{Biorder, Graph};
use certify::core::{Claim, Constant, Program, Relation, Statement, Term, TermId, Testing, TypeId};

pub struct Model<'a> {
    program: &'a Program,
    testing: Testing,
    biorders: HashMap<TypeId, Option<Arc<Biorder>>>,
    definitions: Vec<Graph>,
    free: HashMap<TermId, Graph>,
    /// The graph of each `λ`, by the values of the variables that it uses.
    functions: HashMap<(TermId, Vec<Graph>), Graph>,
}

/// Whether `claim` is true.
pub fn holds(program: &Program, claim: &Claim) -> Option<bool> {
    let (mut below, mut above) = (true, true);
    for &testing in claim.mode.testings() {
        let mut model = Model::new(program, testing)?;
        model.for_all(&claim.statement.terms(), |model| {
            let (left, right) = match claim.statement {
                Statement::Converge(term) => (Graph::from([model.err()]), model.denote(term)?),
                Statement::Compare(left, _, right) => (model.denote(left)?, model.denote(right)?),
                _ => return None,
            };
            below &= model.refines(&left, &right);
            above &= model.refines(&right, &left);
            Some(())
        })?;
    }
    let stated = match claim.statement {
        Statement::Compare(_, Relation::Equivalent, _) => below && above,
        Statement::Compare(_, Relation::StrictlyBelow, _) => below && !above,
        _ => below,
    };
    Some(stated != claim.negated)
}

impl<'a> Model<'a> {
    /// Solves the definitions by iteration from `div`.
    pub fn new(program: &'a Program, testing: Testing) -> Option<Self> {
        let mut model = Model {
            program,
            testing,
            biorders: HashMap::new(),
            definitions: Vec::new(),
            free: HashMap::new(),
            functions: HashMap::new(),
        };
        let bodies = || program.definitions.iter().map(|it| it.body);
        let bottom = |body| model.constant(program.terms.type_of(body), !model.err());
        let mut next: Vec<_> = bodies().map(bottom).collect::<Option<_>>()?;
        while next != model.definitions {
            model.definitions = next;
            model.functions.clear();
            next = (bodies().map(|body| model.denote(body))).collect::<Option<_>>()?;
        }
        Some(model)
    }

    /// The point of Σ that `err` denotes. The must model is upside down.
    pub fn err(&self) -> bool {
        self.testing == Testing::May
    }

    pub fn refines(&self, lower: &Graph, upper: &Graph) -> bool {
        let mut results = lower.iter().zip(upper.iter());
        results.all(|(&lower, &upper)| lower != self.err() || upper == self.err())
    }

    pub fn denote(&mut self, term: TermId) -> Option<Graph> {
        self.evaluate(term, &mut Vec::new())
    }

    /// Runs `visit` under each assignment to the free variables of `roots`.
    pub fn for_all(
        &mut self,
        roots: &[TermId],
        mut visit: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let terms = &self.program.terms;
        let (mut pending, mut seen, mut variables) = (roots.to_vec(), HashSet::new(), Vec::new());
        while let Some(term) = pending.pop() {
            match terms.get(term) {
                _ if !seen.insert(term) => {}
                Term::Free(..) => variables.push(term),
                Term::App(function, argument) => pending.extend([function, argument]),
                Term::Lam(_, body) => pending.push(body),
                _ => {}
            }
        }
        for values in self.tuples(variables.iter().map(|&it| terms.type_of(it)))? {
            self.free = variables.iter().copied().zip(values).collect();
            self.functions.clear();
            visit(self)?;
        }
        Some(())
    }

    fn biorder(&mut self, ty: TypeId) -> Option<Arc<Biorder>> {
        let entry = self.biorders.entry(ty);
        (entry.or_insert_with(|| Biorder::of(&self.program.terms.types, ty))).clone()
    }

    fn tuples(&mut self, mut types: impl Iterator<Item = TypeId>) -> Option<Vec<Vec<Graph>>> {
        types.try_fold(vec![Vec::new()], |tuples, ty| {
            let biorder = self.biorder(ty)?;
            (tuples.len() * biorder.elements.len() <= 100_000).then_some(())?;
            let longer = tuples.iter().flat_map(|tuple: &Vec<Graph>| {
                let elements = biorder.elements.iter();
                elements.map(|last| tuple.iter().chain([last]).cloned().collect())
            });
            Some(longer.collect())
        })
    }

    fn constant(&mut self, ty: TypeId, value: bool) -> Option<Graph> {
        let parameters = self.program.terms.types.parameters(ty).into_iter();
        let sizes = parameters.map(|ty| Some(self.biorder(ty)?.elements.len()));
        Some(vec![value; sizes.product::<Option<usize>>()?].into())
    }

    /// The graph of a function from `parameter`, given its value at each element.
    fn tabulate(
        &mut self,
        parameter: TypeId,
        mut at: impl FnMut(&mut Self, Graph) -> Option<Graph>,
    ) -> Option<Graph> {
        let mut graph = Vec::new();
        for element in &self.biorder(parameter)?.elements {
            graph.extend_from_slice(&at(self, element.clone())?);
        }
        Some(graph.into())
    }

    fn apply(&mut self, function: &Graph, parameter: TypeId, argument: &[bool]) -> Option<Graph> {
        let biorder = self.biorder(parameter)?;
        let width = function.len() / biorder.elements.len();
        Some(function[biorder.place(argument) * width..][..width].into())
    }

    fn evaluate(&mut self, term: TermId, bound: &mut Vec<Graph>) -> Option<Graph> {
        let terms = &self.program.terms;
        let (head, arguments) = terms.spine(term);
        let values = arguments.iter().map(|&it| self.evaluate(it, bound));
        let values: Vec<_> = values.collect::<Option<_>>()?;
        let (function, taken) = match terms.get(head) {
            Term::Var(index, _) => (bound[bound.len() - 1 - index as usize].clone(), 0),
            Term::Free(..) => (self.free[&head].clone(), 0),
            Term::Def(index, _) => (self.definitions[index as usize].clone(), 0),
            Term::Lam(_, body) if !values.is_empty() => {
                (self.under(values[0].clone(), body, bound)?, 1)
            }
            Term::Lam(parameter, body) => (self.function(head, parameter, body, bound)?, 0),
            Term::Const(constant, at) => {
                let operands = &values[..values.len().min(operand_count(constant))];
                let parameters = terms.types.parameters(terms.type_of(head));
                (self.operate(constant, at, &parameters, operands)?, operands.len())
            }
            _ => return None,
        };
        let mut rest = arguments.iter().zip(&values).skip(taken);
        rest.try_fold(function, |function, (&argument, value)| {
            self.apply(&function, terms.type_of(argument), value)
        })
    }

    fn under(&mut self, value: Graph, body: TermId, bound: &mut Vec<Graph>) -> Option<Graph> {
        bound.push(value);
        let result = self.evaluate(body, bound);
        bound.pop();
        result
    }

    fn function(
        &mut self,
        lambda: TermId,
        parameter: TypeId,
        body: TermId,
        bound: &mut Vec<Graph>,
    ) -> Option<Graph> {
        let used = self.program.terms.loose_variables(lambda).iter();
        let used = used.map(|&(index, _)| bound[bound.len() - 1 - index as usize].clone());
        let key = (lambda, used.collect());
        if let Some(known) = self.functions.get(&key) {
            return Some(known.clone());
        }
        let graph = self.tabulate(parameter, |model, value| model.under(value, body, bound))?;
        self.functions.insert(key, graph.clone());
        Some(graph)
    }

    fn operate(
        &mut self,
        constant: Constant,
        at: TypeId,
        parameters: &[TypeId],
        operands: &[Graph],
    ) -> Option<Graph> {
        let pointwise = |left: &Graph, right: &Graph, join: &dyn Fn(bool, bool) -> bool| {
            Some((left.iter().zip(right.iter()).map(|(&a, &b)| join(a, b))).collect())
        };
        match (constant, operands) {
            (Constant::Err, _) => self.constant(at, self.err()),
            (Constant::Div, _) => self.constant(at, !self.err()),
            (Constant::Plus, [left, right]) => pointwise(left, right, &|a, b| a || b),
            (Constant::If, [test, yes, no]) => {
                pointwise(yes, no, &|a, b| test[2 * usize::from(a) + usize::from(b)])
            }
            (Constant::Fix, [step]) => {
                let mut current = self.constant(at, !self.err())?;
                loop {
                    let next = self.apply(step, at, &current)?;
                    if next == std::mem::replace(&mut current, next.clone()) {
                        return Some(next);
                    }
                }
            }
            _ => self.tabulate(parameters[operands.len()], |model, next| {
                model.operate(constant, at, parameters, &[operands, &[next]].concat())
            }),
        }
    }
}

fn operand_count(constant: Constant) -> usize {
    match constant {
        Constant::Err | Constant::Div => 0,
        Constant::Fix => 1,
        Constant::Plus => 2,
        Constant::If => 3,
    }
}
