//! Verdicts on random refinements with an unknown `nat` and `U` agree with a search through all
//! functions that know three numerals.

use fastrand::Rng;

use crate::command::check;

const BINDERS: &str = "(f : nat) (g : U) (k : N -> o) (x : o) (v0 : N)";
const KNOWN: u32 = 3;
/// `choose` goes this far past the numerals in scope, which no term here can tell from going further.
const REACH: u32 = 5;

/// A variable, by how many are bound outside it, or else 0. And a number that is added to it.
#[derive(Clone, Copy)]
struct Numeral(Option<usize>, u32);

#[derive(Clone)]
enum Code {
    Constant(bool),
    X,
    K(Numeral),
    G(Numeral, Box<Code>),
    F(Box<Code>),
    Choose(Box<Code>),
    Either(Box<Code>, Box<Code>),
    Equal([Numeral; 2], Box<Code>, Box<Code>),
}

/// The unknowns, as terms of the language.
struct World {
    may: bool,
    /// `f` chooses among the numerals of these bits, and the constant that decides a choice if the next is set.
    f: u32,
    /// At each numeral, `g` is `div`, `err` or the identity: the digits in base 3. It is neutral in a choice at others.
    g: u32,
    /// Where `k` converges. The last bit speaks for all further numerals.
    k: u32,
    x: bool,
}

impl Numeral {
    fn random(rng: &mut Rng, scope: usize) -> Numeral {
        let variable = (rng.u32(..8) > 0).then(|| rng.usize(..scope).max(rng.usize(..scope)));
        Numeral(variable, u32::from(rng.u32(..6) == 0))
    }

    fn text(self) -> String {
        let base = self.0.map_or("0".to_owned(), |it| format!("v{it}"));
        (0..self.1).fold(base, |it, _| format!("(suc {it})"))
    }

    fn value(self, scope: &[u32]) -> u32 {
        self.0.map_or(0, |it| scope[it]) + self.1
    }
}

impl Code {
    fn random(rng: &mut Rng, depth: u32, scope: usize) -> Code {
        let numerals = [0; 2].map(|_| Numeral::random(rng, scope));
        let kind = if depth == 0 { rng.u32(..6) } else { rng.u32(4..20) };
        let mut part = |bound| Box::new(Code::random(rng, depth - 1, scope + bound));
        match kind {
            0 => Code::Constant(rng.bool()),
            1 => Code::X,
            2..=5 => Code::K(numerals[0]),
            6..=8 => Code::G(numerals[0], part(0)),
            9..=13 => Code::F(part(1)),
            14..=15 => Code::Choose(part(1)),
            16..=17 => Code::Either(part(0), part(0)),
            _ => Code::Equal(numerals, part(0), part(0)),
        }
    }

    /// The same under a further binder, which becomes variable `at`.
    fn shifted(&self, at: usize) -> Box<Code> {
        let numeral = |it: &Numeral| Numeral(it.0.map(|it| it + usize::from(it >= at)), it.1);
        Box::new(match self {
            Code::Constant(_) | Code::X => self.clone(),
            Code::K(point) => Code::K(numeral(point)),
            Code::G(point, rest) => Code::G(numeral(point), rest.shifted(at)),
            Code::F(body) => Code::F(body.shifted(at)),
            Code::Choose(body) => Code::Choose(body.shifted(at)),
            Code::Either(left, right) => Code::Either(left.shifted(at), right.shifted(at)),
            Code::Equal(sides, same, other) => {
                Code::Equal(sides.each_ref().map(numeral), same.shifted(at), other.shifted(at))
            }
        })
    }

    /// A program that differs in one place, often by a law of stability or by something close to one.
    fn variant(&self, rng: &mut Rng, scope: usize) -> Code {
        let (kind, boxed) = (rng.u32(..6), |code: &Code| Box::new(code.clone()));
        let mut part = |code: &Code, bound| Box::new(code.variant(rng, scope + bound));
        match (self, kind) {
            (Code::F(body), 0..=2) => Code::F(part(body, 1)),
            (Code::G(point, rest), 0..=2) => Code::G(*point, part(rest, 0)),
            (Code::Choose(body), 0..=3) => Code::Choose(part(body, 1)),
            (Code::Either(left, right), 0..=3) => Code::Either(boxed(right), part(left, 0)),
            (Code::Equal(sides, same, other), 0..=1) => {
                Code::Equal(*sides, part(same, 0), boxed(other))
            }
            (Code::Equal(sides, same, other), 2..=3) => {
                Code::Equal(*sides, boxed(same), part(other, 0))
            }
            (Code::F(body), 3) => Code::F(Box::new(Code::F(body.shifted(scope + rng.usize(..2))))),
            (Code::F(body), 4) => {
                let same = [scope, scope + 1].map(|it| Numeral(Some(it), 0));
                let test =
                    Code::Equal(same, body.shifted(scope), Box::new(Code::Constant(rng.bool())));
                Code::Choose(Box::new(Code::F(Box::new(test))))
            }
            (Code::G(point, _), 3..=4) => Code::G(*point, boxed(self)),
            _ => match rng.u32(..4) {
                0 => Code::F(self.shifted(scope)),
                1 => Code::G(Numeral::random(rng, scope), boxed(self)),
                2 => Code::Either(boxed(self), Box::new(Code::random(rng, 1, scope))),
                _ => Code::random(rng, 1, scope),
            },
        }
    }

    fn text(&self, scope: usize) -> String {
        let part = |code: &Code| format!("({})", code.text(scope));
        let body = |code: &Code| format!("(fun v{scope} => {})", code.text(scope + 1));
        match self {
            Code::Constant(converges) => if *converges { "err" } else { "div" }.to_owned(),
            Code::X => "x".to_owned(),
            Code::K(point) => format!("k {}", point.text()),
            Code::G(point, rest) => format!("g {} {}", point.text(), part(rest)),
            Code::F(code) => format!("f {}", body(code)),
            Code::Choose(code) => format!("choose {}", body(code)),
            Code::Either(left, right) => format!("{} + {}", part(left), part(right)),
            Code::Equal([m, n], same, other) => {
                format!("eq {} {} {} {}", m.text(), n.text(), part(same), part(other))
            }
        }
    }

    fn converges(&self, world: &World, scope: &mut Vec<u32>) -> bool {
        let decides = |body: &Code, scope: &mut Vec<u32>, numeral| {
            scope.push(numeral);
            let converges = body.converges(world, scope);
            scope.pop();
            converges == world.may
        };
        match self {
            Code::Constant(converges) => *converges,
            Code::X => world.x,
            Code::K(point) => world.k >> point.value(scope).min(KNOWN) & 1 == 1,
            Code::G(point, _) if point.value(scope) >= KNOWN => !world.may,
            Code::G(point, rest) => match world.g / 3u32.pow(point.value(scope)) % 3 {
                2 => rest.converges(world, scope),
                constant => constant == 1,
            },
            Code::F(body) => {
                let mut chosen = (0..=KNOWN).filter(|it| world.f >> it & 1 == 1);
                chosen.any(|it| it == KNOWN || decides(body, scope, it)) == world.may
            }
            Code::Choose(body) => {
                let last = scope.iter().fold(KNOWN, |most, &it| most.max(it)) + REACH;
                (0..=last).any(|it| decides(body, scope, it)) == world.may
            }
            Code::Either(left, right) => {
                [left, right].iter().any(|it| it.converges(world, scope) == world.may) == world.may
            }
            Code::Equal([m, n], same, other) => {
                if m.value(scope) == n.value(scope) { same } else { other }.converges(world, scope)
            }
        }
    }
}

fn is_separated([lower, upper]: &[Code; 2], may: bool) -> bool {
    let (sets, tables) = (2 << KNOWN, 3u32.pow(KNOWN));
    (0..sets * sets * tables * 2).any(|at| {
        let (f, k, rest) = (at % sets, at / sets % sets, at / sets / sets);
        let world = World { may, f, k, g: rest % tables, x: rest >= tables };
        (0..KNOWN).any(|first| {
            let scope = &mut vec![first];
            lower.converges(&world, scope) && !upper.converges(&world, scope)
        })
    })
}

#[test]
fn no_small_function_contradicts_a_verdict() {
    let (mut text, mut claims) = (String::new(), Vec::new());
    for seed in crate::seeds(120) {
        let mut rng = Rng::with_seed(seed);
        let first = Code::random(&mut rng, 3, 1);
        let mut sides = [first.variant(&mut rng, 1), first];
        rng.shuffle(&mut sides);
        let may = rng.bool();
        let (mode, [lower, upper]) =
            (if may { "may" } else { "must" }, sides.each_ref().map(|it| it.text(1)));
        text += &format!("claim c{seed} {BINDERS} : {mode} {lower} <= {upper}\n");
        claims.push((sides, may));
    }
    let report = check("random.lnd", &text, &["--json", "--timeout", "600"]).json();
    let entries = report["claims"].as_array().unwrap();
    assert_eq!(entries.len(), claims.len());
    let mut unconfirmed = 0;
    for (entry, (sides, may)) in entries.iter().zip(&claims) {
        let is_separated = is_separated(sides, *may);
        assert!(!(is_separated && entry["verdict"] == "proved"), "{entry}");
        // A counterexample may need more numerals than the oracle's functions know.
        unconfirmed += usize::from(!is_separated && entry["verdict"] == "refuted");
    }
    let [proved, refuted, unknown] = ["proved", "refuted", "unknown"]
        .map(|verdict| entries.iter().filter(|it| it["verdict"] == verdict).count());
    println!(
        "{proved} proved, {refuted} refuted ({unconfirmed} beyond the oracle), {unknown} unknown"
    );
    assert!((unknown + unconfirmed) * 20 <= entries.len());
    assert!(proved.min(refuted) * 5 >= entries.len());
}
