//! Definitions, families, sums, derivatives and templates.

use crate::assert_refused;
use crate::logic::{assert_means, shown, statement};

#[test]
fn indices_are_written_out() {
    #[rustfmt::skip]
    assert_means(&[
        ("let n = 3\nvariables x[1..n]\nminimise sum(i = 2..n, (x[i] - x[i - 1]^2)^2)\ngiven 0 <= x[i] <= i for i = 1..n - 1",
         "minimise (x2 - x1^2)^2 + (x3 - x2^2)^2; given 0 <= x1; given x1 <= 1; given 0 <= x2; given x2 <= 2"),
        ("variables x[0..1], t; prod(i = 0..1, x[i] + t)^2 >= x_0 x[1]", "((x0 + t)*(x1 + t))^2 >= x0*x1"),
        ("variables a[1..2, 1..2]; sum(i = 1..2, j = i..2, a[i, j]) > a[2, 1]", "a1_1 + a1_2 + a2_2 > a2_1"),
        (r"variables x[1..2]; \sum_{i=1}^{2} x_i^2 + 1 > \prod_{i=1}^2 (x_{3-i} + 1)", "(x1^2 + x2^2) + 1 > (x2 + 1)*(x1 + 1)"),
        ("sum(k = -1..1, k*x^k) > sum(k = 1..0, x) + prod(k = 1..0, x)", "(-1)/x + 0*x^0 + 1*x > 0 + 1"),
        ("variables x[1..2]; x[i] <= max(j = 1..2, x[j]) for i in 1..2", "x1 <= max(x1, x2); x2 <= max(x1, x2)"),
        ("variables x[1..2], t; t > 0 given t > 1, x[i] > t for i = 1..2, t < 9", "t > 0; given t > 1; given x1 > t; given x2 > t; given t < 9"),
        ("variables x[1..2]; (x[i] > 0 for i = 1..2) or False given x integer", "((x1 > 0 and x2 > 0) or False); given x1 integer; given x2 integer"),
        ("let s = a + b, d = 2\nlet p = s^d\np >= 2*s - d(d - 1)", "(a + b)^2 >= 2*(a + b) - 2*(2 - 1)"),
        ("find c[0..1]; x^2 >= sum(i = 0..1, c[i]*x^i)", "find c0, c1; x^2 >= c0*x^0 + c1*x"),
    ]);
}

#[test]
fn variables_are_permuted() {
    #[rustfmt::skip]
    assert_means(&[
        (r"\sum_{cyc} p^2 q + 1 >= \frac12 \sum_{cyc} qr given r > 0, q > p", "(p^2*q + q^2*r + r^2*p) + 1 >= 1/2*(q*r + r*p + p*q); given r > 0; given q > p"),
        (r"\sum_{sym} a^2 b >= \prod_{\text{cyc}} (b + c)", "a^2*b + b^2*a + c^2*a + a^2*c + b^2*c + c^2*b >= (b + c)*(c + a)*(a + b)"),
        ("sum(cyc(a, b), t*a) > 0", "t*a + t*b > 0"),
        ("variables x[1..3]; ∑_{cyc} x1/x2 > 0", "x1/x2 + x2/x3 + x3/x1 > 0"),
        ("find k; sum(cyc, a) > k*a*b*c", "find k; a + b + c > k*a*b*c"),
    ]);
}

#[test]
fn derivatives_follow_the_rules() {
    #[rustfmt::skip]
    assert_means(&[
        ("diff(x^3*y - x + y, x) > diff(y, x)", "3*x^2*y - 1 > 0"),
        ("diff(1/(x + y), y) < diff(sqrt(2x), x)", "-1/(x + y)^2 < 1/(2*sqrt(2*x))*2"),
        ("diff(x^2*y^2, x, y) > diff(x^3, x, 2)", "2*x*2*y > 3*2*x"),
        ("diff(3*x/2, x) > 0", "3*(1/2) > 0"),
        ("find V = polynomial(x, y, 1); diff(V, y) > V", "find V0_0, V1_0, V0_1; V0_1 > V0_0 + V1_0*x + V0_1*y"),
    ]);
    let barrier = "find B = polynomial(x, y, 4)\nB <= 0 for x^2 + y^2 <= 1/4\nB > 0 for x > 1\ndiff(B, x)*y <= 0";
    let read = statement(barrier.as_bytes()).unwrap();
    assert_eq!((read.unknowns.len(), read.goals.len()), (15, 3));
    assert!(shown(&read).contains("B4_0*4*x^3"), "{}", shown(&read));
}

#[test]
fn what_is_unclear_is_refused() {
    #[rustfmt::skip]
    assert_refused(statement, &[
        ("variables x[1..2]; sum(i = 1..2, x[i + 1]) > 0", "line 1: `x[i + 1]` is x[3], which is not declared"),
        ("variables x[1..2]; x[1/2] > 0", "line 1: `1/2` must be a whole number"),
        ("variables x[1..2]; x > 0", "line 1: `x` is a family"),
        ("find c[1..2]; x^2 > c[3]", "line 1: `c[3]` is not declared"),
        ("variables x[1..n]; x1 > 0", "line 1: `n` must be a whole number"),
        ("variables x[-1..1]; x1 > 0", "line 1: `x` has a negative index"),
        ("sum(i = 1..2, x[i - 1]) > 0", "line 1: `x` seems to have an index"),
        ("sum(i = 1..2, x_i) > 0", "line 1: `x_i` seems to have an index"),
        ("sum(i = 1..2, i) > i", "`i` stands both for an index and for a variable"),
        ("sum(i = 1..2, sum(i = 1..2, i)) > 0", "line 1: the index `i` has a meaning already"),
        ("let a = b, b = a; a > 0", "line 1: `a` is defined by itself"),
        ("let a = 1, a = 2; a > 0", "line 1: `a` is defined twice"),
        ("let f = x^2; f(x + 1) > 0", "line 1: `f` could be a function"),
        ("let f = x^2; f(1) > 0", "line 1: `f(1)` could be a function"),
        ("let f(x) = x^2; f > 0", "line 1: expected `=`"),
        ("let k = 2; kx > x", "line 1: `kx` could be one variable or a product"),
        (r"\sum_{cyc} a*b > 0", r"line 1: `\sum_{cyc} a*b` leaves open which variables"),
        (r"\sum_{cyc} a > b*c*t", r"line 1: `\sum_{cyc} a` leaves open which variables"),
        (r"\sum_{cyc} a \sum_{cyc} b > c", r"line 1: `a \sum_{cyc} b` may or may not be all"),
        (r"\prod_{cyc} (a + b)/8 > c", "line 1: `(a + b)/8` may or may not be all"),
        ("diff(|x|, x) > 0", "line 1: `diff` cannot take `abs`"),
        ("diff(x, 2x) > 0", "line 1: `2x` must be a variable"),
        ("0 < max(i = 1..0, i)", "line 1: `max(i = 1..0, i)` has no terms"),
        ("find V = polynomial(4); V > 0", "line 1: `4` must be a degree after variables"),
    ]);
}

#[test]
fn short_texts_cannot_ask_for_endless_work() {
    let chain = |step: &str, count| {
        let each = |k| format!("let a{k} = {}; ", step.replace('a', &format!("a{}", k - 1)));
        format!("let a0 = x; {}a{count} > 0", (1..=count).map(each).collect::<String>())
    };
    for text in [
        "variables x[1..10^4, 1..10^4]; 1 > 0",
        "variables x[1..20]; sum(sym, x1) > 0",
        "find V = polynomial(a, b, c, d, 1000); V > 0",
        &chain("a + 1", 1000),
    ] {
        let error = statement(text.as_bytes()).unwrap_err();
        assert!(error.cause.is_past_limit(), "{text}: {error}");
    }
}
