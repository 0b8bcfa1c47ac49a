//! `-o`, `--only`, help and completions.

use std::fs;

use crate::command::{Folder, check};

const SOURCE: &str =
    "claim yes : may converge err  claim no : may converge div  show été : domain o";

fn entries(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn output_goes_to_the_named_file() {
    let folder = Folder::with(&[("a.lnd", SOURCE)]);
    let commands: [&[&str]; 4] =
        [&["check", "a.lnd"], &["run", "a.lnd", "tt"], &["a.lnd"], &["verify", "a.cert", "--json"]];
    folder.run(&["a.lnd", "-o", "a.cert"]).expect_status(1);
    for command in commands {
        let printed = folder.run(command);
        let written = folder.run(&[command, &["-o", "my result"]].concat());
        assert_eq!((written.status, &*written.output), (printed.status, ""));
        assert_eq!(fs::read_to_string(folder.path().join("my result")).unwrap(), printed.output);
        assert_eq!(folder.run(&[command, &["-o", "-"]].concat()).output, printed.output);
    }
    assert_eq!(entries(&folder), ["a.cert", "a.lnd", "my result"]);
}

#[test]
fn output_destroys_nothing() {
    let files =
        [("a.lnd", "import \"b.lnd\""), ("b.lnd", ""), ("bad.lnd", "claim"), ("old", "good")];
    let folder = Folder::with(&files);
    let cases = [
        ("a.lnd", "./a.lnd", "is an input"),
        ("a.lnd", "b.lnd", "is an input"),
        ("a.lnd", ".", "is a directory"),
        ("a.lnd", "absent/a.cert", "does not exist"),
        ("bad.lnd", "old", "expected a name"),
    ];
    for (source, output, message) in cases {
        let outcome = folder.run(&[source, "-o", output]).expect_status(2);
        assert!(outcome.errors.contains(message), "{}", outcome.errors);
    }
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}

#[test]
#[cfg(unix)]
fn output_keeps_links_permissions_and_pipes() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("a.lnd", SOURCE), ("real", "old")]);
    let (real, link) = (folder.path().join("real"), folder.path().join("link"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    folder.run(&["a.lnd", "-o", "link"]).expect_status(1);
    assert!(link.is_symlink());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    let piped = folder.run(&["a.lnd", "-o", "/dev/stdout"]).output;
    assert_eq!(piped, fs::read_to_string(real).unwrap());
}

/// A limit on the size of files kills the process in the middle of a write, as an interrupt could.
#[test]
#[cfg(unix)]
fn an_interrupted_write_leaves_the_good_file() {
    let folder =
        Folder::with(&[("a.lnd", "show d : domain bool"), ("b.lnd", "show d : domain bool -> o")]);
    folder.run(&["a.lnd", "-o", "a.cert", "--pictures", "drawn"]).expect_status(0);
    folder.run(&["b.lnd", "-o", "b.cert"]).expect_status(0);
    folder.run(&["lean", "a.cert", "-o", "proofs"]).expect_status(0);
    let cases: [(&[&str], &str); 3] = [
        (&["b.lnd", "-o", "a.cert"], "a.cert"),
        (&["check", "b.lnd", "--pictures", "drawn"], "drawn/d.svg"),
        (&["lean", "b.cert", "-o", "proofs"], "proofs/.certify-export"),
    ];
    for (arguments, file) in cases {
        let read = || fs::read(folder.path().join(file)).unwrap();
        let good = read();
        let cut = folder.limited("ulimit -c 0; ulimit -f 1", arguments).output().unwrap();
        assert!(!cut.status.success() && read() == good, "{file}");
        folder.run(arguments).expect_status(0);
        assert!(read() != good, "{file}");
    }
}

#[test]
fn only_the_named_items_are_decided() {
    let folder = Folder::with(&[("a.lnd", SOURCE)]);
    let only = ["--only", "e\u{301}te\u{301}", "--only", "yes"];
    let report = check("a.lnd", SOURCE, &["--json", "--only=yes,été"]).expect_status(0).json();
    assert_eq!(
        (report["claims"].as_array().unwrap().len(), &report["shows"][0]["size"]),
        (1, &2.into())
    );
    folder.run(&[&["a.lnd", "-o", "a.cert"], &only[..]].concat()).expect_status(0);
    let verify = ["verify", "a.cert", "--source", "a.lnd"];
    folder.run(&[&verify[..], &only].concat()).expect_status(0);
    assert!(folder.run(&verify).expect_status(1).errors.contains("lacks the source's claim"));
    assert!(
        folder
            .run(&["verify", "a.cert", "--only=yes"])
            .expect_status(2)
            .errors
            .contains("--source")
    );
    let misspelt = check("a.lnd", SOURCE, &["--only", "yess"]).expect_status(2);
    assert!(misspelt.errors.contains("did you mean `yes`?"));
}

#[test]
fn an_error_in_a_selected_claim_keeps_its_place() {
    let text = "claim a : may converge err\nclaim b : may event (fun (x : o) => x) at err fails";
    assert!(check("a.lnd", text, &["--only=b"]).expect_status(2).errors.contains("a.lnd:2:43"));
}

#[test]
fn help_version_and_completions() {
    let folder = Folder::with(&[("a.lnd", SOURCE)]);
    let output = |arguments: &[&str]| folder.run(arguments).expect_status(0).output;
    assert_eq!(output(&["--version"]), concat!("certify ", env!("CARGO_PKG_VERSION"), "\n"));
    assert!(output(&["--help"]).contains("Examples:"));
    for command in ["check", "verify", "lean", "run", "library", "completions"] {
        assert!(output(&[command, "--help"]).contains("\nExample"), "{command}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = output(&["completions", shell]);
        assert!(script.contains("verify") && script.contains("max-elements"), "{shell}");
    }
}

#[test]
fn a_mistaken_command_is_put_right() {
    let folder = Folder::with(&[("a.lnd", SOURCE)]);
    assert!(
        folder.run(&["chek", "a.lnd"]).expect_status(2).errors.contains("did you mean `check`?")
    );
    let source = folder.run(&["lean", "a.lnd", "-o", "proofs"]).expect_status(1);
    assert!(source.errors.contains("it is a source file"));
}
