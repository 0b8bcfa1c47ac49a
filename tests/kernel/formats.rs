//! Certificates of released versions still open, whole. The files in `tests/formats/` never change.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Checks that `name.cert` has this many claims and queries, each with the verdict in its name.
fn opens(name: &str, counts: (usize, usize)) {
    let output = Command::new(env!("CARGO_BIN_EXE_certify"))
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats"))
        .args(["verify", &format!("{name}.cert"), "--source", &format!("{name}.lnd"), "--json"])
        .output()
        .unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["valid"], true, "{report}");
    let [claims, shows] = ["claims", "shows"].map(|it| report[it].as_array().unwrap());
    assert_eq!((claims.len(), shows.len()), counts);
    for claim in claims {
        let [name, verdict] = ["name", "verdict"].map(|it| claim[it].as_str().unwrap());
        assert!(name.starts_with(verdict), "{name} is {verdict}");
    }
    assert!(shows.iter().all(|show| show["verdict"] == "proved"));
}

#[test]
fn version_1() {
    opens("v1", (18, 5));
    opens("v1-infinite", (17, 3));
    opens("v1-obstacles", (5, 0));
}
