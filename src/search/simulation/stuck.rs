//! Says where the search was stuck: which hint fails and at what values, or which hint would help.

use std::sync::Arc;

use super::advice::Guidance;
use super::attempt::Failure;
use super::execute::Node;
use super::frames::Frame;
use crate::certificate::Form;
use crate::core::{Program, Term, TermId, Terms, TypeId};
use crate::forms::{constant, substituted, value};
use crate::hints::Origin;
use crate::search::limits::Stop;
use crate::search::prover::Prover;
use crate::syntax::{Printer, Vocabulary};

const LONGEST_GOAL: usize = 160;

/// A failure, with the node that shows it.
pub struct Scene {
    pub failure: Failure,
    pub node: Node,
    /// The frame of the goal that the node is in.
    pub from: Option<Frame>,
    pub guidance: Option<Arc<Guidance>>,
}

/// Values for the numerals of a scene, at which its guard holds.
struct Sample<'a> {
    terms: &'a Terms,
    point: Vec<Form>,
}

impl Sample<'_> {
    fn of(&self, numeral: TermId) -> Form {
        value(self.terms, numeral).map_or(constant(0), |it| substituted(&it, &self.point))
    }

    fn rank(&self, frame: &Frame) -> String {
        let values: Vec<Form> = frame.numerals.iter().map(|it| self.of(it.term)).collect();
        let places = frame.rank.iter().map(|it| substituted(it, &values).0.to_string());
        let text = places.collect::<Vec<_>>().join(", ");
        if frame.rank.len() == 1 { text } else { format!("({text})") }
    }

    /// The call at which `frame` was entered, by the names in the hints.
    fn call(&self, frame: &Frame, guidance: &Guidance) -> String {
        let (mut is_call, mut values) = (false, Vec::new());
        for slot in frame.numerals.iter().skip(guidance.binders.len()).chain(&frame.numerals) {
            let Some((hint, name)) = slot.name else { continue };
            let (name, origin) = &guidance.hints[hint].numerals[name];
            is_call |= matches!(origin, Origin::Argument { .. });
            let text = format!("{name} = {}", self.of(slot.term).0);
            values.extend((!values.contains(&text)).then_some(text));
        }
        let place = if is_call { "the call" } else { "the start" };
        match values.is_empty() {
            true => place.to_owned(),
            false => format!("{place} with {}", values.join(", ")),
        }
    }
}

impl Prover<'_> {
    /// Says at which goal the search for this claim was first stuck.
    pub fn stuck_reason(&mut self) -> String {
        self.reason_for(Stop::Stuck)
    }

    /// Says what stopped the search, and where it was stuck before that.
    pub fn reason_for(&mut self, stop: Stop) -> String {
        let scene = self.simulation.stuck.take();
        let Some(scene) = scene.filter(|_| matches!(stop, Stop::Stuck | Stop::Timeout)) else {
            return stop.to_string();
        };
        let is_final = stop == Stop::Stuck;
        let stop = if is_final { stop.to_string() } else { format!("{stop}. Until then") };
        if let Some(reason) = self.faulty_hint(&scene) {
            return if is_final { reason } else { format!("{stop}: {reason}") };
        }
        let [lower, upper] = self.printed(scene.node.programs);
        let goal = format!("the goal `{lower} <= {upper}`");
        let call = scene.node.caller.map(|it| self.call_pattern(it)).filter(|it| it.contains(' '));
        let cite = "an earlier claim about it, cited as `by lemma NAME`, would help";
        match (scene.failure, call) {
            (Failure::Exhausted, _) => {
                format!("{stop}: the goals keep growing, as far as {goal}. If that holds, {cite}")
            }
            (Failure::Unranked, Some(call)) => format!(
                "{stop}: no rank falls around {goal}. If that loop ends, `by rank {call} : …` would help, \
                 with `by invariant {call} : …` if it ends only from some values"
            ),
            (Failure::Unranked, None) => format!(
                "{stop}: no rank falls around {goal}. As a recursive `def` with a numeral parameter, that loop could take `by rank`"
            ),
            (_, Some(call)) => format!(
                "{stop}: no move applies to {goal}. If no run gets there, `by invariant {call} : …` would help"
            ),
            (_, None) => format!("{stop}: no move applies to {goal}. If it holds, {cite}"),
        }
    }

    fn faulty_hint(&mut self, scene: &Scene) -> Option<String> {
        let (guidance, node) = (scene.guidance.as_ref()?, &scene.node);
        let point = node.guard.sample()?;
        let mut pairs = Vec::new();
        for (index, &value) in (0..).zip(&point) {
            let pair = [Term::Free(index, TypeId::NUMERAL), Term::Num(value as u64)];
            pairs.push((self.terms.make(pair[0]), self.terms.make(pair[1])));
        }
        let programs = node.programs.map(|it| {
            let closed = self.terms.substitute(it, &pairs);
            self.terms.rewrite(closed, |terms, part, _| {
                terms.numeral_value(part).map(|it| terms.make(Term::Num(it)))
            })
        });
        let [lower, upper] = self.printed(programs);
        let sample =
            Sample { terms: &self.terms, point: point.into_iter().map(constant).collect() };
        let from = scene.from.as_ref().unwrap_or(&node.frame);
        let source = sample.call(from, guidance);
        let place = match (&*lower, &*upper) {
            ("err", "div") => "the goal `err <= div`".to_owned(),
            ("err", call) | (call, "div") => format!("`{call}`"),
            _ => format!("the goal `{lower} <= {upper}`"),
        };
        Some(match scene.failure {
            Failure::Unmet(hint, unmet) => {
                let hint = &guidance.hints[hint];
                let fault = match &hint.cases[..] {
                    [case] => {
                        let all = case.quotients.iter().map(|it| &it.0).chain(&case.conditions);
                        format!("`{}` does not hold", all.clone().nth(unmet)?.text)
                    }
                    _ => "none of its cases holds".to_owned(),
                };
                format!("the hint `{}` fails: {source} leads to {place}, where {fault}", hint.text)
            }
            Failure::Misranked { is_negative } => {
                let named = node.frame.numerals.iter().filter_map(|it| it.name);
                let mut hints = named.map(|it| &guidance.hints[it.0]);
                let hint = hints.find(|it| it.cases.iter().any(|it| !it.rank.is_empty()))?;
                let (before, after) = (sample.rank(from), sample.rank(&node.frame));
                let fault = if is_negative { "falls from below 0" } else { "does not fall" };
                format!(
                    "the hint `{}` fails: {source} leads to {place}, and the rank {fault}: it goes from {before} to {after}",
                    hint.text
                )
            }
            Failure::Mismatch if from.numerals.len() > guidance.binders.len() => format!(
                "the hints are too weak: they allow {source}, which leads to {place}, where no move applies"
            ),
            _ => return None,
        })
    }

    /// A definition and the names of its parameters, as far as its last numeral.
    fn call_pattern(&self, index: u32) -> String {
        let definition = &self.definitions[index as usize];
        let mut parameters = self.terms.types.parameters(self.terms.type_of(definition.body));
        parameters
            .truncate(parameters.iter().rposition(|it| !it.is_pointed()).map_or(0, |it| it + 1));
        let mut words = vec![definition.name.clone()];
        for (at, ty) in parameters.into_iter().enumerate() {
            let name = definition.names.get(at).cloned().unwrap_or_else(|| format!("x{at}"));
            words.push(if ty.is_pointed() { "_".to_owned() } else { name });
        }
        words.join(" ")
    }

    fn printed(&self, programs: [TermId; 2]) -> [String; 2] {
        let program = Program {
            terms: self.terms.clone(),
            definitions: self.definitions.to_vec(),
            ..Program::default()
        };
        let mut printer = Printer::new(&program, Vocabulary::OF_CERTIFICATES);
        programs.map(|it| {
            let text = printer.term(it);
            match text.char_indices().nth(LONGEST_GOAL) {
                Some((end, _)) => format!("{}…", &text[..end]),
                None => text,
            }
        })
    }
}
