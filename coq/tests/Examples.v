(** The tactic, as a user meets it. *)
From Coq Require Import Reals.
From Sdpcert Require Import Tactic.
Open Scope R_scope.
Set Sdpcert Store "proofs".

Theorem motzkin x y : x^4 * y^2 + x^2 * y^4 + 1 >= 3 * x^2 * y^2.
Proof. sdpcert. Qed.

Theorem nesbitt a b c : 0 < a -> 0 < b -> 0 < c -> a / (b + c) + b / (c + a) + c / (a + b) >= 3 / 2.
Proof. sdpcert. Qed.

(** This is no sum of squares over the rationals. *)
Theorem scheiderer x y z :
  0 <= x^4 + x * y^3 + y^4 - 3 * x^2 * y * z - 4 * x * y^2 * z + 2 * x^2 * z^2 + x * z^3 + y * z^3 + z^4.
Proof. sdpcert. Qed.

Goal forall x y, 0 <= x -> 0 <= y -> sqrt (x * y) <= (x + y) / 2. Proof. sdpcert. Qed.
Goal forall x y, x^2 + y^2 = 1 -> x + y <= sqrt 2. Proof. sdpcert. Qed.
Goal forall x y, Rabs (x + y) <= Rabs x + Rabs y. Proof. sdpcert. Qed.
Goal forall x y, 1 < x < y -> ~ x * y <= 0.5 /\ (x < 0 \/ Rsqr y > 1). Proof. sdpcert. Qed.
Goal forall x, x^2 < 0 -> False. Proof. sdpcert. Qed.
Goal forall (f : R -> R) (n : nat) x, n = n -> 2 * f x <= f x ^ 2 + 1. Proof. sdpcert. Qed.

(** Hypotheses with connectives. *)
Goal forall x y, (x >= 1 /\ y >= 1) \/ (x <= -1 /\ y <= -1) -> x * y >= 1. Proof. sdpcert. Qed.
Goal forall x, (x >= 1 \/ x <= -1) \/ x = 5 -> x * x >= 1. Proof. sdpcert. Qed.
Goal forall x y, (x > 0 -> y > 1) -> (x <= 0 -> y < -1) -> y * y > 1. Proof. sdpcert. Qed.
Goal forall x y, (x > 0 <-> y > 0) -> x * y >= 0. Proof. sdpcert. Qed.
Goal forall x y, ~ (x > 0 <-> y > 0) -> x * y <= 0. Proof. sdpcert. Qed.
Goal forall x y, ~ (x > 1 -> y < 1) -> (x = 2 -> False) -> x * y > 1 /\ x <> 2. Proof. sdpcert. Qed.

(** Division by zero, and the root of a negative number, give 0. *)
Goal forall x, x * (1 / x) <= 1. Proof. sdpcert. Qed.
Goal forall x y, 1 < x / y -> y <> 0. Proof. sdpcert. Qed.
Goal forall x, x <= sqrt x * sqrt x. Proof. sdpcert. Qed.
Goal forall x, 0 < 1 / (x^2 - x + 1). Proof. sdpcert. Qed.
Goal forall x, 0 <= / (1 + / x)^2. Proof. sdpcert. Qed.

Goal forall x y, x / 0 + y / (1 - 1) = 0. Proof. sdpcert. Qed.

(** Numerals with an exponent. *)
Goal forall x, 1e-3 <= x <= 2.5e3 -> 1e-6 <= x * x <= 6.25e6. Proof. sdpcert. Qed.

(** Local definitions, of numbers, functions and propositions. *)
Goal forall x, let y := x * x in let z := y + 1 in z < 2 -> x < 1. Proof. sdpcert. Qed.
Goal forall x, let f t := t * t in let P := f x < 1 in P -> P /\ x < 1. Proof. sdpcert. Qed.
Goal forall x, (let y := x * x in y < 1) -> x < 1. Proof. sdpcert. Qed.

(** Minima and maxima. *)
Goal forall x y, Rmin x y * Rmax x y = x * y. Proof. sdpcert. Qed.
Goal forall x y z, Rmax (Rabs x) (Rmax (Rabs y) (Rabs z)) <= 1 -> x * y + z <= 2. Proof. sdpcert. Qed.
Goal forall x, 1 / Rmax 1 x <= 1. Proof. sdpcert. Qed.

(** Parts that say nothing of real numbers are left out. *)
Goal forall (P : Prop) x, (x >= 1 /\ P) \/ (P /\ x <= -1) -> x * x >= 1. Proof. sdpcert. Qed.
Goal forall (P : Prop) x, ~ (x > 1 \/ P) -> (P <-> x > 5) -> x < 2. Proof. sdpcert. Qed.
Goal forall x, x > 1 -> x < 0 \/ forall y, y > 1 -> x * y > 1. Proof. sdpcert. Qed.

(** Cases do not multiply. *)
Goal forall a b c d e f g h i j k l,
  a = 0 \/ a = 1 -> b = 0 \/ b = 1 -> c = 0 \/ c = 1 -> d = 0 \/ d = 1 -> e = 0 \/ e = 1 -> f = 0 \/ f = 1 ->
  g = 0 \/ g = 1 -> h = 0 \/ h = 1 -> i = 0 \/ i = 1 -> j = 0 \/ j = 1 -> k = 0 \/ k = 1 -> l = 0 \/ l = 1 ->
  a * l <= a.
Proof. sdpcert. Qed.

(** Integers. *)
Goal forall n, IZR n <= IZR n ^ 2. Proof. sdpcert. Qed.

(** Transcendental functions. *)
Theorem bennett x : 0 <= x <= 1 -> (1 + x) * ln (1 + x) - x >= x^2 / 3. Proof. sdpcert. Qed.
Goal forall x, exp x >= 1 + x. Proof. sdpcert. Qed.
Goal forall x y, 0 < y -> x * y <= exp x + y * ln y - y. Proof. sdpcert. Qed.
Goal forall x, 0 < x < PI / 2 -> (sin x / x) ^ 3 > cos x. Proof. sdpcert. Qed.
Goal forall x, 3 + 4 * cos x + cos (2 * x) >= 0. Proof. sdpcert. Qed.
Goal forall x, 0 <= x <= 2 -> atan x <= x. Proof. sdpcert. Qed.
Goal 3.14159 < PI < 3.1416 /\ exp PI - PI < 20 /\ tan 1 > 1.5 /\ cosh 1 < sqrt 3. Proof. sdpcert. Qed.
Goal forall x, x <= 1 -> ln x <= 0. Proof. sdpcert. Qed.

(** Hypotheses that Coq does not clear. *)
Section Hypotheses.
  Variables (a b : R) (n : nat).
  Hypotheses (small : 0 < a < 1) (large : b > 1 \/ b < -1) (other : n = n /\ n = n) (no : ~ (a > 2 /\ b > 2)).
  Let c := a * a.
  Goal c < b * b. Proof. sdpcert. Qed.
  Goal 1 < 1 / a. Proof. sdpcert. Qed.
End Hypotheses.
Goal forall x (H : 0 < x < 1) (f : 0 < x < 1 -> R), f H = x -> f H * f H < x. Proof. sdpcert. Qed.

(** The library's names stay inside it. *)
Fail Check add.
Fail Check statement.

Print Assumptions scheiderer.
Print Assumptions bennett.
