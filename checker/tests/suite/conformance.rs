//! The files in `conformance/` get the verdict that their folder names, and are the tables' cases.
//!
//! After changing a table, run this test with `SDPCERT_WRITE_CONFORMANCE=1` to write them anew.

use crate::support::run;
use crate::{encoding, rules, section6, version2, version3};
use sdpcert_format::theorem::Theorem;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [(&str, i32); 3] = [("accept", 0), ("reject", 1), ("unreadable", 2)];

fn suite() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("conformance")
}

fn from_tables() -> BTreeMap<PathBuf, String> {
    let mut files = BTreeMap::new();
    let mut add =
        |name: String, text| assert!(files.insert(suite().join(name + ".json"), text).is_none());
    let basic = |(name, certificate, expected)| (name, Theorem::Basic(certificate), expected);
    let version1 = rules::families().into_iter();
    let version1 = version1.map(|(family, cases)| (family, cases.into_iter().map(basic).collect()));
    for (family, cases) in version1.chain(version2::families()).chain(version3::families()) {
        for (name, certificate, expected) in cases {
            let folder = if expected == rules::ACCEPTED { "accept" } else { "reject" };
            add(format!("{folder}/{family}-{name}"), certificate.to_json());
        }
    }
    add("accept/sample-reducible-quintic".into(), section6::at_the_root_zero().to_json());
    for (name, text, _) in encoding::damaged_documents() {
        add(format!("unreadable/{name}"), text);
    }
    files
}

#[test]
fn each_file_gets_the_exit_code_of_its_folder() {
    let expected = from_tables();
    if std::env::var_os("SDPCERT_WRITE_CONFORMANCE").is_some() {
        for (path, text) in &expected {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
    }
    let mut found = 0;
    for (folder, code) in FOLDERS {
        for entry in fs::read_dir(suite().join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            assert_eq!(
                Some(&text),
                expected.get(&path),
                "{} is not a table's case",
                path.display()
            );
            assert_eq!(
                run::checker(text.as_bytes(), "", &[]).code,
                Some(code),
                "{}",
                path.display()
            );
            found += 1;
        }
    }
    assert_eq!(found, expected.len());
}
