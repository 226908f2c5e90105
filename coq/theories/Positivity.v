(** * From a Gram matrix to the inequality that it proves, as formulas *)
From Sdpcert Require Export Spelling Question Steps.
Local Open Scope R_scope.

Fixpoint monomial_factors (x : nat -> R) (m : monomial) : list R :=
  match m with
  | [] => []
  | k :: m => match k with O => [] | 1%nat => [x O] | _ => [x O ^ k] end ++ monomial_factors (fun i => x (S i)) m
  end.

Definition at_values (values : list R) : key -> list R := monomial_factors (fun i => nth i values 0).

(** The highest term is spelt first. *)
Definition region (q : question) : list requirement :=
  map (fun g => NotNegative (rev g)) (inequalities q) ++ map (fun h => Equation (rev h) 0) (equalities q).

Lemma spell_polynomial x g : spell (monomial_factors x) (rev g) = polynomial_at g x.
Proof.
  assert (E : forall m x, product id (monomial_factors x m) = powers x m).
  { induction m as [|[|[|k]] m IH]; intros; simpl; rewrite ?IH; unfold id; ring. }
  rewrite spell_eq. unfold polynomial_at. induction g; [easy|]. simpl. rewrite total_app, IHg. simpl. rewrite E. ring.
Qed.

Lemma decomposes_nonnegative q d t x : decomposes q d t -> are_met (monomial_factors x) (region q) ->
  0 <= polynomial_at (multiplier q) x * (polynomial_at (target q) x - t).
Proof.
  assert (Squares : forall S s, squares S s -> 0 <= s x) by (intros S s (l & _ & ->); apply total_nonnegative; intros; nra).
  intros (s & ?%Squares & A) Met%are_met_all. revert A Met. unfold region. set (f := fun x => _ - s x). intros A Met.
  enough (0 <= f x) by (unfold f in *; lra). clearbody f. revert f A Met.
  induction (inequalities q) as [|g l IH]; [induction (equalities q) as [|h l IH]|]; cbn [map app adds_up all fold_right is_met]; intros f.
  - intros ->. lra.
  - intros (u & _ & A) [Z Met]. specialize (IH _ A Met). rewrite spell_polynomial in Z. cbv beta in IH. rewrite Z in IH.
    change (real 0) with 0 in IH. lra.
  - intros (u & ?%Squares & A) [Z Met]. specialize (IH _ A Met). rewrite spell_polynomial in Z. cbv beta in IH. nra.
Qed.

(** The point is a Gram matrix for the question, whose constant [t] is in this relation to a number. *)
Definition decomposed (q : question) (extension : rur) (point : element) (r : relation) (e : expression) : option bool :=
  let? m := gram_of q in let? F := open extension in let? D := embed F [] m in
  let? (x, _) := feasible_point F m D Matrix point in
  let t := reported F m D x in let? level := closed_value F [t] e in Some (relates F r t level).

Definition is_bounded_by (q : question) (t : R) : Prop := forall values, let x := at_values values in
  are_met x (region q) -> 0 <= spell x (rev (multiplier q)) * (spell x (rev (target q)) - t).

Theorem decomposed_sound q extension point r e : decomposed q extension point r e = Some true ->
  exists l t, names e l /\ related r t l /\ is_bounded_by q t.
Proof.
  unfold decomposed. destruct (gram_of q) as [m|] eqn:G; [|easy]. destruct (open _) as [F|] eqn:O; [|easy].
  apply open_sound in O as [alpha root]. destruct (embed _ _ _) as [D|] eqn:E; [|easy]. apply (embed_sound _ _ _ _ _ root) in E as [E _].
  destruct (feasible_point _ _ _ _ _) as [[x kernel]|] eqn:X; [|easy].
  apply (feasible_point_sound _ _ _ _ root E) in X as (t & T%(reported_means _ _ _ _ root E) & [Sum _]%(gram_sound q m G)).
  cbv zeta. destruct (closed_value _ _ _) eqn:C; [|easy]. apply (closed_value_sound _ _ _ _ _ root) in C as (l & N & L).
  intros [= H%(relates_sound _ _ root _ _ _ _ _ T L)]. exists l, t. split; [easy|]. split.
  - assert (Lead : lead (program_of m) Matrix t 0 = 1 * (t - 0)).
    { unfold gram_of in G. destruct (forallb _ _); [|easy]. apply (model_shape _ _ _ _ _ G). }
    assert (Sense : minimises m = false).
    { unfold gram_of, gram_model in G. repeat match type of G with (if ?b then _ else _) = _ => destruct b; [|easy] end. now injection G as <-. }
    unfold lead in Lead. cbn [is_negated program_of] in *. rewrite Sense in *. destruct r; simpl in *; lra.
  - intros values. unfold at_values. cbv zeta. rewrite !spell_polynomial. now apply (decomposes_nonnegative q (limit q)).
Qed.

Corollary bounded_by_number q extension point c : decomposed q extension point Equal (Number c) = Some true -> is_bounded_by q (real c).
Proof. intros (l & t & <-%(names_unique _ _ _ (names_number c)) & <- & H)%decomposed_sound. exact H. Qed.

Corollary bounded_by_root q extension point r : decomposed q extension point Equal (Isolated r) = Some true ->
  exists t, names (Isolated r) t /\ is_bounded_by q t.
Proof. intros (l & t & N & <- & H)%decomposed_sound. eauto. Qed.

Corollary bounded_above_number q extension point c : decomposed q extension point AtLeast (Number c) = Some true ->
  exists t, real c <= t /\ is_bounded_by q t.
Proof. intros (l & t & <-%(names_unique _ _ _ (names_number c)) & L%Rge_le & H)%decomposed_sound. eauto. Qed.

Lemma without_multiplier f t : 0 <= 1 * (f - t) -> t <= f.
Proof. lra. Qed.

Lemma without_bound m f : 0 <= m * (f - 0) -> 0 <= m * f.
Proof. lra. Qed.
