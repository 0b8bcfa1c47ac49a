//! Files as people save them give the same results as clean ones.

use crate::command::Folder;

const CLAIMS: &str = "-- Un café.\ndef café := err + div\nclaim été : must converge café\n";
const SCHEME: &str = "/* Un café. */\n%BEGING\nS -> café c.\n%ENDG\n%BEGINA\nq café -> q.\n%ENDA\n";

fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
        windows.into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{a0}").into(),
        text.replace('é', "e\u{301}").into(),
        text.trim_end().into(),
    ]
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|it| u8::try_from(it).unwrap()).collect()
}

#[test]
fn sources() {
    for (name, other_name, text) in
        [("a.lnd", "my file.LND", CLAIMS), ("a.hrs", "my file.HRS", SCHEME)]
    {
        let folder = Folder::with(&[(name, text)]);
        let clean = folder.run(&[name]).expect_status(1);
        for bytes in variants(text) {
            folder.write(other_name, bytes);
            let outcome = folder.run(&[other_name]);
            assert_eq!((&outcome.errors, &outcome.output), (&clean.errors, &clean.output));
        }
        folder.write(name, windows_1252(text));
        let guessed = folder.run(&[name]);
        assert_eq!(guessed.output, clean.output);
        assert!(guessed.errors.starts_with("warning:") && guessed.errors.contains("Windows-1252"));
    }
}

#[test]
fn certificates() {
    let folder = Folder::with(&[("a.lnd", CLAIMS)]);
    let text = folder.run(&["a.lnd"]).output;
    let verify = |bytes: Vec<u8>| {
        folder.write("a.cert", bytes);
        folder.run(&["verify", "a.cert", "--source", "a.lnd"]).output
    };
    let clean = verify(text.clone().into());
    assert!(clean.contains("refuted  été"));
    for bytes in variants(&text).into_iter().chain([windows_1252(&text)]) {
        assert_eq!(verify(bytes), clean);
    }
}
