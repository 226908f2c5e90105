(** Written by sdpcert 0.1.0 from a certificate for the problem with SHA-256
    79d5b2fb33b6e21671610364be5d45268ebe8ff038d8784f067439c0d7a29940.

    On both sides, every feasible point obeys the bound and one attains it.

    If you exported this file yourself, only Part 1 needs reading. If someone sent it, state
    the theorem in a file of your own, and run sdpcert-referee on the two. *)

(** * Part 1: the statement *)

Local Set Warnings "-require-in-module".
From Coq Require Import Reals List.
Import ListNotations.
From Sdpcert Require Matrices.
Import Matrices.
Local Open Scope R_scope.

Section matrix_side.
  (** [X b i j] is entry (i, j) of block b. *)
  Variable X : nat -> nat -> nat -> R.

  #[using="X"] Definition feasible : Prop :=
    X 1 1 1 + 2 * X 1 2 2 = 1 /\
    psd 2 (fun i j => X 1 i j).

  #[using="X"] Definition objective : R :=
    4 * X 1 1 2.
End matrix_side.

Section lmi_side.
  (** [y k] multiplies the matrix A_k. *)
  Variable y : nat -> R.

  #[using="y"] Definition lmi : Prop :=
    psd 2 (matrix
     [[y 1; -2];
      [-2; 2 * y 1]]).

  #[using="y"] Definition lmi_objective : R :=
    y 1.
End lmi_side.

Definition statement : Prop :=
  exists bound : R,
  bound^2 - 2 = 0 /\
  7/5 <= bound /\
  bound <= 3/2 /\
  (forall X, feasible X -> objective X <= bound) /\
  (exists X, feasible X /\ objective X = bound) /\
  (forall y, lmi y -> bound <= lmi_objective y) /\
  (exists y, lmi y /\ lmi_objective y = bound).

(** * Part 2: general lemmas *)

From Sdpcert Require Literal.

(** * Part 3: the data, and the proof by computation *)

Module SdpcertEvidence.
Local Notation claimed := statement.
Import Literal.
Import QArith.
Local Open Scope nat_scope.

Definition feasible_data : list constraint :=
  [Equal [T 1 1 [1; 1; 1]; T 2 1 [1; 2; 2]] 1 1;
   Block 2 1].
Lemma feasible_eq X : feasible X = holds (fun k => [of_matrix X k]) feasible_data.
Proof. literally. Qed.

Definition objective_data : expression :=
  [T 4 1 [1; 1; 2]].
Lemma objective_eq X : objective X = denote (fun k => [of_matrix X k]) objective_data.
Proof. literally. Qed.

Definition X_point :=
  blocks 4
  [[[[2]; [0; 1]];
   [[1]]]]%Z.
Definition X_bases : list (list row) :=
  [[Row 2 1 [[0; -1]]%Z;
   Row 1 1 []%Z]].
Definition X_witnesses : list witness :=
  [Witness 1 1 [[]]%Z].
Definition X_step :=
  Step (map (over 1) []%Z)
  [(Given (X_point 1), nth 0 X_witnesses rank_0)].
Definition lmi_data : list constraint :=
  [Matrix 2 [[[T 1 1 [1]]; [T (-2) 1 []]];
   [[T (-2) 1 []]; [T 2 1 [1]]]]].
Lemma lmi_eq y : lmi y = holds (fun k => [of_vector y k]) lmi_data.
Proof. literally. Qed.

Definition lmi_objective_data : expression :=
  [T 1 1 [1]].
Lemma lmi_objective_eq y : lmi_objective y = denote (fun k => [of_vector y k]) lmi_objective_data.
Proof. literally. Qed.

Definition y_list :=
  (map (over 1) [[0; 1]]%Z).
Definition y_point :=
  component y_list.
Definition y_bases : list (list row) :=
  [[Row 1 1 [[0; 1]]%Z;
   Row 2 1 []%Z]].
Definition y_witnesses : list witness :=
  [Witness 1 1 [[]]%Z].
Definition y_step :=
  Step y_list
  [(Implied, nth 0 y_witnesses rank_0)].
Definition optimum :=
  (over 1 [0; 1]%Z).
Definition equation : expression :=
  [T 1 1 [2]; T (-2) 1 [0]].
Lemma equation_eq bound : (bound^2 - 2)%R = denote (powers [bound]) equation.
Proof. literally. Qed.

Definition F :=
  Field (over 2 [0; 1]%Z)
  (Qmake 0x5a827999fcef 0x400000000000)
  (Qmake 1 0x200000000000)
  (Qmake 4 1).

Theorem proof : claimed.
Proof.
  destruct (root_exists F) as [alpha root]; [compute_it|].
  exists (value alpha optimum).
  refine (conj _ (conj _ (conj _ (conj _ (conj _ (conj _ _)))))).
  - rewrite equation_eq. refine (algebraic F alpha root equation optimum _); compute_it.
  - refine (comparison F alpha root AtLeast optimum (over 5 [7]%Z) _); compute_it.
  - refine (comparison F alpha root AtMost optimum (over 2 [3]%Z) _); compute_it.
  - intros X. rewrite feasible_eq, objective_eq.
    refine (duality F alpha root (fun k => [of_matrix X k]) feasible_data objective_data
      true y_bases y_step (over 1 [0; 1]%Z) (over 1 [0; 1]%Z) _); compute_it.
  - exists (fun b i j => value alpha (X_point b i j)). rewrite feasible_eq, objective_eq. split.
    + refine (feasibility F alpha root feasible_data (of_matrix X_point) X_bases X_witnesses _); compute_it.
    + refine (attainment F alpha root Exactly objective_data (of_matrix X_point) (over 1 [0; 1]%Z) _); compute_it.
  - intros y. rewrite lmi_eq, lmi_objective_eq.
    refine (duality F alpha root (fun k => [of_vector y k]) lmi_data lmi_objective_data
      false X_bases X_step (over 1 [0; 1]%Z) (over 1 [0; 1]%Z) _); compute_it.
  - exists (fun k => value alpha (y_point k)). rewrite lmi_eq, lmi_objective_eq. split.
    + refine (feasibility F alpha root lmi_data (of_vector y_point) y_bases y_witnesses _); compute_it.
    + refine (attainment F alpha root Exactly lmi_objective_data (of_vector y_point) (over 1 [0; 1]%Z) _); compute_it.
Qed.
End SdpcertEvidence.

Theorem certified : statement.
Proof. exact SdpcertEvidence.proof. Qed.

Print Assumptions certified.
