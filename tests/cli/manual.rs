//! The shell sessions in the manual print what they show. `make refresh` rewrites them.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::command::Folder;
use crate::examples::{file_name, pages};

/// Runs the `$` lines of `session`, and returns it with what they print.
fn replay(session: &str, folder: &Folder) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_certify")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let run = |line: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", &path);
        let printed = shell.current_dir(folder.path()).output().unwrap().stdout;
        format!("$ {line}\n{}", String::from_utf8(printed).unwrap())
    };
    session.lines().filter_map(|line| line.strip_prefix("$ ")).map(run).collect()
}

#[test]
fn sessions_print_what_they_show() {
    let mut sessions = 0;
    for path in pages() {
        let (page, folder) = (fs::read_to_string(&path).unwrap(), Folder::with::<&str>(&[]));
        let mut parts: Vec<_> = page.split("```").map(String::from).collect();
        for block in parts.iter_mut().skip(1).step_by(2) {
            match block.split_once('\n').unwrap() {
                ("lnd", source) => file_name(source).iter().for_each(|it| folder.write(it, source)),
                ("console", session) => {
                    *block = format!("console\n{}", replay(session, &folder));
                    sessions += 1;
                }
                _ => {}
            }
        }
        let current = parts.join("```");
        if current != page && env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            fs::write(&path, current).unwrap();
        } else {
            assert!(
                current == page,
                "{path:?} is stale: run `make refresh`. It would be\n{current}"
            );
        }
    }
    assert!(sessions > 0);
}
