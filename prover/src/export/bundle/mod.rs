//! The files of a journal's supplement, from which one cargo command verifies a certificate.

use super::{Evaluated, Origin, join, latex, paragraph, sha256};
use sdpcert_format::certificate::Subject;

type Sources = &'static [(&'static str, &'static str)];

/// Each trusted crate's folder, manifest and sources.
const CRATES: [(&str, &str, Sources); 2] = [
    ("cert-format", include_str!("format.toml"), sdpcert_format::source::FILES),
    ("checker", include_str!("checker.toml"), sdpcert_check::source::FILES),
];

/// A path within the folder, and its content.
pub type File = (String, Vec<u8>);

/// The bundle for a certificate with these bytes. `original` is the user's own problem file, which
/// the caller has found to state the certificate's problem.
pub fn bundle(evaluated: &Evaluated, certificate: &[u8], original: Option<File>) -> Vec<File> {
    let is_json =
        certificate.trim_ascii_end().ends_with(b"}") && str::from_utf8(certificate).is_ok();
    let origin =
        Origin::new(if is_json { "certificate.json" } else { "certificate.cert" }, certificate);
    let (mut problem, text) = match &evaluated.certificate.subject {
        Subject::Sdp(problem) => ("problem.sdp".to_owned(), problem.to_string()),
        Subject::Sos(sos) => ("polynomial.txt".to_owned(), sos.to_string()),
    };
    let mut files =
        vec![(origin.name.clone(), certificate.to_vec()), (problem.clone(), text.into())];
    let mut problems = format!("| `{problem}` | The problem, as the certificate holds it. |");
    if let Some((name, bytes)) = original {
        let path = format!(
            "original/{}",
            name.replace(|c: char| !c.is_ascii_alphanumeric() && !"._-".contains(c), "_")
        );
        problems += &format!("\n| `{path}` | The authors' own file for it. |");
        if sdpcert_format::read::subject(&bytes)
            .is_ok_and(|read| read == evaluated.certificate.subject)
        {
            problem.clone_from(&path);
        }
        files.push((path, bytes));
    }
    let sentence = evaluated.verified.sentence();
    let note = format!(
        include_str!("note.md"),
        sentence = paragraph(sentence, "    "),
        arguments = format!("{} {problem}", origin.check_arguments(evaluated)),
        certificate = origin.name,
        problems = problems,
        version = env!("CARGO_PKG_VERSION"),
    );
    let versioned = |text: &str| text.replace("@VERSION@", env!("CARGO_PKG_VERSION")).into_bytes();
    files.extend([
        ("README.md".to_owned(), note.into()),
        ("statement.txt".to_owned(), format!("{}\n", evaluated.verified).into()),
        ("statement.tex".to_owned(), latex::latex(evaluated, &origin).into()),
        ("Cargo.toml".to_owned(), versioned(include_str!("workspace.toml"))),
        ("Cargo.lock".to_owned(), versioned(include_str!("workspace.lock"))),
        ("checker/LICENSE".to_owned(), include_bytes!("../../../LICENSE").into()),
    ]);
    for (folder, manifest, sources) in CRATES {
        files.push((format!("{folder}/Cargo.toml"), manifest.into()));
        files.extend(
            sources.iter().map(|&(path, text)| (format!("{folder}/src/{path}"), text.into())),
        );
    }
    files.sort();
    let sums = join(files.iter().map(|(path, bytes)| format!("{}  {path}\n", sha256(bytes))), "");
    files.push(("SHA256SUMS".to_owned(), sums.into()));
    files
}
