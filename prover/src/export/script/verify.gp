\\ Defines an exact solution of a semidefinite program, and verifies the claim about it.
\\
\\ Run it with `gp -q FILE`. It leaves alpha, X (a vector of blocks) and y defined, modulo q(t).
\\
\\ The matrix side is <A_k, X> = b_k with X PSD. The lmi side is Z = sum y_k A_k - C PSD. Free blocks
\\ are free in X and zero in Z. With objective = [c, s], the values are c + s <C, X> and c + s b.y.
\\
\\ The data are at the end. A number is a list of coefficients of 1, alpha, alpha^2, ..., where alpha
\\ is the root of q in the interval. A matrix lists [block, row, column, number] for its upper
\\ triangle. An optional item is a list of length 0 or 1. For a polynomial, sos holds it, its
\\ multiplier, and each block's weight and monomials.
\\
\\ The claim is made of lemmas, each with a field of its own. In A, b, C and the objective, a number
\\ lists the coefficients of 1 and of the lemma's factors, which are formulas with the values of their
\\ roots. Points of a strict block must be definite. An almost point meets its side's equations, and is
\\ PSD on the face that steps of the other side leave. mapget(value_of, "P") is the user's variable P.

default(debugmem, 0);
default(parisizemax, 2^32);

require(condition, failure) = if(!condition, error("NOT verified: ", failure));

number(v) = if(#v == 1, v[1], Mod(Polrev(v, 't), Polrev(q, 't)));

\\ Bisects the interval until Horner's rule, in interval arithmetic, excludes zero.
signof(a) =
{
  my(p = liftall(a), f = Polrev(q, 't), range, middle);
  while(p != 0,
    range = [0, 0];
    foreach(Vec(p), c,
      range = concat(range[1] * interval, range[2] * interval);
      range = [vecmin(range) + c, vecmax(range) + c]);
    if(range[1] * range[2] > 0, return(sign(range[1])));
    for(round = 1, 32,
      middle = vecsum(interval) / 2;
      interval[1 + (subst(f, 't, interval[1]) * subst(f, 't, middle) < 0)] = middle));
  0;
}

\\ The blocks of sum factors[k] * matrices[k].
combination(factors, matrices) =
{
  my(M = [matrix(block[2], block[2]) | block <- blocks]);
  for(k = 1, #factors, foreach(matrices[k], e,
    M[e[1]][e[2], e[3]] += factors[k] * number(e[4]);
    M[e[1]][e[3], e[2]] = M[e[1]][e[2], e[3]]));
  M;
}

inner(entries, M) = vecsum([(2 - (e[2] == e[3])) * number(e[4]) * M[e[1]][e[2], e[3]] | e <- entries]);

\\ Shows by elimination that S is PSD on the columns of V, and returns a basis of its kernel there.
nullspace(S, V) =
{
  if(#V == 0, return(V));
  my(G = V~ * S * V, W = G);
  for(k = 1, #W,
    require(signof(W[k, k]) > 0 || W[, k] == 0, "a block is not PSD");
    if(W[k, k] != 0, for(j = k + 1, #W, W[, j] -= W[k, j] / W[k, k] * W[, k])));
  V * matker(G);
}

\\ Cuts each block's face by a matrix. A nonnegative block is diagonal, so this serves for it too.
cut(M, faces) = vector(#faces, k, nullspace(M[k], faces[k]));
whole() = [if(block[1] == "free", [;], matid(block[2])) | block <- blocks];
dimension(faces) = vecsum([#V | V <- faces]);

\\ These two return a matrix and its value, after testing the equations that it must meet.
primal(entries, times_b) =
{
  my(M = combination([1], [entries]));
  for(k = 1, #A, require(inner(A[k], M) == times_b * number(b[k]), "an equation fails"));
  [M, inner(C, M)];
}

dual(numbers, times_C) =
{
  my(v = apply(number, numbers), M = combination(concat(v, [-times_C]), concat(A, [C])));
  for(k = 1, #M, require(blocks[k][1] != "free" || M[k] == 0, "a free block is not zero"));
  [M, sum(k = 1, #b, number(b[k]) * v[k])];
}

\\ The blocks of X, each with its monomials and weight, add up to multiplier * polynomial.
verify_identity() =
{
  my([polynomial, multiplier, summands] = sos[1], total = 0);
  my(v = vector(#multiplier[1][1], k, varhigher(Str("v", k))));
  my(monomial = e -> prod(k = 1, #v, v[k]^e[k]));
  my(expand = terms -> vecsum([monomial(term[1]) * number(term[2]) | term <- terms]));
  foreach(X_point[1], e,
    my([weight, monomials] = summands[e[1]]);
    my(other = if(blocks[e[1]][1] == "free", 1, (2 - (e[2] == e[3])) * monomial(monomials[e[3]])));
    total += number(e[4]) * monomial(monomials[e[2]]) * other * expand(weight));
  require(total == expand(multiplier) * expand(polynomial), "the polynomial identity fails");
}

verify_field() =
{
  my(f = Polrev(q, 't));
  require(polisirreducible(f), "q is reducible");
  require(subst(f, 't, interval[1]) * subst(f, 't, interval[2]) < 0, "q has no root in the interval");
}

is_only_root(v, name) =
{
  my(p = Polrev(name[1], 'x), [low, high] = name[2]);
  signof(v - low) >= 0 && signof(v - high) <= 0 && subst(p, 'x, v) == 0
    && (low == high || polsturm(p / gcd(p, p'), [low, high]) == 1);
}

constant(formula) =
{
  my(kind = formula[1], v = [constant(operand) | operand <- formula[2]], root);
  if(kind == "number", return(number(formula[3])));
  if(kind == "sum", return(vecsum(v)));
  if(kind == "product", return(vecprod(v)));
  if(kind == "power", return(v[1]^formula[3]));
  if(kind == "abs", return(v[1] * signof(v[1])));
  if(kind == "reciprocal", return(1 / v[1]));
  root = number(formula[3]);
  require(if(kind == "root", root^formula[4] == v[1] && (formula[4] % 2 || signof(root) >= 0),
    is_only_root(root, formula[4])), "a root is wrong");
  root;
}

other(which) = if(which == "matrix", "lmi", "matrix");

\\ A point of the side if times is 1, or a step of the other side if it is 0.
solved(which, numbers, times) = if(which == "matrix", primal(numbers, times), dual(numbers, times));

strict_blocks(which) = [pair[2] | pair <- strict, pair[1] == which];

\\ Shows that the point is feasible, and returns its kernel and its value.
feasible(which, numbers) =
{
  my([M, value] = solved(which, numbers[1], 1), kernel = cut(M, whole()));
  foreach(strict_blocks(which), k, require(#kernel[k] == 0, "a block is singular"));
  [kernel, value];
}

\\ The sign of each step's product with a feasible point, and the last face.
reduce(which, list, faces) =
{
  my(signs = [], S, value);
  foreach(list, step,
    [S, value] = solved(other(which), step, 0);
    signs = concat(signs, signof(if(which == "matrix", value, -value)));
    faces = cut(S, faces));
  [signs, faces];
}

confine(which, list) =
{
  my([signs, faces] = reduce(which, list, whole()));
  require(signs == 0, "a step's product is not zero");
  faces;
}

\\ Shows that no point lies in the faces, and returns whether no solution does.
refute(which, list, faces) =
{
  my([signs, last] = reduce(which, list, faces), is_cut = #[k | k <- strict_blocks(which), #last[k] < blocks[k][2]]);
  my(is_negative = #signs && signs == vector(#signs, k, -(k == #signs)));
  require(is_negative || (is_cut && signs == 0), "the steps reach no contradiction");
  is_negative;
}

\\ Shows that the matrices, and those of steps of the other side, vanish on a kernel.
within(kernel, matrices, which, list) =
{
  foreach(concat(matrices, [solved(which, step, 0)[1] | step <- list]), M, for(k = 1, #M,
    require(#kernel[k] == 0 || M[k] * kernel[k] == 0, "a matrix leaves the range of the point")));
}

reaches(which, value, level) =
{
  require(is_only_root(number(level[1]), level[2]), "the value has another name");
  require(signof(number(objective[1]) + objective[2] * value - number(level[1]))
    != if(which == "matrix", -objective[2], objective[2]), "a value is worse than claimed");
}

almost(which, numbers, level, faces) =
{
  my([M, value] = solved(which, numbers[1], 1));
  if(#level, reaches(which, value, level));
  [M, cut(M, faces)];
}

verify_lemma(lemma) =
{
  my([which, fact, polynomial, ends, formulas, level, ranks, P, list, Q, refutation] = lemma, found);
  local(q = polynomial, interval = ends);
  verify_field();
  my(factors = concat([1], apply(constant, formulas)));
  my(datum = v -> [sum(k = 1, #v, v[k] * factors[k])]);
  my(embedded = entries -> [[e[1], e[2], e[3], datum(e[4])] | e <- entries]);
  local(A = apply(embedded, A), b = apply(datum, b), C = embedded(C), objective = [datum(objective[1]), objective[2]]);
  if(fact == "feasible",
      found = dimension(whole()) - dimension(feasible(which, P)[1]);
      require(found == ranks[1], "the rank differs");
      require(found == dimension(confine(which, list)) || !ranks[2], "the rank may be higher"),
    fact == "almost-feasible", almost(which, Q, [], reduce(other(which), list, whole())[2]),
    fact == "attains", reaches(which, feasible(which, P)[2], level),
    fact == "approaches",
      within(feasible(which, P)[1], [almost(which, Q, level, confine(other(which), list))[1]], which, list),
    fact == "unbounded",
      within(feasible(which, P)[1], [], which, list);
      require(refute(other(which), list, whole()), "no direction improves"),
    fact == "infeasible", refute(which, list, whole()),
    found = almost(other(which), Q, level, confine(which, list))[2];
    if(fact != "bounded", refute(which, refutation, found)));
  print("lemma: ", which, " side, ", fact);
}

verify() =
{
  foreach(lemmas, lemma, verify_lemma(lemma));
  require(claim != "optimal" || lemmas[1][6][2] == lemmas[2][6][2], "the two values differ");
  if(#sos, if(#X_point, verify_identity(),
    print("This is about the Gram problem; its derivation from the polynomial is not repeated.")));
  print("verified: ", claim);
}

define() = [number([0, 1]), if(#X_point, combination([1], X_point), []), if(#y_point, apply(number, y_point[1]), [])];

define_variables() =
{
  my(values = Map(), M);
  foreach(named, v,
    M = matrix(v[2], v[3]);
    foreach(v[4], e, M[e[1], e[2]] = number(e[3]) + if(#e[4], I * number(e[4])));
    mapput(values, v[1], if(v[2] * v[3] == 1, M[1, 1], M)));
  values;
}
