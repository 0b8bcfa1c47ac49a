//! Whatever the kernel accepts after a valid certificate is damaged still states only what is true.

use certify::certificate::{Step, Verdict};
use certify::core::{Program, Testing};
use certify::kernel;
use fastrand::Rng;
use serde_json::Value;

use crate::command::Folder;
use crate::model::{self, Model};
use crate::random_claims;

/// Claims whose proofs are facts about recursive definitions.
const RECURSIVE: [&str; 4] = [
    "def retry : o := err + retry
     claim c : may converge retry  claim d : must converge retry",
    "def wait (x : bool) : o := if x then err else wait x
     claim c : both wait == fun x => x err div  claim d : may converge wait ff",
    "def even (x : bool) : bool := if x then odd ff else tt  def odd x := if x then ff else even x
     claim c : must even < odd  claim d : both converge even tt err div",
    "def twice (f : o -> o) x := f (f x)  def spin (x : o) := twice spin x + x
     claim c : may spin == fun x => x  claim d : must spin == fun x => x",
];

/// Words of the format that can take each other's place.
const FAMILIES: [&[&str]; 5] = [
    &["may", "must", "both", "bounded_must"],
    &["<=", "==", "<"],
    &["converges", "diverges"],
    &["err", "div"],
    &["constant", "choice", "stability"],
];

/// Small sources, each with its valid certificate and a generator for its mutations.
fn originals() -> impl Iterator<Item = (String, Value, Rng)> {
    let random = crate::seeds(120).map(|seed| random_claims::generate(seed, 6));
    let random = random.map(|claim| random_claims::file(&[claim]));
    let recursive = RECURSIVE.iter().cycle().take(24).map(|it| it.to_string());
    recursive.chain(random).zip(0..).map(|(source, seed)| {
        let certificate = Folder::with(&[("a.lnd", &source)]).run(&["a.lnd"]).json();
        (source, certificate, Rng::with_seed(seed))
    })
}

#[test]
fn accepted_mutants_state_only_true_claims() {
    let (mut rejected, mut restated) = (0, 0);
    for (source, original, mut rng) in originals() {
        for _ in 0..200 {
            let mut mutant = original.clone();
            // Damage to a proof can do harm only together with a change to what it proves.
            let stated = ["claims", "claims", "definitions", "terms", "types"];
            let proved = ["claims", "steps", "steps", "facts", "contracts"];
            for (tables, count) in [(stated, rng.usize(..3)), (proved, rng.usize(..3))] {
                (0..count).for_each(|_| mutate(&mut mutant[tables[rng.usize(..5)]], &mut rng));
            }
            let text = mutant.to_string();
            let Ok(checked) = kernel::read(&text).and_then(kernel::check) else {
                rejected += 1;
                continue;
            };
            for (claim, verdict) in &checked.certificate().claims {
                let stated = match verdict {
                    Verdict::Proved(_) => true,
                    Verdict::Refuted { .. } => false,
                    Verdict::Unknown(_) => continue,
                };
                let truth = model::holds(checked.program(), claim);
                assert_ne!(truth, Some(!stated), "{source}\n{text}");
                let differs = ["claims", "terms"].iter().any(|it| mutant[it] != original[it]);
                restated += usize::from(differs && truth.is_some());
            }
        }
    }
    assert!(rejected > 10_000 && restated > 100, "{rejected} rejected, {restated} restated");
}

/// A damaged step seldom leaves a whole proof standing, so this ends the certificate with it.
#[test]
fn accepted_mutants_have_only_true_steps() {
    let mut judged = 0;
    for (source, original, mut rng) in originals() {
        let mut original = kernel::read(&original.to_string()).unwrap();
        original.claims.clear();
        let steps = original.steps.clone();
        for _ in 0..300 {
            let last = rng.usize(..steps.len());
            let mut edited = serde_json::to_value(&steps[last]).unwrap();
            (0..rng.usize(..3)).for_each(|_| mutate(&mut edited, &mut rng));
            let Ok(mut step) = serde_json::from_value::<Step>(edited) else {
                continue;
            };
            if rng.usize(..3) == 0 {
                let donor = &steps[rng.usize(..steps.len())];
                let program =
                    rng.choice(donor.assumed.iter().chain(&donor.concluded).collect::<Vec<_>>());
                let place = rng
                    .choice(step.assumed.iter_mut().chain(&mut step.concluded).collect::<Vec<_>>());
                place.into_iter().zip(program).for_each(|(place, program)| *place = *program);
            }
            if step == steps[last] {
                continue;
            }
            let mut mutant = original.clone();
            mutant.steps.splice(last.., [step.clone()]);
            if let Ok(checked) = kernel::check(mutant) {
                let truth = is_valid(checked.program(), &step);
                assert_ne!(truth, Some(false), "{source}\n{last}: {step:?}");
                judged += usize::from(truth.is_some());
            }
        }
    }
    assert!(judged > 100, "{judged} judged");
}

fn is_valid(program: &Program, step: &Step) -> Option<bool> {
    let mut valid = true;
    for testing in step.testing.map_or(vec![Testing::May, Testing::Must], |it| vec![it]) {
        let programs = [&step.assumed[..], &step.concluded].concat();
        Model::new(program, testing)?.for_all(&programs, |model| {
            let converges = programs.iter().map(|&it| Some(model.denote(it)?[0] == model.err()));
            let converges: Vec<_> = converges.collect::<Option<_>>()?;
            let (assumed, concluded) = converges.split_at(step.assumed.len());
            valid &= assumed.contains(&false) || concluded.contains(&true);
            Some(())
        })?;
    }
    Some(valid)
}

/// Changes one place in `value`.
pub fn mutate(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            let old = number.as_u64().unwrap();
            let options =
                [old + 1, old.saturating_sub(1), rng.u64(..=old), rng.u64(..=2 * old + 4)];
            *value = options[rng.usize(..options.len())].into();
        }
        Value::String(word) => *word = relative(word, rng),
        Value::Array(items) if !items.is_empty() => {
            let (one, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.usize(..16) {
                0 => _ = items.remove(one),
                1 => items.swap(one, other),
                2 => items.insert(other, items[one].clone()),
                3 => items[other] = items[one].clone(),
                _ => mutate(&mut items[one], rng),
            }
        }
        Value::Object(fields) => {
            let keys = fields.keys().filter(|key| !key.starts_with("name"));
            let Some(key) = rng.choice(keys.cloned().collect::<Vec<_>>()) else {
                return;
            };
            let mut field = fields.remove(&key).unwrap();
            match rng.usize(..16) {
                0 => {}
                1 => _ = fields.insert(relative(&key, rng), field),
                _ => {
                    mutate(&mut field, rng);
                    fields.insert(key, field);
                }
            }
        }
        _ => *value = Value::Array(vec![rng.u64(..4).into()]),
    }
}

fn relative(word: &str, rng: &mut Rng) -> String {
    let family = FAMILIES.iter().find(|family| family.contains(&word));
    family.map_or(word, |it| it[rng.usize(..it.len())]).to_owned()
}
