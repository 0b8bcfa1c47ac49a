//! The runs of a program as text and as JSON.

use serde_json::{Value, json};

use super::{Choice, End, Listing, Run};

/// A longer list of choices is cut in the text.
const MOST_CHOICES: usize = 24;

impl Choice {
    fn to_json(self) -> Value {
        match self {
            Choice::Left => json!("left"),
            Choice::Right => json!("right"),
            Choice::Numeral(value) => json!(value),
        }
    }

    fn to_text(self) -> String {
        self.to_json().to_string().replace('"', "")
    }
}

/// Such as `left ×3, 7, right`.
fn choices_text(choices: &[Choice]) -> String {
    let groups = choices.chunk_by(|a, b| a == b).map(|group| match group.len() {
        count @ 3.. => format!("{} ×{count}", group[0].to_text()),
        count => vec![group[0].to_text(); count].join(", "),
    });
    let mut groups: Vec<_> = groups.take(MOST_CHOICES + 1).collect();
    if let Some(last) = groups.get_mut(MOST_CHOICES) {
        *last = format!("… ({} choices in all)", choices.len());
    }
    groups.join(", ")
}

impl Run {
    fn outcome(&self) -> &'static str {
        match self.end {
            End::Truth(_) | End::Number(_) => "value",
            End::Converges => "converges",
            End::Diverges | End::Repeats => "diverges",
            End::Overflows | End::Unfinished => "unfinished",
        }
    }

    fn heading(&self, ty: &str) -> String {
        match self.end {
            End::Truth(true) => "tt".to_owned(),
            End::Truth(false) => "ff".to_owned(),
            End::Number(value) => value.to_string(),
            End::Converges if ty != "o" => "err".to_owned(),
            _ => self.outcome().to_owned(),
        }
    }

    fn story(&self) -> String {
        let ending = match self.end {
            End::Repeats if self.cycle.is_empty() => "a loop with no choice".to_owned(),
            End::Repeats => format!("({}) for ever", choices_text(&self.cycle)),
            End::Overflows => format!("a numeral past the limit of {}", u64::MAX),
            _ => String::new(),
        };
        match (choices_text(&self.choices), ending.is_empty()) {
            (choices, true) if choices.is_empty() => "with no choice".to_owned(),
            (choices, true) => choices,
            (choices, false) if choices.is_empty() => ending,
            (choices, false) => format!("{choices}, then {ending}"),
        }
    }

    fn to_json(&self) -> Value {
        let list = |choices: &[Choice]| choices.iter().map(|it| it.to_json()).collect::<Value>();
        let mut object = json!({"outcome": self.outcome(), "choices": list(&self.choices)});
        match self.end {
            End::Truth(value) => object["value"] = json!(value),
            End::Number(value) => object["value"] = json!(value),
            End::Repeats => object["cycle"] = list(&self.cycle),
            _ => {}
        }
        object
    }
}

impl Listing {
    pub fn to_text(&self) -> String {
        let headings: Vec<_> = self.runs.iter().map(|run| run.heading(self.ty)).collect();
        let width = headings.iter().map(String::len).max().unwrap_or(0);
        let line = |(heading, run): (&String, &Run)| format!("{heading:width$}   {}", run.story());
        let mut lines: Vec<_> = headings.iter().zip(&self.runs).map(line).collect();
        let what = if self.ty == "o" { "runs" } else { "outcomes" };
        if self.has_more {
            lines.push(format!("There are more {what}: `--list N` shows N of them."));
        }
        if self.ran_out_of_steps() {
            let steps = self.bounds.steps;
            lines
                .push(format!("Evaluation stopped within {steps} steps: `--steps N` allows more."));
        }
        if self.met_choose {
            let largest = self.bounds.up_to;
            lines.push(format!("`choose` took 0 to {largest}: `--up-to N` tries more."));
        }
        if self.is_complete() {
            lines.push(format!("There are no other {what}."));
        }
        lines.join("\n") + "\n"
    }

    pub fn to_json(&self) -> String {
        let runs: Value = self.runs.iter().map(Run::to_json).collect();
        format!("{}\n", json!({"type": self.ty, "runs": runs, "complete": self.is_complete()}))
    }

    fn ran_out_of_steps(&self) -> bool {
        self.runs.iter().any(|run| run.end == End::Unfinished)
    }

    fn is_complete(&self) -> bool {
        // A run may also go round a cycle a few times and then leave it, which gives no new value.
        let is_open =
            |run: &Run| run.outcome() == "unfinished" || (self.ty == "o" && !run.cycle.is_empty());
        !self.has_more && !self.met_choose && !self.runs.iter().any(is_open)
    }
}
