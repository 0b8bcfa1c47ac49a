//! `--pictures`.

use std::path::Path;

use crate::command::Folder;

fn listing(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        (entries.map(|it| it.unwrap().file_name().into_string().unwrap())).collect();
    names.sort();
    names
}

fn read(folder: &Folder, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn the_manual_shows_current_pictures() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let source = std::fs::read(root.join("certificates/algorithms.lnd")).unwrap();
    let folder = Folder::with(&[("a.lnd", source)]);
    folder.run(&["check", "a.lnd", "--pictures", "."]).expect_status(0);
    for name in ["figure1.svg", "either_order.svg"] {
        let (drawn, kept) = (read(&folder, name), root.join("docs/pictures").join(name));
        if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            std::fs::write(&kept, &drawn).unwrap();
        }
        let is_current = std::fs::read_to_string(&kept).is_ok_and(|it| it == drawn);
        assert!(is_current, "{kept:?} is stale: run `make refresh`");
    }
    insta::assert_snapshot!(read(&folder, "figure1.dot") + &read(&folder, "late_algorithm.dot"));
}

#[test]
fn a_certificate_gives_the_same_pictures() {
    let source = "show d : domain bool  show D : both algorithm tt  show e : may denotation tt
                  show nothing : may algorithm div  show failure : may algorithm err";
    let folder = Folder::with(&[("a.lnd", source)]);
    folder.write("a.cert", folder.run(&["a.lnd", "--pictures", "new/first"]).output);
    let verify = ["verify", "a.cert", "--source", "a.lnd", "--pictures", "second"];
    folder.run(&verify).expect_status(0);
    let names = listing(&folder.path().join("second"));
    let stems = ["D-2", "d", "failure", "nothing"];
    assert_eq!(names, stems.map(|it| [format!("{it}.dot"), format!("{it}.svg")]).concat());
    for name in names {
        let [first, second] =
            ["new/first", "second"].map(|it| read(&folder, &format!("{it}/{name}")));
        assert_eq!(first, second);
    }
}

#[test]
fn a_large_domain_has_every_node_and_edge() {
    let folder = Folder::with(&[("a.lnd", "show d : domain bool -> bool -> o")]);
    let report = folder.run(&["check", "a.lnd", "--json", "--pictures", "."]).json();
    let count = |order: &str| report["shows"][0][order].as_array().unwrap().len();
    let (svg, dot) = (read(&folder, "d.svg"), read(&folder, "d.dot"));
    let edges = count("extensional") + count("stable");
    assert_eq!((svg.matches("\n<path").count(), dot.matches(" -> n").count()), (edges, edges));
    assert_eq!((svg.matches(" rx=").count(), dot.matches("tooltip=").count()), (862, 862));
}

#[test]
fn names_stay_text() {
    let folder = Folder::with(&[("a.lnd", "def named := tt  show asked : may algorithm named")]);
    let certificate = folder.run(&["a.lnd"]).output;
    let certificate = certificate.replace("\"asked\"", r#""../<b>&\"\u0001""#);
    folder.write("a.cert", certificate.replace("\"named\"", r#""</text><i>\\N""#));
    folder.run(&["verify", "a.cert", "--pictures", "out"]).expect_status(0);
    assert_eq!(listing(folder.path()), ["a.cert", "a.lnd", "out"]);
    let names = listing(&folder.path().join("out"));
    assert_eq!(names, ["____b____.dot", "____b____.svg"]);
    for text in names.iter().map(|name| read(&folder, &format!("out/{name}"))) {
        assert!(text.contains("&lt;b&gt;&amp;") && text.contains("&lt;/text&gt;&lt;i&gt;"));
        assert!(!text.contains("<b>") && !text.contains("<i>") && !text.contains('\u{1}'));
    }
}

#[test]
fn a_directory_that_cannot_be_made_is_bad_usage() {
    let folder = Folder::with(&[("a.lnd", "show d : domain o")]);
    let outcome = folder.run(&["check", "a.lnd", "--pictures", "a.lnd"]).expect_status(2);
    assert!(outcome.errors.contains("cannot write a.lnd"), "{}", outcome.errors);
}
