//! The ways to write each symbol: plain, Python, MATLAB, Unicode and LaTeX.

/// The symbol for `s.t.`
pub(super) const SUCH_THAT: char = '∋';
/// The symbol for `\frac`.
pub(super) const FRACTION: char = '½';

/// The symbol for `..`
pub(super) const RANGE: char = '‥';

/// Each spelling of a symbol, ahead of any that is a prefix of it.
#[rustfmt::skip]
pub(super) const SYMBOLS: &[(&str, char)] = &[
    ("==>", '⇒'), ("->", '⇒'), ("⇒", '⇒'), ("⟹", '⇒'), ("→", '⇒'), ("∨", '∨'), ("¬", '¬'), ("⊤", '⊤'), ("⊥", '⊥'),
    ("<==>", '⇔'), ("<=>", '⇔'), ("<->", '⇔'), ("⇔", '⇔'), ("⟺", '⇔'), ("↔", '⇔'), ("<>", '≠'),
    ("∈", '∈'), ("ℤ", 'ℤ'), ("\\mathbb{Z}", 'ℤ'), ("\\mathbb Z", 'ℤ'), ("\\{", '⦃'), ("\\}", '⦄'),
    ("...", RANGE), ("..", RANGE), ("∑", '∑'), ("∏", '∏'), ("_", '_'),
    ("+", '+'), ("-", '-'), ("**", '^'), ("*", '*'), ("^", '^'), ("/", '/'), ("==", '='), ("=", '='),
    ("(", '('), (")", ')'), ("[", '['), ("]", ']'), (",", ','), (";", ';'), (":", ':'), ("{", '('), ("}", ')'),
    (">=", '≥'), ("≥", '≥'), ("⩾", '≥'), ("≧", '≥'), ("⪰", '≥'), (">", '>'), ("≻", '>'),
    ("<=", '≤'), ("≤", '≤'), ("⩽", '≤'), ("≦", '≤'), ("⪯", '≤'), ("<", '<'), ("≺", '<'),
    ("!=", '≠'), ("≠", '≠'), ("·", '*'), ("⋅", '*'), ("×", '*'), ("∗", '*'), ("@", '*'), ("÷", '/'),
    ("|", '|'), ("√", '√'), ("∛", '∛'), ("∜", '∜'), ("&&", '∧'), ("∧", '∧'), ("s.t.", SUCH_THAT),
    (".*", '⊙'), ("⊙", '⊙'), (".'", 'ᵀ'), (".T", 'ᵀ'), ("ᵀ", 'ᵀ'), ("'", '†'), ("’", '†'), (".H", '†'), ("ᴴ", '†'), ("†", '†'),
];

/// The LaTeX commands that are symbols.
#[rustfmt::skip]
pub(super) const COMMANDS: &[(&str, char)] = &[
    ("ge", '≥'), ("geq", '≥'), ("geqslant", '≥'), ("succeq", '≥'), ("gt", '>'), ("succ", '>'),
    ("le", '≤'), ("leq", '≤'), ("leqslant", '≤'), ("preceq", '≤'), ("lt", '<'), ("prec", '<'),
    ("ne", '≠'), ("neq", '≠'), ("cdot", '*'), ("times", '*'), ("land", '∧'), ("wedge", '∧'),
    ("frac", FRACTION), ("dfrac", FRACTION), ("tfrac", FRACTION), ("sqrt", '√'),
    ("vert", '|'), ("lvert", '|'), ("rvert", '|'), ("sum", '∑'), ("prod", '∏'), ("in", '∈'),
    ("lor", '∨'), ("vee", '∨'), ("neg", '¬'), ("lnot", '¬'), ("top", '⊤'), ("bot", '⊥'),
    ("implies", '⇒'), ("Rightarrow", '⇒'), ("Longrightarrow", '⇒'), ("rightarrow", '⇒'), ("to", '⇒'),
    ("iff", '⇔'), ("Leftrightarrow", '⇔'), ("Longleftrightarrow", '⇔'), ("leftrightarrow", '⇔'),
];

/// The words that LaTeX may write as `\max` or as `\text{ or }`.
#[rustfmt::skip]
pub(super) const UPRIGHT: &[&str] = &[
    "min", "max", "and", "or", "not", "implies", "iff", "for", "if", "given", "integer", "cyc", "sym",
];

/// The LaTeX commands that only set sizes and spaces.
#[rustfmt::skip]
pub(super) const LAYOUT: &[&str] = &[
    "left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg", "biggl", "biggr",
    "displaystyle", "limits", "quad", "qquad", ",", ";", "!", " ",
];

/// Whether a word is the name of a Greek letter, in any case.
pub(super) fn is_greek(word: &str) -> bool {
    const NAMES: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda \
                         mu nu xi pi rho sigma tau upsilon phi varphi chi psi omega";
    NAMES.split(' ').any(|name| name.eq_ignore_ascii_case(word))
}

pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
pub(super) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// Replaces raised or lowered digits by ordinary ones.
pub(super) fn lowered(text: &str, script: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    let ordinary = |c| script.chars().zip("0123456789-".chars()).find(|pair| pair.0 == c);
    text.chars().map(|c| ordinary(c).map_or(c, |pair| pair.1)).collect()
}

/// Latin and Greek letters. Others are more often signs of a wrong code page than names.
pub(super) fn is_letter(character: char) -> bool {
    matches!(character, 'a'..='z' | 'A'..='Z' | 'α'..='ω' | 'Α'..='Ω')
}

/// Spells `x_1` as `x1`.
pub(super) fn folded(name: String) -> String {
    match name.split_once('_') {
        Some((stem, indices))
            if stem.ends_with(is_letter) && indices.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            [stem, indices].concat()
        }
        _ => name,
    }
}

/// The name without its indices.
pub(super) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

/// Whether a name starts with several letters, as the name of a function would.
pub(super) fn is_word(name: &str) -> bool {
    name.chars().nth(1).is_some_and(is_letter)
}
