//! What a person at a terminal sees, and a pipe does not.

use std::fs::File;
use std::io::Read;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::command::Folder;

const FILES: [(&str, &str); 3] = [
    ("quick.lnd", "claim yes : may converge err"),
    ("bad.lnd", "claim c : may converge tt"),
    ("slow.lnd", "show endless : domain bool -> bool -> bool"),
];

/// All that the command writes when both its streams are a terminal.
fn screen(arguments: &[&str], no_colour: &str) -> String {
    let controller =
        openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&controller).and_then(|()| unlockpt(&controller)).unwrap();
    let name = ptsname(&controller, Vec::new()).unwrap().into_string().unwrap();
    let terminal = || File::options().write(true).open(&name).unwrap();
    let folder = Folder::with(&FILES);
    let mut command = folder.command(arguments);
    command.env("TERM", "xterm").env("NO_COLOR", no_colour);
    let mut child = command.stdout(terminal()).stderr(terminal()).spawn().unwrap();
    drop(command);
    let mut bytes = Vec::new();
    // Reading ends with an error once the terminal's other side is closed.
    _ = File::from(controller).read_to_end(&mut bytes);
    child.wait().unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    for file in ["quick.lnd", "bad.lnd", "missing.lnd"] {
        let is_coloured = |text: String| text.contains("\x1b[0m");
        assert!(is_coloured(screen(&["check", file], "")), "{file}");
        assert!(!is_coloured(screen(&["check", file], "1")), "{file}");
        let piped = Folder::with(&FILES).run(&["check", file]);
        assert!(!(piped.output + &piped.errors).contains('\x1b'), "{file}");
    }
}

#[test]
fn a_terminal_gets_the_certificate_only_on_request() {
    let plain = screen(&["quick.lnd"], "1");
    assert!(plain.contains("proved") && plain.contains("-o FILE") && !plain.contains('{'));
    assert!(screen(&["quick.lnd", "-o", "-"], "1").contains("{\"certify\""));
}

#[test]
fn a_long_search_shows_its_progress_and_clears_it() {
    let arguments = ["check", "slow.lnd", "--timeout=2", "--max-elements=1000000000"];
    for no_colour in ["", "1"] {
        let shown = screen(&arguments, no_colour);
        let (before, after) = shown.rsplit_once("\x1b[2K").unwrap_or_else(|| panic!("{shown}"));
        assert!(before.contains("0 of 1 done, searching endless"), "{shown}");
        assert!(after.contains("unknown") && !after.contains("searching"), "{shown}");
    }
    assert_eq!(Folder::with(&FILES).run(&arguments).errors, "");
}
