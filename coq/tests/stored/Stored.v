(** The certificates beside this file were stored by the tactic of release 2. *)
From Coq Require Import Reals.
From Sdpcert Require Import Tactic.
Open Scope R_scope.
Set Sdpcert Store "proofs".

Theorem mean x y : 0 <= x -> 0 <= y -> sqrt (x * y) <= (x + y) / 2.
Proof. sdpcert. Qed.

Goal forall x, x >= 1 \/ x <= -1 -> 0 < 1 / (x^2 - x + 1) /\ 2 * exp x <= exp x ^ 2 + x * x.
Proof. sdpcert. Qed.

Print Assumptions mean.
