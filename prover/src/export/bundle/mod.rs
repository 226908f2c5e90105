//! The files of a journal's supplement, from which one cargo command verifies a certificate.

use super::{Exportable, Origin, join, paragraph, sha256};
use sdpcert_format::read;
use sdpcert_format::theorem::Topic;

type Sources = &'static [(&'static str, &'static str)];

/// The folder, manifest and sources of each crate of the checker.
const CRATES: [(&str, &str, Sources); 3] = [
    ("kernel", include_str!("kernel.toml"), sdpcert_kernel::source::FILES),
    ("cert-format", include_str!("format.toml"), sdpcert_format::source::FILES),
    ("checker", include_str!("checker.toml"), sdpcert_check::source::FILES),
];

/// What the checker's web page is called in the folder.
const PAGE: &str = "sdpcert-check.html";

/// A path within the folder, and its content.
pub type File = (String, Vec<u8>);

/// The bundle for a certificate with these bytes. `original` is the user's own problem file, which
/// the caller has found to state the certificate's problem, and `page` the checker's web page.
pub fn bundle(
    proof: &dyn Exportable,
    topic: &Topic,
    certificate: &[u8],
    original: Option<File>,
    page: Option<Vec<u8>>,
) -> Vec<File> {
    let is_json =
        certificate.trim_ascii_end().ends_with(b"}") && str::from_utf8(certificate).is_ok();
    let origin =
        Origin::new(if is_json { "certificate.json" } else { "certificate.cert" }, certificate);
    let (conclusion, text) = (proof.conclusion(), topic.to_string());
    let mut problem = String::from(match topic {
        Topic::Program(_) => "problem.sdp",
        Topic::Sos(_) => "polynomial.txt",
        _ => "statement.ineq",
    });
    let mut is_readable = states(text.as_bytes(), topic);
    let mut files =
        vec![(origin.name.clone(), certificate.to_vec()), (problem.clone(), text.into())];
    let mut problems = format!("| `{problem}` | The problem, as the certificate holds it. |");
    if let Some((name, bytes)) = original {
        let path = format!(
            "original/{}",
            name.replace(|c: char| !c.is_ascii_alphanumeric() && !"._-".contains(c), "_")
        );
        problems += &format!("\n| `{path}` | The authors' own file for it. |");
        if states(&bytes, topic) {
            (problem, is_readable) = (path.clone(), true);
        }
        files.push((path, bytes));
    }
    let sentence = conclusion.sentence();
    let compared = if is_readable { &problem } else { "--print-problem" };
    let browser = page.as_ref().map(|_| {
        let files = match is_readable {
            true => format!("`{}` and `{problem}`", origin.name),
            false => format!("`{}`", origin.name),
        };
        format!(include_str!("browser.md"), page = PAGE, files = files)
    });
    files.extend(page.map(|page| (PAGE.to_owned(), page)));
    let note = format!(
        include_str!("note.md"),
        sentence = paragraph(sentence, "    "),
        arguments = format!("{} {compared}", origin.check_arguments(&conclusion)),
        certificate = origin.name,
        problems = problems,
        browser = browser.unwrap_or_default(),
        version = env!("CARGO_PKG_VERSION"),
    );
    let versioned = |text: &str| text.replace("@VERSION@", env!("CARGO_PKG_VERSION")).into_bytes();
    files.extend([
        ("README.md".to_owned(), note.into()),
        ("statement.txt".to_owned(), format!("{conclusion}\n").into()),
        ("statement.tex".to_owned(), proof.latex(&origin).into()),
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

/// Whether this looks like the whole of the checker's web page. It guards against a slip, not a forgery.
pub fn is_page(bytes: &[u8]) -> bool {
    let text = str::from_utf8(bytes).unwrap_or_default();
    text.contains(r#"id="checker.wasm""#) && text.trim_end().ends_with("</html>")
}

/// Whether the stand-alone checker reads the text as this topic.
fn states(text: &[u8], topic: &Topic) -> bool {
    match topic {
        Topic::Statement(_) | Topic::Proposition(_) | Topic::Operators(_) => {
            read::File::statement(text, &[])
                .and_then(read::File::into_topic)
                .is_ok_and(|read| read == *topic)
        }
        Topic::Program(_) => {
            read::topic(text).is_ok_and(|(read, _)| sdpcert_check::compare(topic, &read).is_ok())
        }
        _ => read::topic(text).is_ok_and(|(read, _)| read == *topic),
    }
}
