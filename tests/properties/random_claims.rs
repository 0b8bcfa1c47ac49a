//! Random finite claims, each with its truth in the brute-force model.

use certify::core::{
    Binder, Claim, Mode, Program, Relation, Statement, Testing, Type, TypeId, Types,
};

use crate::model::{self, Model};
use crate::random_terms::{Expr, Generator, name};

/// The longest text of one term.
const LONGEST: usize = 900;

pub struct RandomClaim {
    /// The binders, the colon and the statement.
    pub text: String,
    pub holds: bool,
}

/// A `.lnd` file of `claims`, where the name of a false one starts with `no_`.
pub fn file(claims: &[RandomClaim]) -> String {
    let lines = claims.iter().enumerate().map(|(index, claim)| {
        let prefix = if claim.holds { "" } else { "no_" };
        format!("claim {prefix}c{index} {}\n", claim.text)
    });
    lines.collect()
}

/// The claim for this `seed`, between terms with about `size` leaves at most.
pub fn generate(seed: u64, size: usize) -> RandomClaim {
    let mut generator = Generator::new(seed);
    let types = claim_types(&mut generator.terms.types);
    let mut ty = generator.pick(&types);
    let mode = generator.pick(&[Mode::May, Mode::Must, Mode::Both]);
    let (relation, symbol) = generator.pick(&[
        (Relation::Below, "<="),
        (Relation::Below, "<="),
        (Relation::Equivalent, "=="),
        (Relation::Equivalent, "=="),
        (Relation::StrictlyBelow, "<"),
    ]);
    let negated = generator.rng.usize(..6) == 0;
    let may_bind = !negated && relation != Relation::StrictlyBelow;
    if let Type::Arrow(from, to) = generator.terms.types.get(ty)
        && may_bind
        && generator.rng.usize(..5) == 0
    {
        let binder = generator.fresh(from);
        generator.scope.push(binder);
        ty = to;
    }
    let is_program = generator.rng.usize(..8) == 0 && generator.scope.is_empty();
    let pair = loop {
        let size = generator.rng.usize(size / 4..=size);
        let pair = related_pair(&mut generator, ty, size, mode.testings()[0]);
        if pair.iter().all(|term| term.text().len() <= LONGEST) {
            break pair;
        }
    };

    let free = generator.scope.clone();
    let written = type_text(&generator.terms.types, ty);
    let (statement, text) = if is_program {
        let parameters = generator.terms.types.parameters(ty).into_iter();
        let arguments: Vec<_> = parameters.map(|ty| generator.term(ty, 4)).collect();
        let parts = [&pair[..1], &arguments].concat();
        let texts: Vec<_> = parts.iter().map(|it| format!("({})", it.text())).collect();
        let lower = |part: &Expr| part.lower(&mut generator.terms, &[], &mut Vec::new());
        let parts: Vec<_> = parts.iter().map(lower).collect();
        let program = generator.terms.apply(parts[0], &parts[1..]);
        (Statement::Converge(program), format!("converge {}", texts.join(" ")))
    } else {
        let text = format!("({} : {written}) {symbol} {}", pair[0].text(), pair[1].text());
        let [left, right] = pair.map(|it| it.lower(&mut generator.terms, &free, &mut Vec::new()));
        (Statement::Compare(left, relation, right), text)
    };
    let binders = free.iter().map(|&(number, ty)| Binder { name: name(number), ty });
    let claim = Claim {
        name: String::new(),
        binders: binders.collect(),
        negated,
        mode,
        statement,
        names: Vec::new(),
    };
    let program = Program { terms: generator.terms, ..Program::default() };
    RandomClaim {
        text: format!("{} {text}", heading(&claim, &program.terms.types)),
        holds: model::holds(&program, &claim).expect("the types are small"),
    }
}

fn heading(claim: &Claim, types: &Types) -> String {
    let binders = claim.binders.iter();
    let binders = binders.map(|it| format!("({} : {}) ", it.name, type_text(types, it.ty)));
    let negation = if claim.negated { "not " } else { "" };
    let mode = format!("{:?}", claim.mode).to_lowercase();
    format!("{}: {negation}{mode}", binders.collect::<String>())
}

fn claim_types(types: &mut Types) -> Vec<TypeId> {
    let (o, unary, bool) = (TypeId::ANSWER, TypeId::UNARY, TypeId::BOOL);
    let (second, test) = (types.arrow(unary, o), types.arrow(bool, o));
    let (third, operator) = (types.arrow(second, o), types.arrow(bool, bool));
    let (quantifier, iterator) = (types.arrow(test, bool), types.arrow(unary, unary));
    let signatures = [
        (bool, bool),
        (bool, operator),
        (test, o),
        (test, bool),
        (unary, iterator),
        (second, unary),
        (iterator, unary),
        (operator, bool),
        (third, unary),
        (third, unary),
        (quantifier, bool),
        (quantifier, bool),
    ];
    signatures.map(|(from, to)| types.arrow(from, to)).into()
}

fn type_text(types: &Types, ty: TypeId) -> String {
    match types.get(ty) {
        _ if ty == TypeId::BOOL => "bool".to_owned(),
        Type::Arrow(from, to) => match (type_text(types, from), type_text(types, to)) {
            (from, to) if from.contains(' ') => format!("({from}) -> {to}"),
            (from, to) => format!("{from} -> {to}"),
        },
        _ => "o".to_owned(),
    }
}

/// Two unrelated terms seldom refine each other, so most pairs are made or found to be close.
fn related_pair(generator: &mut Generator, ty: TypeId, size: usize, testing: Testing) -> [Expr; 2] {
    let left = generator.term(ty, size);
    let mut right = left.clone();
    match generator.rng.usize(..8) {
        0 => right = generator.term(ty, size),
        1 | 2 => generator.mutate(&mut right, Generator::replace),
        3 => generator.mutate(&mut right, Generator::widen),
        4 | 5 => (0..5).for_each(|_| generator.mutate(&mut right, Generator::rewrite)),
        _ => return comparable_pair(generator, ty, size, testing).unwrap_or([left, right]),
    }
    if generator.rng.bool() { [left, right] } else { [right, left] }
}

/// Two independent terms that are not constant, where the first happens to refine the second.
fn comparable_pair(
    generator: &mut Generator,
    ty: TypeId,
    size: usize,
    testing: Testing,
) -> Option<[Expr; 2]> {
    let pool: Vec<_> = (0..10).map(|_| generator.term(ty, size)).collect();
    let (numbers, types): (Vec<_>, Vec<_>) = generator.scope.iter().copied().unzip();
    let mut program = Program { terms: generator.terms.clone(), ..Program::default() };
    let closed = pool.iter().map(|term| {
        let body = term.lower(&mut program.terms, &[], &mut numbers.clone());
        program.terms.lambdas(&types, body)
    });
    let closed: Vec<_> = closed.collect();
    let mut model = Model::new(&program, testing)?;
    let graphs: Vec<_> = (closed.iter().map(|&it| model.denote(it))).collect::<Option<_>>()?;
    let varied = || (0..pool.len()).filter(|&it| graphs[it].contains(&!graphs[it][0]));
    let pairs = varied().flat_map(|lower| varied().map(move |upper| (lower, upper)));
    let related = pairs.filter(|&(a, b)| a != b && model.refines(&graphs[a], &graphs[b]));
    let (lower, upper) = related.max_by_key(|&(a, b)| graphs[a] == graphs[b])?;
    Some([pool[lower].clone(), pool[upper].clone()])
}
