//! A damaged source is either refused with its place, or read as a program that the kernel finds well formed.

use std::path::Path;
use std::time::Duration;

use certify::input::Input;
use certify::{kernel, search};
use fastrand::Rng;

const SAMPLES: [(&str, &str); 5] = [
    ("a.lnd", include_str!("../../certificates/sequentiality.lnd")),
    (
        "a.lnd",
        "type T := N -> o  def two := suc 1  def id x := x  table t : bool -> o := | tt => err | _ => div
         claim a ( n : N ) f : must f ( suc n ) <= let g : T := fix id in choose g
         claim b : bounded must stable t  claim c : may retract o into bool ^ 1 by λx ↦ err , id div
         claim d : not may event leq two at 0 , _ , err asks 2  show e : both denotation if tt then id else id",
    ),
    ("a.lnd", "/- é /- 名 -/ -/ import \"x\" def λόγος := λx ↦ ℧ -- Ω"),
    ("a.hrs", include_str!("../../certificates/session-leak.hrs")),
    (
        "a.hrs",
        "%BEGING S = F ( _fun x y -> b y x ) c . F f x -> f x ( F f x ) . %ENDG %BEGINR b -> 2 . c -> 0 . %ENDR
         %BEGINATA q b -> ( 1 , q ) /\\ ( ( 2 , top ) ) . q c -> false . é c -> true . %ENDATA",
    ),
];

fn damage(text: &str, rng: &mut Rng) -> String {
    let mut words: Vec<String> = text.split(' ').map(String::from).collect();
    for _ in 0..rng.usize(1..4) {
        let (one, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
        let copy = words[other].clone();
        match rng.usize(..6) {
            0 => words[one].clear(),
            1 => words.insert(one, copy),
            2 => words[one] += &copy,
            3 => words[one] = copy.chars().skip(1).collect(),
            _ => words[one] = copy,
        }
    }
    words.join(" ")
}

#[test]
fn damaged_sources_never_panic() {
    let mut options = search::Options::default();
    options.timeout = Duration::ZERO;
    let (mut read, mut refused) = (0, 0);
    for seed in crate::seeds(20_000) {
        let mut rng = Rng::with_seed(seed);
        let (name, sample) = SAMPLES[rng.usize(..SAMPLES.len())];
        let text = damage(sample, &mut rng);
        match Input::from_text(Path::new(name), &text) {
            Ok(input) => {
                let checked = kernel::check(search::decide(input.program(), &options));
                assert_eq!(checked.err(), None, "{text}");
                read += 1;
            }
            Err(error) => {
                assert!(error.to_string().contains(&format!("--> {name}:")), "{error}");
                refused += 1;
            }
        }
    }
    assert!(read > 500 && refused > 500, "{read} read, {refused} refused");
}
