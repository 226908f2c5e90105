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

(** The library's names stay inside it. *)
Fail Check add.
Fail Check statement.

Print Assumptions scheiderer.
