//! What `certify run` lists agrees with the checked verdicts on the same programs.

use certify::core::TypeId;

use crate::command::Folder;
use crate::random_terms::Generator;

#[test]
fn listed_runs_agree_with_verdicts() {
    let program = |seed| Generator::new(seed).term(TypeId::ANSWER, 40).text();
    let item = |seed| {
        let claims = format!(
            "claim some{seed} : may converge p{seed} claim all{seed} : must converge p{seed}"
        );
        format!("def p{seed} : o := {}\n{claims}\n", program(seed))
    };
    let folder = Folder::with(&[("a.lnd", crate::seeds(60).map(item).collect::<String>())]);
    let report = folder.run(&["check", "a.lnd", "--json", "--timeout=600"]).json();
    let mut finished = 0;
    for (seed, claims) in crate::seeds(60).zip(report["claims"].as_array().unwrap().chunks(2)) {
        let listing =
            folder.run(&["run", "a.lnd", &format!("p{seed}"), "--json", "--steps=2000"]).json();
        let has =
            |outcome| listing["runs"].as_array().unwrap().iter().any(|it| it["outcome"] == outcome);
        let [may, must] = [0, 1].map(|it| claims[it]["verdict"] == "proved");
        assert!((may || !has("converges")) && !(must && has("diverges")), "{}", program(seed));
        if !has("unfinished") {
            assert_eq!((has("converges"), !has("diverges")), (may, must), "{}", program(seed));
            finished += 1;
        }
    }
    assert!(finished > crate::seeds(60).count() / 2);
}
