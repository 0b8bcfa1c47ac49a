//! The finite term that erasing `N` gives, and the inequations between it and the query's term.

use serde::Serialize;

use crate::certificate::Shown;
use crate::core::{Program, Query, Term, TermId, Terms, Testing, Type, TypeId};
use crate::syntax::{Printer, Vocabulary};

/// A type may be exponential as a tree, and so may its concretisation.
const MOST_PARAMETERS: usize = 10_000;

#[derive(Serialize)]
pub struct Abstraction {
    term: String,
    #[serde(rename = "type")]
    ty: String,
    /// The erased definitions, as items.
    definitions: Vec<String>,
    /// For each testing, as the statement of a claim.
    inequations: Vec<String>,
}

impl Abstraction {
    pub fn new(
        program: &Program,
        vocabulary: Vocabulary,
        query: Query,
        shown: &Shown,
    ) -> Option<Self> {
        let (Query::Abstraction(mode, own), Shown::Abstraction { term, definitions }) =
            (query, shown)
        else {
            return None;
        };
        let mut program = program.clone();
        let (ty, finite) = (program.terms.type_of(own), program.terms.type_of(*term));
        let mut connection = Connection { terms: &mut program.terms, room: MOST_PARAMETERS };
        let concrete = connection.concretised([ty, finite], *term);
        let mut printer = Printer::new(&program, vocabulary);
        let concrete =
            concrete.map_or("… (too long to print)".to_owned(), |it| printer.argument(it));
        let own = printer.argument(own);
        let inequations = mode.testings().iter().map(|testing| match testing {
            Testing::May => format!("may {own} <= {concrete}"),
            Testing::Must => format!("must {concrete} <= {own}"),
        });
        let erased = definitions.iter().filter(|it| it.0 != it.1);
        Some(Abstraction {
            inequations: inequations.collect(),
            definitions: erased
                .map(|it| printer.definition(&program.definitions[it.1 as usize]))
                .collect(),
            term: printer.term(*term),
            ty: printer.ty(finite),
        })
    }

    pub fn lines(&self) -> Vec<String> {
        let with = if self.definitions.is_empty() { "" } else { ", with" };
        let mut lines =
            vec![format!("Without numerals it is  ({} : {}){with}", self.term, self.ty)];
        lines.extend(self.definitions.iter().map(|it| format!("  {it}")));
        lines.extend(self.inequations.iter().map(|it| format!("So  {it}")));
        lines
    }
}

/// Forms the normal forms of what `Certify/Concretisation.lean` defines.
///
/// Each method takes a type with its erasure, and a head that is closed or a variable.
struct Connection<'a> {
    terms: &'a mut Terms,
    room: usize,
}

impl Connection<'_> {
    /// Each parameter of a type, with its erasure unless it is `N`.
    fn parameters(
        &mut self,
        [ty, mut finite]: [TypeId; 2],
    ) -> Option<Vec<(TypeId, Option<TypeId>)>> {
        let parameters = self.terms.types.parameters(ty);
        self.room = self.room.checked_sub(parameters.len())?;
        let each = parameters.into_iter().map(|own| match self.terms.types.get(finite) {
            Type::Arrow(from, to) if own.is_pointed() => {
                finite = to;
                (own, Some(from))
            }
            _ => (own, None),
        });
        Some(each.collect())
    }

    fn shifted(&mut self, head: TermId, by: usize) -> TermId {
        match self.terms.get(head) {
            Term::Var(index, ty) => self.terms.make(Term::Var(index + by as u32, ty)),
            _ => head,
        }
    }

    /// `fun x̄ => head (α xᵢ) …`, for the `xᵢ` that are not numerals.
    fn concretised(&mut self, types: [TypeId; 2], head: TermId) -> Option<TermId> {
        if types[0] == types[1] {
            return Some(head);
        }
        let parameters = self.parameters(types)?;
        let mut body = self.shifted(head, parameters.len());
        for (&(own, finite), index) in parameters.iter().zip((0..parameters.len() as u32).rev()) {
            if let Some(finite) = finite {
                let variable = self.terms.make(Term::Var(index, own));
                let argument = self.abstracted([own, finite], variable)?;
                body = self.terms.apply(body, &[argument]);
            }
        }
        let own: Vec<_> = parameters.iter().map(|it| it.0).collect();
        Some(self.terms.lambdas(&own, body))
    }

    /// `fun ȳ => choose n̄. head (n̄ and γ yᵢ)`.
    fn abstracted(&mut self, types: [TypeId; 2], head: TermId) -> Option<TermId> {
        if types[0] == types[1] {
            return Some(head);
        }
        let parameters = self.parameters(types)?;
        let finite: Vec<_> = parameters.iter().filter_map(|it| it.1).collect();
        let numerals = parameters.len() - finite.len();
        let mut body = self.shifted(head, parameters.len());
        let (mut chosen, mut given) =
            ((0..numerals as u32).rev(), (0..parameters.len() as u32).rev());
        for (own, finite) in parameters {
            let argument = match finite {
                None => self.terms.make(Term::Var(chosen.next()?, own)),
                Some(finite) => {
                    let variable = self.terms.make(Term::Var(given.next()?, finite));
                    self.concretised([own, finite], variable)?
                }
            };
            body = self.terms.apply(body, &[argument]);
        }
        let choose = self.terms.make(Term::Choose);
        for _ in 0..numerals {
            let branches = self.terms.lambdas(&[TypeId::NUMERAL], body);
            body = self.terms.apply(choose, &[branches]);
        }
        Some(self.terms.lambdas(&finite, body))
    }
}
