//! Statements with any number of variables: textbook inequalities, and sparse objectives.

/// The copies of a term for `i` from 1 to `n`, with `#` for `i` and `@` for the next in a cycle.
fn joined(term: &str, n: usize, separator: &str) -> String {
    let copy = |i: usize| term.replace('#', &i.to_string()).replace('@', &(i % n + 1).to_string());
    (1..=n).map(copy).collect::<Vec<_>>().join(separator)
}

/// Inequalities in `n` variables, by name. Each is sharp.
pub fn textbook(n: usize) -> Vec<(&'static str, String)> {
    let sum = |term: &str| format!("({})", joined(term, n, " + "));
    let (total, product) = (sum("x#"), format!("({})", joined("x#", n, "*")));
    let [positive, nonnegative] =
        [">", ">="].map(|is| format!("\ngiven {} {is} 0", joined("x#", n, ", ")));
    let others = |i| (1..=n).filter(move |&j| j != i).map(|j| format!("x{j}")).collect::<Vec<_>>();
    let nesbitt: Vec<_> = (1..=n).map(|i| format!("x{i}/({})", others(i).join(" + "))).collect();
    let (square, less) = (n * n, n - 1);
    vec![
        ("AM-GM", format!("{} >= {n}*{product}{nonnegative}", sum(&format!("x#^{n}")))),
        ("AM-GM, with a root", format!("{total}/{n} >= {product}^(1/{n}){nonnegative}")),
        ("AM-GM, product 1", format!("{total} >= {n}{positive}, {product} = 1")),
        ("AM-HM", format!("{total}*{} >= {square}{positive}", sum("1/x#"))),
        ("Cauchy-Schwarz", format!("{}*{} >= {}^2", sum("x#^2"), sum("y#^2"), sum("x#*y#"))),
        ("Engel's form", format!("{} >= {}^2/{total}{positive}", sum("y#^2/x#"), sum("y#"))),
        (
            "power means",
            format!("({}/{n})^(1/5) >= sqrt({}/{n}){nonnegative}", sum("x#^5"), sum("x#^2")),
        ),
        ("Nesbitt", format!("{} >= {n}/{less}{positive}", nesbitt.join(" + "))),
        ("Nesbitt, sum 1", format!("{} >= {n}/{less}{positive}, {total} = 1", sum("x#/(1 - x#)"))),
        (
            "tangents",
            format!("{} <= {square}/{}{positive}, {total} = 1", sum("x#/(1 + x#^2)"), square + 1),
        ),
        (
            "tangents, on a sphere",
            format!("{} >= {n}/2{positive}, {} = {n}", sum("1/(1 + x#)"), sum("x#^2")),
        ),
        ("distances", format!("{} >= {n}*sqrt(2)/2", sum("sqrt(x#^2 + (1 - x@)^2)"))),
    ]
}

/// So many goals, each with a variable and a hypothesis of its own.
pub fn goals(n: usize) -> String {
    let (goals, signs) = (joined("x#^3 + 2 >= 3*x#", n, "\n"), joined("x# >= 0", n, "\ngiven "));
    format!("{goals}\ngiven {signs}")
}

/// Objectives in about `n` variables whose terms join few of them, by name.
pub fn sparse(n: usize) -> Vec<(&'static str, String)> {
    const WIDTH: usize = 4;
    let coupled = |edges: Vec<(usize, usize)>| {
        let links = edges.iter().map(|(i, j)| format!(" - x{i}*x{j}")).collect::<String>();
        format!("minimise {}{links}", joined("(x#^2 - 1)^2 + x#/3", n, " + "))
    };
    let grid = |width: usize| {
        let across = (1..n).filter(|i| i % width != 0).map(|i| (i, i + 1));
        across.chain((width + 1..=n).map(|i| (i - width, i))).collect()
    };
    vec![
        ("chain", coupled((1..n).map(|i| (i, i + 1)).collect())),
        ("tree", coupled((2..=n).map(|i| (i / 2, i)).collect())),
        ("grid", coupled(grid(WIDTH))),
        ("square grid", coupled(grid(n.isqrt()))),
        (
            "box",
            format!(
                "maximise {}\n{}",
                joined("x#^2*x@ - x#*x@", n, " + "),
                joined("given -1 <= x# <= 2", n, "\n")
            ),
        ),
        (
            "plane",
            format!(
                "minimise {}\ngiven {} = {n}",
                joined("x#^4 - x#*x@", n, " + "),
                joined("x#", n, " + ")
            ),
        ),
    ]
}
