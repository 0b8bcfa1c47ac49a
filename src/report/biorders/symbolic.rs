//! Events at types with `N`: their proofs, round by round, and why an algorithm lacks one.

use super::events::{Absence, Proof, cell_text, joined};
use super::lengths::Length;
use super::{Findings, Reader};
use crate::certificate::{Call, Grounds, Question, Round, SymbolicEvent};
use crate::core::{Answer, Cell, Claim, Statement, TypeId};

/// A longer term is called "the function", where it is the subject of a step.
const LONGEST_SUBJECT: usize = 40;

/// Writes a proof down as it is read.
struct Writer<'r, 'a> {
    reader: &'r mut Reader<'a>,
    proof: Proof,
    /// The name of the numeral that runs.
    index: String,
    /// The claim's term, and then each function that is called.
    functions: Vec<String>,
    /// The type of the last of them.
    ty: TypeId,
    /// The argument of the first call.
    callee: u32,
}

impl<'a> Reader<'a> {
    /// Adds what `evidence` shows about `claim` to `findings`.
    pub(super) fn symbolic(
        &mut self,
        claim: &'a Claim,
        evidence: &SymbolicEvent,
        findings: &mut Findings,
    ) {
        let &Statement::Event { term, ref cell, ref answer } = &claim.statement else {
            return;
        };
        let testing = evidence.testing;
        self.printer.name_leq();
        self.printer.enter(claim);
        let mut absent = |reason| {
            findings.absences.push(Absence { testing, reason, instead: Vec::new() });
        };
        match (&evidence.grounds, answer) {
            (Grounds::Point, _) => findings.proofs.push(Proof::unlisted(testing)),
            (Grounds::Proof { calls, chain, last }, _) => {
                let is_free = |name: &String| claim.binders.iter().all(|it| it.name != *name);
                let index = (0..).map(|primes| format!("i{}", "'".repeat(primes))).find(is_free);
                let mut writer = Writer {
                    functions: vec![self.printer.term(term)],
                    ty: self.program().terms.type_of(term),
                    reader: self,
                    proof: Proof::unlisted(testing),
                    index: index.unwrap_or_default(),
                    callee: calls.first().map_or(0, |it| it.argument),
                };
                let mut length = writer.chains(cell, calls, chain);
                writer.ending(&mut length, last.as_ref(), answer);
                let (length, rank) = (Some(length.to_string()), length.rank());
                findings.proofs.push(Proof { length, rank, ..writer.proof });
            }
            (&Grounds::Survival(Some(more)), Answer::Asks(position, asked)) => {
                let types = asked.iter().flatten().map(|&it| self.program().terms.type_of(it));
                absent(match types.into_iter().any(TypeId::is_pointed) {
                    false => "the term does not fail when the cell that is asked does".into(),
                    true => format!(
                        "the term does not fail when argument {position} also does  {}  \
                         which fails at the cell that is asked",
                        self.printer.term(more)
                    ),
                })
            }
            (Grounds::Unasked(question), Answer::Asks(position, _)) => {
                let types = &self.program().terms.types;
                let callee = types.parameters(self.program().terms.type_of(term));
                let asks = self.question(callee[*position as usize - 1], question, "");
                absent(format!(
                    "the state of argument {position} does not enable the cell that is asked: \
                     there it never {asks}"
                ))
            }
            _ => absent("the term does not fail at that cell".into()),
        }
        self.printer.leave();
    }

    /// `asks j CELL`, for a function of type `ty`.
    fn question(&mut self, ty: TypeId, question: &Question, index: &str) -> String {
        let types = &self.program().terms.types;
        let asked = types.parameters(types.parameters(ty)[question.argument as usize - 1]);
        let mut numerals = question.numerals.iter();
        let slots = asked.into_iter().map(|ty| match ty.is_pointed() {
            true => "_".to_owned(),
            false => match numerals.next() {
                Some(&Some(numeral)) => self.printer.term(numeral),
                _ => index.to_owned(),
            },
        });
        joined(&format!("asks {}", question.argument), &cell_text(&slots.collect::<Vec<_>>()))
    }

    pub(super) fn written_cell(&mut self, cell: &Cell) -> String {
        let slots = cell.iter().map(|it| it.map_or("_".to_owned(), |it| self.printer.term(it)));
        cell_text(&slots.collect::<Vec<_>>())
    }

    pub(super) fn written_answer(&mut self, answer: &Answer) -> String {
        match answer {
            Answer::Fails => "fails".to_owned(),
            Answer::Asks(at, cell) => joined(&format!("asks {at}"), &self.written_cell(cell)),
        }
    }
}

impl Writer<'_, '_> {
    /// Records the event of the claim's term that stands for what the function at `level` does.
    fn event(&mut self, position: String, level: usize, does: &str) {
        self.proof.positions.push(position);
        if level == 0 {
            return self.proof.events.push(does.to_owned());
        }
        let subject = match &self.functions[level] {
            text if text.len() <= LONGEST_SUBJECT => format!("`{text}`"),
            _ => format!("the function of call {level}"),
        };
        self.proof.events.push(format!("asks {} at the cell where {subject} {does}", self.callee));
    }

    fn question(&mut self, question: &Question) -> String {
        self.reader.question(self.ty, question, &self.index)
    }

    fn chain(&mut self, length: &mut Length, chain: &[Round]) {
        let level = self.functions.len() - 1;
        for round in chain {
            let asks: Vec<_> = round.questions.iter().map(|it| self.question(it)).collect();
            let Some(range) = round.range else {
                for does in asks {
                    self.event(length.to_string(), level, &does);
                    length.add(1);
                }
                continue;
            };
            let (index, printer) = (&self.index, &mut self.reader.printer);
            let end = range.to.map_or("on".into(), |it| format!("below {}", printer.argument(it)));
            let (asks, from) = (asks.join(", then "), printer.argument(range.from));
            let each = format!("for each {index} from {from} {end}:  ");
            self.event(format!("{length} …"), level, &asks);
            self.proof.events.last_mut().into_iter().for_each(|it| it.insert_str(0, &each));
            self.reader.pass(length, round);
        }
    }

    fn chains(&mut self, cell: &Cell, calls: &[Call], last: &[Round]) -> Length {
        let (mut length, mut target) = (Length::default(), cell.clone());
        for call in calls {
            self.chain(&mut length, &call.chain);
            let place = call.argument as usize - 1;
            self.ty = self.reader.program().terms.types.parameters(self.ty)[place];
            let printer = &mut self.reader.printer;
            let callee = target[place];
            let operands: Vec<_> = call.operands.iter().map(|&it| printer.argument(it)).collect();
            let name = callee.map_or("_".to_owned(), |it| printer.argument(it));
            self.proof.calls.push(format!("{name} {}", operands.join(" ")));
            self.functions.push(callee.map_or(name, |it| printer.term(it)));
            target = call.operands.iter().copied().map(Some).collect();
        }
        self.chain(&mut length, last);
        length
    }

    /// The last event, and those on the way to it at which a failure passes back through two calls.
    fn ending(&mut self, length: &mut Length, last: Option<&Question>, answer: &Answer) {
        let mut level = self.functions.len() - 1;
        if let Some(question) = last {
            let does = format!("{}, which fails", self.question(question));
            self.event(length.to_string(), level, &does);
            length.add(1);
            level -= 1;
        }
        while level > 0 && *answer == Answer::Fails {
            self.event(length.to_string(), level, "fails");
            length.add(1);
            level -= 2;
        }
        let does = self.reader.written_answer(answer);
        self.event(length.to_string(), 0, &does);
    }
}
