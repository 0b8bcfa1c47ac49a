//! Prints the table of `docs/benchmarks.md`. `make bench` runs it.
//!
//! It measures the files on its command line, and then inputs that it writes itself.
//! With `--inputs` it only writes those.

mod families;
mod measure;
#[path = "../../tests/properties/model/mod.rs"]
mod model;
#[path = "../../tests/properties/random_claims.rs"]
mod random_claims;
#[path = "../../tests/properties/random_terms.rs"]
mod random_terms;
#[path = "../../tests/properties/random_types.rs"]
mod random_types;

use std::error::Error;
use std::path::{Path, PathBuf};

use measure::Measurement;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
    let generated = write_inputs(&folder)?;
    if arguments.iter().any(|argument| argument == "--inputs") {
        generated.iter().for_each(|it| println!("{}", it.display()));
        return Ok(());
    }
    let given = arguments.iter().filter(|it| !it.starts_with("--"));
    println!(
        "| Input | Verdicts | Search, ms | Kernel, ms | Certificate, kB | Memory, MB \
         | `certify`, ms | `verify`, ms | HorSat2, ms | ÷ `certify` | ÷ `verify` |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(9));
    let mut ratios = Vec::new();
    for input in given.map(PathBuf::from).chain(generated) {
        let measured = measure::measure(&input, &folder)?;
        let name = input.file_name().unwrap_or_default().display();
        println!("| {name} | {} |", cells(&measured).join(" | "));
        ratios.extend(speedups(&measured));
    }
    if !ratios.is_empty() {
        let mean = |column: usize| {
            let logarithms = ratios.iter().map(|ratio| ratio[column].ln());
            (logarithms.sum::<f64>() / ratios.len() as f64).exp()
        };
        let (count, blanks) = (ratios.len(), " |".repeat(8));
        println!("| Geometric mean of {count} schemes |{blanks} {:.1} | {:.1} |", mean(0), mean(1));
    }
    Ok(())
}

fn write_inputs(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    std::fs::create_dir_all(folder)?;
    let random: Vec<_> = (0..200).map(|seed| random_claims::generate(seed, 80)).collect();
    let universal: Vec<_> = (0..100).map(universal).collect();
    let coordinates = |ty| format!("claim found : must retract {ty} into (o -> o)^_\n");
    let inputs = [
        ("random-200", random_claims::file(&random)),
        ("and-64", families::folds("and", 64)),
        ("xor-64", families::folds("xor", 64)),
        ("doubling-100", families::doubling(100)),
        ("doubling-1000", families::doubling(1000)),
        ("domain-431", "show all : domain bool -> bool -> o\n".to_owned()),
        ("tower-10", families::tower(10)),
        ("counters-12", families::counters(12)),
        ("coordinates-124", coordinates("(bool -> bool) -> bool")),
        ("coordinates-620", coordinates("(bool -> bool) -> bool -> bool")),
        (
            "no-projection",
            "claim none : not may retract (o -> o) -> (o -> o) -> o into ((o -> o) -> o)^3\n"
                .to_owned(),
        ),
        (
            "universal-longest",
            universal.iter().max_by_key(|it| it.len()).cloned().unwrap_or_default(),
        ),
        ("universal-100", universal.concat()),
    ];
    let write = |(name, text): (&str, String)| {
        let path = folder.join(name).with_extension("lnd");
        std::fs::write(&path, text).map(|()| path)
    };
    inputs.into_iter().map(write).collect()
}

/// That a random type of order 5 is a retract of `U`.
fn universal(seed: u64) -> String {
    let ty = random_types::random_type(&mut fastrand::Rng::with_seed(seed), 5, 3);
    let mode = if seed.is_multiple_of(2) { "may" } else { "bounded must" };
    format!("claim type{seed} : {mode} retract {ty} into U\n")
}

/// How many times faster than HorSat2 the whole command is, and `certify verify`.
fn speedups(measured: &Measurement) -> Option<[f64; 2]> {
    let horsat = measured.horsat?;
    Some([horsat / measured.whole, horsat / measured.verify])
}

fn cells(measured: &Measurement) -> Vec<String> {
    let figures = [
        Some(measured.search),
        Some(measured.kernel),
        Some(measured.certificate_bytes as f64 / 1e3),
        measured.memory.map(|kilobytes| kilobytes * 1024.0 / 1e6),
        Some(measured.whole),
        Some(measured.verify),
        measured.horsat,
        speedups(measured).map(|ratios| ratios[0]),
        speedups(measured).map(|ratios| ratios[1]),
    ];
    let texts = figures.map(|figure| figure.map_or(String::new(), |it| format!("{it:.1}")));
    [measured.verdicts.clone()].into_iter().chain(texts).collect()
}
