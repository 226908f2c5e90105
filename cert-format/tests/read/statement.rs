use crate::{Random, assert_refused};
use sdpcert_format::expression::Expression;
use sdpcert_format::read::{self, ReadError};
use sdpcert_format::statement::Statement;

fn statement(bytes: &[u8]) -> Result<Statement, ReadError> {
    read::statement(bytes, &[])
}

/// Asserts that each text is shown as the plain one, without its first line, and reads back.
#[track_caller]
fn assert_means(cases: &[(&str, &str)]) {
    for (text, plain) in cases {
        let read = statement(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"));
        let shown = read.to_string();
        let lines: Vec<_> = shown.lines().filter(|line| !line.starts_with("variables")).collect();
        assert_eq!(lines.join("; ").replace("; and ", "; "), *plain, "{text}");
        assert_eq!(statement(shown.as_bytes()), Ok(read), "{text}");
    }
}

#[test]
fn expressions_have_many_spellings() {
    #[rustfmt::skip]
    assert_means(&[
        ("x**2 + 1.1 == 2*x/y", "x^2 + 11/10 = 2*x/y"),
        ("−x₁ ≤ 2x₁⁴ − x₂⁻¹", "-x1 <= 2*x1^4 - 1/x2"),
        (r"$\frac{a^3}{bc} + \dfrac12 b \cdot \frac 1 c \ge \left( a \right)^{2}$", "a^3/(b*c) + 1/2*b/c >= a^2"),
        (r"\sqrt{x} + \sqrt[3]{x y} + \sqrt2 y \neq \lvert \alpha_1 \rvert", "sqrt(x) + (x*y)^(1/3) + sqrt(2)*y != abs(alpha1)"),
        ("√3/2 + 2√(x + 1) + ∛x > root(x, 5) + cbrt(2)", "sqrt(3)/2 + 2*sqrt(x + 1) + x^(1/3) > x^(1/5) + 2^(1/3)"),
        ("x^(3/2) + x^0.5 < x^(-2/3)", "sqrt(x)^3 + sqrt(x) < 1/(x^(1/3))^2"),
        ("|x||y| + 2|x - |y|| >= Abs(x) + |y|x", "abs(x)*abs(y) + 2*abs(x - abs(y)) >= abs(x) + abs(y)*x"),
        ("[1 + x] [x - 2]^2 >= 1/2 x", "(1 + x)*(x - 2)^2 >= 1/2*x"),
        ("x >= root(t^3/2 - t - 1, 1, 5/2)", "x >= root(t^3 - 2*t - 2, 1, 5/2)"),
        ("(1/2)^2 + x/(1/2) + 2/x > 2^-1*x + (x*y)*y + ∜x", "(1/2)^2 + x/(1/2) + 2/x > 1/2*x + x*y*y + x^(1/4)"),
        (r"√(x)y + \sqrt x y > \sqrt{x}^2 + x [-y]", "sqrt(x)*y + sqrt(x)*y > sqrt(x)^2 + x*(-y)"),
        (r"\lambda_1x > \mu_k\left(x + 1\right) + 1/2 \left(x + \mu_k\right)", "lambda1*x > mu_k*(x + 1) + 1/2*(x + mu_k)"),
        ("x/x + 0*sqrt(y) >= 1", "x/x + 0*sqrt(y) >= 1"),
    ]);
}

#[test]
fn letters_that_are_variables_multiply() {
    #[rustfmt::skip]
    assert_means(&[
        ("a + b + c >= 2ab^2 + abc(a + 1)", "a + b + c >= 2*a*b^2 + a*b*c*(a + 1)"),
        ("a(b + c) >= ab", "a*(b + c) >= a*b"),
        ("x_1x_2 <= x_1^2 + x_2^2", "x1*x2 <= x1^2 + x2^2"),
        ("variables a, b; ab >= ba", "a*b >= b*a"),
        ("variables a, b, ab; ab^2 >= a", "ab^2 >= a"),
        ("alpha a + cost^2 >= x_max", "alpha*a + cost^2 >= x_max"),
        ("a + b > 2 ab", "a + b > 2*a*b"),
        ("i + n > 2*in + t + r + tr", "i + n > 2*i*n + t + r + t*r"),
        ("find p, q and r; p > q + r", "find p, q, r; p > q + r"),
        ("find k; x^2 + 1 >= kx", "find k; x^2 + 1 >= k*x"),
    ]);
    let read = statement(b"y + x10 + x2 >= yx2").unwrap();
    assert_eq!(read.variables, ["x2", "x10", "y"]);
}

#[test]
fn chains_and_lists_are_written_out() {
    #[rustfmt::skip]
    assert_means(&[
        ("0 < x <= 1", "0 < x; x <= 1"),
        ("a,b,c > 0", "a > 0; b > 0; c > 0"),
        ("prove 0 < a, b, 1 < c", "0 < a; 0 < b; 1 < c"),
        ("prove a > 0, b, c < 1", "a > 0; b < 1; c < 1"),
        ("prove 0 <= a, b, c <= 1", "0 <= a; 0 <= b; 0 <= c; a <= 1; b <= 1; c <= 1"),
        ("a >= b, c and a + b, a + c != 0", "a >= b; a >= c; a + b != 0; a + c != 0"),
        ("prove 1 >= a, b >= 0, a >= 0, b <= 2", "1 >= a; b >= 0; a >= 0; b <= 2"),
        ("prove 0 <= a, b >= 1, -a < 2, (b) > 0", "0 <= a; b >= 1; -a < 2; b > 0"),
        ("prove 1 >= a, b, c >= 0", "1 >= a; 1 >= b; 1 >= c; a >= 0; b >= 0; c >= 0"),
        ("a > 0, ; b > 0, s.t. b > 1", "a > 0; b > 0; given b > 1"),
        ("prove 1 <= B, x <= B", "1 <= B; x <= B"),
    ]);
}

#[test]
fn hypotheses_are_told_from_goals() {
    for text in [
        "x*y >= 1\ngiven x >= 1 and y >= 1",
        "x*y >= 1 for all x, y >= 1",
        "x*y >= 1 for all real x, y >= 1",
        "x*y >= 1 for all real x, y such that x, y >= 1",
        "For all x, y\nx*y >= 1 if x, y >= 1",
        "x*y >= 1, where x >= 1; y >= 1",
        "x*y >= 1\nsubject to:\nx >= 1\ny >= 1",
        "x*y >= 1\nGiven\n  x >= 1\n\n  y >= 1\n",
        "x*y >= 1 s.t. x >= 1,\ny >= 1",
        "given x >= 1\ngiven y >= 1\nx*y >= 1",
        "if x >= 1 and y >= 1, then x*y >= 1",
        "given\nx >= 1\ny >= 1\nprove that x*y >= 1",
    ] {
        assert_means(&[(text, "x*y >= 1; given x >= 1; given y >= 1")]);
    }
    #[rustfmt::skip]
    assert_means(&[
        ("0 <= x and -y <= 1 given -x = 0", "0 <= x; -y <= 1; given -x = 0"),
        ("x^2 >= 0 for all x and y^2 >= 0 for all y", "x^2 >= 0; y^2 >= 0"),
        ("find k for all x such that x > 1\nx > k", "find k; x > k; given x > 1"),
        ("prove x > 0\nprove x > 1", "x > 0; x > 1"),
        ("such that x > 1\nx > 0", "x > 0; given x > 1"),
        ("find k; x > k such that x > 1", "find k; x > k; given x > 1"),
        ("x^2 > k; find k", "find k; x^2 > k"),
        ("max k; find k; x^2 > k", "find k; maximise k; x^2 > k"),
        ("x > 0 for x > 1 for y > 1 and z > 1 where x > y", "x > 0; given x > 1; given y > 1; given z > 1; given x > y"),
        ("x > 0 if x > 1, x > 2; if x > 3, x > 4\nif x > 5", "x > 0; given x > 1; given x > 2; given x > 3; given x > 4; given x > 5"),
        ("x > 0 if -r <= x, x <= r, -r <= y, y <= r", "x > 0; given -r <= x; given x <= r; given -r <= y; given y <= r"),
        ("min x\nx >= 1\nsuch that x <= 2", "minimise x; given x >= 1; given x <= 2"),
        ("find k, maximize k such that x^2 >= k and k <= 1 if x > 1", "find k; maximise k; x^2 >= k; k <= 1; given x > 1"),
    ]);
    let given = ["a, b > 0", "given a ≠ b"].map(String::from);
    assert_eq!(
        read::statement(b"ab > 0", &given),
        statement(b"a*b > 0 given a > 0, b > 0, a != b")
    );
    let error = read::statement(b"a > 0", &["a".into()]).unwrap_err().to_string();
    assert!(error.starts_with("in `a`: `a` lacks a relation"), "{error}");
}

#[test]
fn two_readings_are_refused() {
    #[rustfmt::skip]
    assert_refused(statement, &[
        ("a/bc >= a + b + c", "line 1: `a/bc` has two readings"),
        ("a/bc^2 >= a + b + c", "line 1: `a/bc^2` has two readings"),
        ("a/-bc >= a + b + c", "line 1: `a/-bc` has two readings"),
        (r"\sqrt 25 > 0", "line 1: expected `{`"),
        ("prove 0 <= a, b, c >= 1", "line 1: `b` could belong to either relation"),
        ("prove 0 <= a, b, c = 1", "line 1: `b` could belong to either relation"),
        ("max k; x > k; find k", "line 1: `find` must come first"),
        ("1/2a >= 0", "line 1: `1/2a` has two readings"),
        ("9/2(a + b) >= 0", "line 1: `9/2(a + b)` has two readings"),
        (r"9/2\left(a + b\right) >= 0", r"line 1: `9/2\left(a + b\right)` has two readings"),
        (r"f\bigl(x\bigr) >= 0", "line 1: `f` could be a function or a factor"),
        (r"\Sigma a^2 >= 0", r"line 1: `\Sigma` could be a function"),
        ("[x] <= x", "line 1: `x` in square brackets could be its integer part"),
        ("x*y <= r^2 given -r <= x, y <= r", "line 1: `-r <= x` and `y <= r` could be two bounds"),
        ("x*y <= r^2 given r >= x + y, x - y >= -r", "line 1: `r >= x + y` and `x - y >= -r` could be"),
        ("x > 1 for x > 2 and x < 1 for x < 0", "line 1: the second `for` could belong to a second claim"),
        ("x > 1 if x > 2; x < 1, If x < 0", "line 1: the second `if` could belong to a second claim"),
        ("a/b c >= 0", "line 1: `a/b c` has two readings"),
        (r"2\frac12 > 2", r"line 1: `\frac12` after a number could be added"),
        ("x > 1 then x > 0", "line 1: `then` follows what could be a goal or a hypothesis"),
        ("x > 1\nprove x > 0", "line 2: `prove` follows what could be"),
        ("a + b > 0, a, b > 0", "line 1: `b > 0` could be a goal or a hypothesis"),
        ("t < 9\ngiven\n2. t <= 4", "line 3: `2.` could be a label"),
        ("t <= 4 [2]", "line 1: `[2]` could be a label"),
        ("f(x) + f(y) >= f(x + y)", "line 1: `f` could be a function or a factor"),
        ("Σ a^2 >= 0", "line 1: `Σ` could be a function"),
        ("Π(a + b) >= 0", "line 1: `Π` could be a function"),
        ("x^-1/2 > 0", "line 1: `x^-1/2` has two readings"),
        ("2³√x > 0", "line 1: `2³` could end in a power or in the index"),
        ("x^1/2 >= 0", "line 1: `x^1/2` has two readings"),
        ("√2x >= 0", "line 1: `2` may or may not be all that is under the root"),
        ("√ab <= a + b", "line 1: `ab` may or may not be all"),
        ("|2|x| - 1| >= 0", "line 1: the bars pair in two ways"),
        ("xy^2 >= 0", "line 1: `xy` could be one variable or a product"),
        ("xyz^2 >= 0", "line 1: `xyz` could be one variable or a product"),
        ("rate*t >= 0", "line 1: `rate` could be one variable or a product"),
        ("mu >= m + u", "line 1: `mu` could be one variable or a product"),
        ("variables a, b, c, ab; abc > 0", "line 1: `abc` could be one variable or a product"),
        ("2e-1 >= e", "line 1: `2e-1` could have an exponent"),
        ("a != b != c", "line 1: `a != b != c` does not say which sides differ"),
        ("prove a > b, c, d > 0", "line 1: `c` could belong to either relation"),
        ("a > 0 given 0 < a, b < 1, a < b", "line 1: `0 < a` and `b < 1` could be two bounds"),
        ("a > 0 given a > 1 b > 1", "line 1: `a > 1 b > 1` could be one constraint or two"),
        ("a > 0\ngiven a > 1\nb > 1", "line 3: `b > 1` could be a goal or a hypothesis"),
        ("find k; x^2 >= k given k > 0", "line 1: `k` is bound by a hypothesis"),
    ]);
}

#[test]
fn what_is_no_statement_is_refused() {
    #[rustfmt::skip]
    assert_refused(statement, &[
        ("", "there is no goal"),
        ("given x > 0", "there is no goal"),
        ("x^2 + 1", "line 1: `x^2 + 1` lacks a relation"),
        ("x > 0 given x", "line 1: `x` lacks a relation"),
        ("a > 0 given a*x > 0 for all x", "line 1: `x` lacks a relation"),
        ("x > 0 for x", "line 1: `x` lacks a relation"),
        ("x > 0 for all x + 1", "line 1: `x + 1` lacks a relation"),
        ("x > 0 for all y", "line 1: `y` follows `for all`, and is no variable"),
        ("find k; x^2 > k for all x, k", "line 1: `k` follows `for all`, and is no variable"),
        ("x^2 > 0 given x > 0 or x < 0", "connectives, integers and further functions"),
        ("x > y, 5", "line 1: `5` lacks a relation"),
        ("x > 0 given", "line 1: expected a number, a name or `(`"),
        ("x > 0 given x > 0 integer", "line 1: `x > 0` is no list of names"),
        ("o + r > 0 or", "line 1: expected a number, a name or `(`"),
        ("sin(x) <= 1", "connectives, integers and further functions"),
        ("erf(x) <= 1", "line 1: `erf` is no function here"),
        ("cosh^2(x) >= 1", "connectives, integers and further functions"),
        ("x^sqrt(2) > 0", "connectives, integers and further functions"),
        ("x > 0 given real x > 1", "line 1: `real` is no function here"),
        ("sqrt[2] > 1", "line 1: `sqrt[2]` is no function here"),
        ("sqrt(x, y) > 1", "line 1: functions such as `sqrt(x, y)`"),
        (r"\sum a > 0", "line 1: expected a range"),
        (r"\int a > 0", r"line 1: LaTeX commands such as `\int`"),
        ("x_{i} > 0", "line 1: an index in brackets must be a number"),
        ("pi > 3", "connectives, integers and further functions"),
        ("2^x > 0", "connectives, integers and further functions"),
        ("1/0 > x", "line 1: `0` makes a division by zero"),
        ("0^-1 > x", "line 1: `0^-1` makes a division by zero"),
        ("x > given x > 1", "line 1: expected a number, a name or `(`, found `given`"),
        ("cos*x > 0", "line 1: `cos` is no function here"),
        ("2*abs > x", "line 1: `abs` is no function here"),
        ("floor^2 > x", "line 1: `floor` is no function here"),
        ("big x > 0", "line 1: `big` means nothing here"),
        ("x/0 > 0", "line 1: `0` makes a division by zero"),
        ("root(x, 1) > 0", "line 1: `1` must be a whole number above 1"),
        ("root(x*y, 1, 2) > 0", "line 1: `x*y` must be a polynomial in one letter"),
        ("root(x, 2, 1) > 0", "line 1: `2` must be below"),
        ("variables x; x > y", "line 1: `y` is not in the list of variables"),
        ("variables min; 0 < min", "`min` cannot be the name of a variable"),
        ("min x; max x", "line 1: there is a second objective"),
        ("x > 2^(2^79999*4)", "line 1: a computed number's length in bits exceeds"),
        ("x^1001 > 0", "line 1: the degree exceeds"),
        (&format!("{}x > 0", "√".repeat(65)), "line 1: the depth of parentheses exceeds"),
        (&format!("{0}x > {0}x", "x, ".repeat(400)), "line 1: the number of comparisons exceeds"),
        (&format!("{}x > {}x", "x, ".repeat(400), " ".repeat(50_000) + "x +" + &" ".repeat(50_000)), "the length of the comparisons exceeds"),
    ]);
}

#[test]
fn a_constant_has_no_variables() {
    assert_eq!(read::constant("−3 + 2√3").unwrap().show(&[]), "-3 + 2*sqrt(3)");
    assert_refused(
        |bytes| read::constant(str::from_utf8(bytes).unwrap()),
        &[
            ("2x", "line 1: `x` is not a number"),
            ("1, 5", "line 1: expected the end of the number"),
            ("", "line 1: expected a number"),
        ],
    );
}

fn expression(random: &mut Random, depth: usize) -> String {
    #[rustfmt::skip]
    const FORMS: [&str; 18] = [
        "A + B", "A - B", "-A", "A*B", "A/B", "A*(B)", "(A)(B)", "(A)/(B)", "(A)", "[A]", "(A)^2", "(A)^-1",
        "(A)^(2/3)", "(A)^(-1/2)", "sqrt(A)", "abs(A)", r"\frac{A}{B}", r"\sqrt[3]{A}",
    ];
    if depth == 0 || random.below(4) == 0 {
        return random
            .pick(&["x", "y", "xy", "2x", "1", "2", "0.25", "root(t^2 - 2, -3/2, 0)"])
            .into();
    }
    let (form, a, b) =
        (random.pick(&FORMS), expression(random, depth - 1), expression(random, depth - 1));
    form.replace('A', &a).replace('B', &b)
}

#[test]
fn a_statement_reads_back_from_its_plain_text() {
    const STATEMENTS: usize = 5_000;
    let (mut random, mut accepted) = (Random(2), 0);
    for _ in 0..STATEMENTS {
        let [a, b, c] = [4, 3, 2].map(|depth| expression(&mut random, depth));
        let relation = random.pick(&["<", "<=", "=", "!=", ">=", ">"]);
        let text = match random.below(3) {
            0 => format!("{a} {relation} {b}; {c} < 1; 0 < {b} given x, y > 0"),
            1 => format!("minimise {a} given {b} {relation} {c}, x < y"),
            _ => format!("find y; maximise {c}; {a} {relation} {b} given x > 0"),
        };
        if let Ok(read) = statement(text.as_bytes()) {
            assert_eq!(
                statement(read.to_string().as_bytes()).as_ref(),
                Ok(&read),
                "{text}\n{read}"
            );
            accepted += 1;
        }
    }
    assert!(accepted > STATEMENTS / 2, "{accepted}");
}

#[test]
fn an_empty_sum_or_product_is_shown_as_its_value() {
    let shown = [Expression::Sum, Expression::Product].map(|of| of(Vec::new()).show(&[]));
    assert_eq!(shown, ["0", "1"]);
}

#[test]
fn long_sides_count_by_the_sum_of_their_lengths() {
    let side = format!("x +{}x", " ".repeat(5000));
    assert_means(&[(&format!("{side} > {side}"), "x + x > x + x")]);
}
