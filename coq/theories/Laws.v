(** * The clauses that hold of each function: the tables of docs/certificate.md, proved *)
From Sdpcert Require Export Taylor Terms.

Declare Scope scaled_scope.
Local Infix "+" := plus_ : scaled_scope.
Local Infix "*" := times_ : scaled_scope.
Local Notation "a - b" := (plus_ a (minus_ b)) : scaled_scope.
Local Notation "a > b" := (comparing a Greater b) : scaled_scope.
Local Notation "a >= b" := (comparing a AtLeast b) : scaled_scope.
Local Notation "a == b" := (comparing a Equal b) : scaled_scope.
Local Notation "# n" := (ratio n 1) (at level 1) : scaled_scope.
Local Open Scope scaled_scope.

(** Facts of which one holds, if the conditions imply one of the conclusions. *)
Definition provided (conditions conclusions : list fact) : list fact := map negated conditions ++ conclusions.

(** A law's clause is worked out only if the functions are those that it is about. *)
Local Notation law about conditions conclusions := (about, fun _ : unit => provided conditions conclusions) (only parsing).

Section Table.
(** The first of the functions; their values [v] and arguments [p], with second ones [q]; and any [b]. *)
Variables (f : function) (v0 v1 v2 v3 v4 p0 p1 p2 p3 p4 q0 q1 b : scaled).

Definition laws : list (list function * (unit -> list fact)) := [
  law [f; f] [p0 == p1; q0 == q1] [v0 == v1];
  law [Inverse] [] [p0 == #0; v0 * p0 == #1];
  law [Inverse] [p0 == #0] [v0 == #0];
  law [SquareRoot] [p0 >= #0] [v0 * v0 == p0];
  law [SquareRoot] [p0 == b * b] [v0 * v0 == p0];
  law [SquareRoot] [] [v0 >= #0];
  law [SquareRoot] [#0 > p0] [v0 == #0];
  law [Maximum] [] [p0 >= v0; q0 >= v0];
  law [Maximum] [] [v0 >= p0];
  law [Maximum] [] [v0 >= q0];
  law [Log] [#0 >= p0] [v0 == #0];
  law [Exp] [] [v0 > #0];
  law [Exp; Exp] [p1 > p0] [v1 > v0];
  law [Atan; Atan] [p1 > p0] [v1 > v0];
  law [Log; Log] [p0 > #0; p1 > p0] [v1 > v0];
  law [Exp; Exp; Exp] [p0 + p1 == p2] [v0 * v1 == v2];
  law [Log; Log; Log] [p0 > #0; p1 > #0; p0 * p1 == p2] [v0 + v1 == v2];
  law [Atan; Atan; Atan] [#1 > p0 * p1; p0 + p1 == p2 * (#1 - p0 * p1)] [v0 + v1 == v2];
  law [Sin; Cos] [p0 == p1] [v0 * v0 + v1 * v1 == #1];
  law [Sin; Cos; Sin; Cos; Sin] [p0 == p1; p2 == p3; p0 + p2 == p4] [v0 * v3 + v1 * v2 == v4];
  law [Sin; Cos; Sin; Cos; Cos] [p0 == p1; p2 == p3; p0 + p2 == p4] [v1 * v3 - v0 * v2 == v4];
  law [Exp; Log] [v0 == p1] [v1 == p0];
  law [Log; Exp] [p0 > #0; v0 == p1] [v1 == p0];
  law [Atan; Sin; Cos] [v0 == p1; p1 == p2] [v1 == p0 * v2];
  law [Atan; Pi] [p0 == #1] [#4 * v0 == v1]].
End Table.

Definition call_of (calls : list call) (i : nat) : call := nth i calls (Call Pi #0 #0).

(** The stated facts cover a law about these variables. *)
Definition is_law (calls : list call) (stated : list fact) (related : list nat) (b : scaled) : bool :=
  let v j := whole (variable (nth j related O)) in
  let c j := call_of calls (nth j related O) in
  let p j := argument_1 (c j) in
  let about := map (fun i => callee (call_of calls i)) related in
  forallb (fun i => i <? length calls)%nat related &&
  some (fun l => if same function_beq about (fst l) then covers stated (snd l tt) else false)
    (laws (callee (c O)) (v 0) (v 1) (v 2) (v 3) (v 4) (p 0) (p 1) (p 2) (p 3) (p 4) (argument_2 (c 0)) (argument_2 (c 1)) b)%nat.

(** [n] terms of a series in [u], from the degree [k] on, by Horner's rule. *)
Fixpoint terms_from (a : nat -> scaled) (u : scaled) (k n : nat) : scaled :=
  match n with O => #0 | S n => a k + u * terms_from a u (S k) n end.

Definition series_ size c n r u : scaled := terms_from (fun k => ratio (capped c n r k) (Z.to_pos (size k))) u 0 (S n).

(** Taylor's bound of the degree [2 (j + 1)] on [v = f p]. *)
Definition taylor (f : function) (p v : scaled) (j : nat) (is_upper : bool) : option (list fact) :=
  let bound conditions size c r u :=
    let s := series_ size c (2 * S j)%nat r u in Some (provided conditions [if is_upper then s >= v else v >= s]) in
  let unit := (if is_upper then 1 else -1)%Z in
  match f, is_upper with
  | Exp, false => bound [] factorial (fun _ => 1%Z) 0%Z p
  | Exp, true => bound [#1 >= p] factorial (fun _ => 1%Z) 3%Z p
  | Log, false => bound [p >= ratio 1 2] degree_or_one zigzag (-2)%Z (p - #1)
  | Log, true => bound [p > #0] degree_or_one zigzag 0%Z (p - #1)
  | Sin, _ => bound [] factorial wave unit p
  | Cos, _ => bound [] factorial (fun k => wave (S k)) unit p
  | Atan, _ => bound [] degree_or_one wave unit p
  | _, _ => None
  end.

Local Open Scope R_scope.

Section Soundness.
Variables (reals : list R) (wholes : list Z) (y : nat -> R) (calls : list call).
Hypothesis realised : realises reals wholes y calls.

Lemma provided_sound conditions conclusions :
  fold_right (fun f rest => is_true 0 y f -> rest) (fold_right (fun f rest => is_true 0 y f \/ rest) False conclusions) conditions ->
  one_holds y (provided conditions conclusions).
Proof.
  unfold one_holds, provided. induction conditions as [|f l IH]; simpl.
  - induction conclusions as [|f l IH]; [easy|]. intros [|(g & ? & ?)%IH]; [exists f|exists g]; simpl; auto.
  - intros H. destruct (Classical_Prop.classic (is_true 0 y f)) as [(g & ? & ?)%H%IH|?%negated_true]; eauto.
Qed.

Lemma worth_numeral n : worth y (ratio n 1) = IZR n.
Proof. rewrite worth_ratio. field. Qed.

Lemma variable_worth i : (i <? length calls)%nat = true -> let c := call_of calls i in
  worth y (whole (variable i)) = result reals wholes (callee c) (worth y (argument_1 c)) (worth y (argument_2 c)).
Proof. intros I%Nat.ltb_lt. cbv zeta. rewrite worth_whole, ev_variable. now apply realised, nth_error_nth'. Qed.

(** From a clause to what it says of real numbers. *)
Ltac spell :=
  apply provided_sound; cbn [fold_right]; rewrite !comparing_true; cbn [related];
  repeat rewrite ?worth_numeral, ?worth_plus, ?worth_times, ?worth_minus.

Lemma laws_hold f (v p q : nat -> scaled) b :
  all (fun l => (forall j g, nth_error (fst l) j = Some g -> worth y (v j) = result reals wholes g (worth y (p j)) (worth y (q j))) ->
                one_holds y (snd l tt))
    (laws f (v 0) (v 1) (v 2) (v 3) (v 4) (p 0) (p 1) (p 2) (p 3) (p 4) (q 0) (q 1) b)%nat.
Proof.
  repeat apply conj; try exact I; cbn [fst snd]; intros V; spell;
    rewrite ?(V 0%nat _ eq_refl), ?(V 1%nat _ eq_refl), ?(V 2%nat _ eq_refl), ?(V 3%nat _ eq_refl), ?(V 4%nat _ eq_refl);
    clear V; cbn [result]; generalize (worth y (p 0%nat)); intros a.
  - intros -> ->. now left.
  - destruct (Req_dec a 0); [now left|right; left; now field].
  - intros ->. left. exact Rinv_0.
  - left. apply sqrt_sqrt. lra.
  - intros ->. left. apply sqrt_sqrt. nra.
  - left. apply Rle_ge, sqrt_pos.
  - left. apply sqrt_neg_0. lra.
  - apply Rmax_case; lra.
  - left. apply Rle_ge, Rmax_l.
  - left. apply Rle_ge, Rmax_r.
  - left. unfold ln. destruct (Rlt_dec 0 a); [exfalso; lra|easy].
  - left. apply exp_pos.
  - left. now apply exp_increasing.
  - left. now apply atan_increasing.
  - left. now apply ln_increasing.
  - intros <-. left. now rewrite exp_plus.
  - intros ? ? <-. left. now rewrite ln_mult.
  - left. now apply atan_sum.
  - intros <-. left. apply sin2_cos2.
  - intros <- <- <-. left. now rewrite sin_plus.
  - intros <- <- <-. left. now rewrite cos_plus.
  - intros <-. left. apply ln_exp.
  - intros ? <-. left. now apply exp_ln.
  - intros <- <-. left. apply sin_of_atan.
  - intros ->. left. rewrite atan_1. field.
Qed.

Theorem is_law_sound stated related b : is_law calls stated related b = true -> one_holds y stated.
Proof.
  intros [B (l & I & C)%some_sound]%andb_prop. destruct (same _ _ _) eqn:S; [|easy].
  apply (same_eq _ internal_function_dec_bl) in S. apply (covers_sound _ _ _ C).
  set (c j := call_of calls (nth j related O)).
  apply (proj1 (all_In _ _) (laws_hold _ (fun j => whole (variable (nth j related O))) (fun j => argument_1 (c j)) (fun j => argument_2 (c j)) b) l I).
  intros j g. rewrite <- S, nth_error_map. unfold c. destruct (nth_error related j) as [i|] eqn:N; [|easy]. intros [= <-].
  rewrite (nth_error_nth _ _ _ N). rewrite forallb_forall in B. eapply variable_worth, B, nth_error_In, N.
Qed.

Lemma worth_series size c n r u : (forall k, 0 < size k)%Z -> worth y (series_ size c n r u) = series size c n r (worth y u).
Proof.
  intros P. unfold series_, series. generalize (S n). intros m.
  transitivity (sum m (fun k => IZR (capped c n r (0 + k)) / IZR (size (0 + k)%nat) * worth y u ^ k)); [|easy].
  generalize O. induction m; intros k; [apply worth_numeral|]. cbn [terms_from].
  rewrite worth_plus, worth_times, worth_ratio, IHm, sum_first, Z2Pos.id, Nat.add_0_r, <- sum_scale by easy.
  f_equal; [ring|]. apply sum_ext. intros i _. rewrite Nat.add_succ_comm. cbn [pow]. ring.
Qed.

Theorem taylor_sound f p q v j is_upper l : worth y v = result reals wholes f (worth y p) q ->
  taylor f p v j is_upper = Some l -> one_holds y l.
Proof.
  assert (D : forall k, (0 < degree_or_one k)%Z) by (unfold degree_or_one; lia). pose proof factorial_positive as F.
  pose proof (exp_bounds j (worth y p)) as E. pose proof (ln_bounds j (worth y p + - (1))) as L. pose proof (atan_bounds j (worth y p)) as A.
  pose proof (wave_bounds j (worth y p) 0) as S. pose proof (wave_bounds j (worth y p) 1) as C.
  replace (1 + (worth y p + - (1))) with (worth y p) in L by ring. unfold taylor. revert E L A S C. generalize (2 * Datatypes.S j)%nat. intros n.
  change (fun k => wave (0 + k)) with wave. change (1 + ?k)%nat with (Datatypes.S k).
  change (wave 0) with 0%Z. change (wave 1) with 1%Z. change (wave 2) with 0%Z. cbv zeta. intros E L A S C V.
  destruct f, is_upper; try discriminate; intros H; refine (eq_ind _ (fun o => match o with Some l => one_holds y l | None => True end) _ _ H);
    spell; rewrite worth_series, V, ?worth_plus, ?worth_minus, ?worth_numeral, ?worth_ratio by easy; cbn [result];
    [clear - E|clear - E|clear - L|clear - L|clear - S|clear - S|clear - C|clear - C|clear - A|clear - A]; lra.
Qed.
End Soundness.
