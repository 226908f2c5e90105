(** * Sums and conditions as data, which compute to the formulas that an export spells out *)
From Sdpcert Require Export Matrices Sums.
Local Open Scope R_scope.

(** A key names a variable by its indices, or a monomial by its exponents. *)
Notation key := (list nat).

Inductive requirement :=
| Equation (e : terms) (c : Q) | NotNegative (e : terms)
| PsdBlock (n b : nat) | PsdMatrix (n : nat) (rows : list (list terms)).

Lemma real_opposite c : real (- c) = - real c.
Proof. destruct c as [n []]; unfold real; simpl; rewrite opp_IZR; unfold Rdiv; ring. Qed.

Section Spell.
(** The factors for which each key stands. *)
Variable factors_of : key -> list R.

Definition spell_term (k : key) (c : Q) : R :=
  match Qnum c, Qden c, factors_of k with
  | 1%Z, xH, x :: xs => fold_left Rmult xs x
  | (-1)%Z, xH, x :: xs => fold_left Rmult xs (- x)
  | _, _, xs => fold_left Rmult xs (real c)
  end.

Definition spell_next (s : R) '((k, c) : key * Q) : R :=
  match Qnum c with Zneg _ => s - spell_term k (- c) | _ => s + spell_term k c end.

Definition spell (e : terms) : R :=
  match filter (fun t => negb (Qnum (snd t) =? 0)%Z) e with
  | [] => 0
  | (k, c) :: e => fold_left spell_next e (spell_term k c)
  end.

Definition is_met (c : requirement) : Prop :=
  match c with
  | Equation e c => spell e = real c
  | NotNegative e => 0 <= spell e
  | PsdBlock n b => Matrices.psd n (fun i j => spell [([b; i; j], 1%Q)])
  | PsdMatrix n rows => Matrices.psd n (Matrices.matrix (map (map spell) rows))
  end.

Fixpoint are_met (l : list requirement) : Prop :=
  match l with [] => True | [c] => is_met c | c :: l => is_met c /\ are_met l end.

Lemma are_met_all l : are_met l <-> all is_met l.
Proof. induction l as [|c l IH]; [easy|]. cbn [all fold_right]. fold (all is_met l). destruct l; simpl in *; tauto. Qed.

Lemma spell_term_eq k c : spell_term k c = real c * product id (factors_of k).
Proof.
  assert (E : forall xs x, fold_left Rmult xs x = x * product id xs).
  { induction xs; intros; simpl; rewrite ?IHxs; unfold id; ring. }
  unfold spell_term. destruct c as [[|[]|[]] []], (factors_of k); cbn [Qnum Qden]; rewrite E; try reflexivity;
    unfold real, id; simpl; ring.
Qed.

Lemma spell_eq e : spell e = total (fun t => real (snd t) * product id (factors_of (fst t))) e.
Proof.
  unfold spell. rewrite <- (total_filter _ (fun t => negb (Qnum (snd t) =? 0)%Z)).
  2: { intros [k [n d]] _ Z%negb_false_iff%Z.eqb_eq. simpl in Z. subst n. destruct d; unfold real, Rdiv; simpl; ring. }
  destruct (filter _ e) as [|[k c] l]; [easy|]. cbn [total fold_right fst snd]. rewrite <- spell_term_eq.
  generalize (spell_term k c). clear. induction l as [|[k c] l IH]; intros s; cbn [fold_left fold_right fst snd]; [ring|].
  rewrite IH. unfold spell_next. destruct (Qnum c); rewrite spell_term_eq, ?real_opposite; ring.
Qed.
End Spell.

(** Proves that a formula is what [spell] or [are_met] makes of some data, which the virtual machine
    works out first. The comparison is literal, so that it fails fast. *)
Ltac spelt_out :=
  intros;
  lazymatch goal with |- ?formula = ?meaning ?data =>
    let known := eval vm_compute in data in
    refine (@eq_trans _ formula (meaning known) _ _ (f_equal meaning _)); [|vm_cast_no_check (eq_refl known)]
  end;
  cbv -[Rplus Rminus Rmult Rdiv Ropp Rle IZR pow Matrices.psd Matrices.matrix];
  lazymatch goal with |- ?a = ?b => constr_eq a b; reflexivity end.

(** The names of a number, as an export states them. *)
Lemma names_number c : names (Number c) (real c).
Proof. easy. Qed.

Lemma names_unique e u v : names e u -> names e v -> u = v.
Proof. intros U V. destruct (U (fun _ => 0)), (V (fun _ => 0)). congruence. Qed.

Lemma names_root r v : names (Isolated r) v -> horner v (equation r) = 0 /\ real (lower r) <= v /\ v <= real (upper r).
Proof.
  intros N. destruct (N (fun _ => 0)) as [U <-]. simpl. destruct (only _) as [x H]. simpl. destruct (H U) as [? ?]. lra.
Qed.

(** Proves [p = 0] from the same equation in Horner's form. *)
Ltac by_horner H := refine (eq_trans _ H); cbv [horner equation]; ring.
