(** * Polynomials with fractions as coefficients, and clauses of facts about them *)
From Sdpcert Require Export Refute.

(** The standard library's [existsb] and [forallb] never stop early in the virtual machine. *)
Fixpoint some {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => false | a :: l => if test a then true else some test l end.

Lemma some_sound {A} (test : A -> bool) l : some test l = true -> exists a, In a l /\ test a = true.
Proof. induction l; simpl; [easy|]. destruct (test a) eqn:E; [eauto|]. intros (b & ? & ?)%IHl. eauto. Qed.

Record scaled := Over { dividend : polynomial; under : positive }.

Definition whole (p : polynomial) : scaled := Over p 1.
Definition ratio (n : Z) (d : positive) : scaled := Over (multiple n one) d.
Definition minus_ (a : scaled) : scaled := Over (multiple (-1) (dividend a)) (under a).
Definition times_ (a b : scaled) : scaled := Over (times (dividend a) (dividend b)) (under a * under b).

Definition plus_ (a b : scaled) : scaled :=
  let '(_, (u, v)) := Pos.ggcd (under a) (under b) in
  Over (plus (multiple (Zpos v) (dividend a)) (multiple (Zpos u) (dividend b))) (v * under a).

Fixpoint power_ (a : scaled) (k : nat) : scaled := match k with O => ratio 1 1 | S k => times_ a (power_ a k) end.

(** The fact that holds exactly where [a] and [b] are so related. *)
Definition comparing (a : scaled) (r : relation) (b : scaled) : fact :=
  let excess a b := Fact (dividend (plus_ a (minus_ b))) in
  match r with
  | Less => excess b a Positive | AtMost => excess b a Nonnegative
  | Equal => excess a b Zero | Unequal => excess a b Nonzero
  | AtLeast => excess a b Nonnegative | Greater => excess a b Positive
  end.

Scheme Equality for condition.

(** The second fact is the first, times a number that does not matter. *)
Definition restates (f g : fact) : bool :=
  if negb (condition_beq (known f) (known g)) then false else
  if equal (subject f) (subject g) then true else
  if negb (same (fun s t => same Nat.eqb (fst s) (fst t)) (subject f) (subject g)) then false else
  let first f := hd 1%Z (snd (hd ([], []) (subject f))) in
  let '(_, (u, v)) := Z.ggcd (first f) (first g) in
  (if is_signed f then 0 <? u * v else negb (u * v =? 0))%Z && equal (multiple v (subject f)) (multiple u (subject g)).

Definition is_absurd (f : fact) : bool := is_strict f && is_nil (subject f).

(** If one of the [given] facts holds, one of the [stated] ones does. *)
Definition covers (stated given : list fact) : bool :=
  forallb (fun f => if is_absurd f then true else some (restates f) stated) given.

(** The monomial has only variables that pass the test. Its first is the variable [i]. *)
Fixpoint has_only (test : nat -> bool) (i : nat) (m : monomial) : bool :=
  match m with [] => true | k :: m => (if (k =? 0)%nat then true else test i) && has_only test (S i) m end.

Definition uses_only test (p : polynomial) : bool := forallb (fun t => has_only test 0 (fst t)) p.

Fixpoint monomial_at (values : nat -> scaled) (i : nat) (m : monomial) : scaled :=
  match m with
  | [] => ratio 1 1
  | O :: m => monomial_at values (S i) m
  | k :: m => times_ (power_ (values i) k) (monomial_at values (S i) m)
  end.

Definition polynomial_at (values : nat -> scaled) : polynomial -> scaled :=
  fold_right (fun t => plus_ (times_ (ratio (hd 0%Z (snd t)) 1) (monomial_at values 0 (fst t)))) (ratio 0 1).

Local Open Scope R_scope.

Lemma powers_only test x y : (forall i, test i = true -> x i = y i) ->
  forall m i, has_only test i m = true -> powers (fun j => x (i + j)%nat) m = powers (fun j => y (i + j)%nat) m.
Proof.
  assert (E : forall m u v, (forall j, u j = v j) -> powers u m = powers v m).
  { induction m; intros u v H; simpl; [easy|]. now rewrite H, (IHm _ (fun j => v (S j))). }
  intros H. induction m as [|k m IH]; intros i; [easy|]. cbn [has_only powers]. intros [K M%IH]%andb_prop. f_equal.
  - destruct k; [easy|]. now rewrite Nat.add_0_r, H.
  - etransitivity; [|etransitivity; [exact M|]]; apply E; intros; f_equal; lia.
Qed.

Section Values.
Variable y : nat -> R.

Definition worth (a : scaled) : R := at_point 0 y (dividend a) / IZR (Zpos (under a)).
Definition one_holds (l : list fact) : Prop := exists f, In f l /\ is_true 0 y f.

Lemma dividend_worth a : at_point 0 y (dividend a) = worth a * IZR (Zpos (under a)).
Proof. unfold worth. field. now apply not_0_IZR. Qed.

Lemma worth_whole p : worth (whole p) = at_point 0 y p.
Proof. unfold worth. simpl. field. Qed.

Lemma worth_ratio n d : worth (ratio n d) = IZR n / IZR (Zpos d).
Proof. unfold worth, ratio. cbn [dividend under]. vals. simpl. field. now apply not_0_IZR. Qed.

Lemma worth_minus a : worth (minus_ a) = - worth a.
Proof. unfold worth, minus_. cbn [dividend under]. vals. field. now apply not_0_IZR. Qed.

Lemma worth_times a b : worth (times_ a b) = worth a * worth b.
Proof. unfold worth, times_. cbn [dividend under]. vals. rewrite Pos2Z.inj_mul, mult_IZR. field. split; now apply not_0_IZR. Qed.

Lemma worth_plus a b : worth (plus_ a b) = worth a + worth b.
Proof.
  unfold worth, plus_. pose proof (Pos.ggcd_correct_divisors (under a) (under b)) as G.
  destruct (Pos.ggcd _ _) as (g & u & v), G as [-> ->]. cbn [dividend under]. vals.
  rewrite !Pos2Z.inj_mul, !mult_IZR. field. repeat split; now apply not_0_IZR.
Qed.

Lemma worth_power a k : worth (power_ a k) = worth a ^ k.
Proof. induction k; cbn [power_ pow]; rewrite ?worth_times, ?worth_ratio; [field|congruence]. Qed.

Lemma dividend_true a c : is_true 0 y (Fact (dividend a) c) <-> related (relation_of c) (worth a) 0.
Proof. unfold is_true. cbn [subject known]. rewrite dividend_worth. pose proof (IZR_positive (under a)). destruct c; simpl; split; nra. Qed.

Lemma comparing_true a r b : is_true 0 y (comparing a r b) <-> related r (worth a) (worth b).
Proof. destruct r; unfold comparing; rewrite dividend_true, worth_plus, worth_minus; simpl; lra. Qed.

Lemma negated_true f : is_true 0 y (negated f) <-> ~ is_true 0 y f.
Proof. unfold is_true, negated. destruct (known f); cbn [known subject relation_of related]; vals; lra. Qed.

Lemma restates_sound f g : restates f g = true -> is_true 0 y f -> is_true 0 y g.
Proof.
  unfold restates, is_true, is_signed. destruct (condition_beq _ _) eqn:C; [|easy].
  apply internal_condition_dec_bl in C as <-. destruct (equal (subject f) _) eqn:E; [now rewrite (equal_eq _ _ E)|].
  destruct (same _ _ _); [|easy]. cbv zeta. cbn [negb]. destruct (Z.ggcd _ _) as (_ & u & v).
  intros [S M%equal_eq%(f_equal (at_point 0 y))]%andb_prop. vals.
  set (a := at_point 0 y (subject f)) in *. set (b := at_point 0 y (subject g)) in *.
  assert (N : IZR u <> 0 /\ IZR v <> 0) by (split; apply not_0_IZR; destruct (known f); lia).
  replace b with (IZR v / IZR u * a) by (apply (Rmult_eq_reg_l (IZR u)); [rewrite <- M; field|]; easy).
  assert (K : IZR v / IZR u = IZR (u * v) * (/ IZR u * / IZR u)) by (rewrite mult_IZR; now field).
  assert (0 < / IZR u * / IZR u) by (pose proof (Rinv_neq_0_compat _ (proj1 N)); nra).
  destruct (known f); simpl; try (apply Z.ltb_lt, IZR_lt in S; assert (0 < IZR v / IZR u) by nra; nra).
  - intros ->. ring.
  - intros A. repeat apply Rmult_integral_contrapositive_currified; try apply Rinv_neq_0_compat; easy.
Qed.

Lemma covers_sound stated given : covers stated given = true -> one_holds given -> one_holds stated.
Proof.
  unfold covers. rewrite forallb_forall. intros C (f & I%C & T). destruct (is_absurd f) eqn:A.
  - destruct f as [[] []]; try easy; unfold is_true in T; simpl in T; lra.
  - apply some_sound in I as (g & ? & ?). exists g. eauto using restates_sound.
Qed.

Lemma worth_at values p : is_integral p = true -> worth (polynomial_at values p) = at_point 0 (fun i => worth (values i)) p.
Proof.
  assert (M : forall m i u, (forall j, u j = worth (values (i + j)%nat)) -> worth (monomial_at values i m) = powers u m).
  { induction m as [|k m IH]; intros i u U; cbn [monomial_at powers]; [rewrite worth_ratio; field|].
    rewrite <- (IH (S i)), U, Nat.add_0_r by (intros; now rewrite U, Nat.add_succ_comm).
    destruct k; [ring|now rewrite worth_times, worth_power]. }
  induction p as [|[m c] p IH]; cbn [polynomial_at fold_right is_integral forallb]; [rewrite worth_ratio; simpl; lra|].
  intros [_ I%IH]%andb_prop. rewrite ev_cons, <- I, worth_plus, worth_times, worth_ratio, (M _ O (fun i => worth (values i))) by easy.
  destruct c; simpl; unfold polynomial_at; field.
Qed.

Lemma whole_value test p : (forall i, test i = true -> exists z, y i = IZR z) ->
  uses_only test p = true -> exists z, at_point 0 y p = IZR z.
Proof.
  intros W. assert (M : forall m i u, (forall j, u j = y (i + j)%nat) -> has_only test i m = true -> exists z, powers u m = IZR z).
  { induction m as [|k m IH]; intros i u U; [now exists 1%Z|]. cbn [has_only powers]. intros [K H]%andb_prop.
    destruct (IH (S i) (fun j => u (S j))) as [z ->]; [intros; now rewrite U, Nat.add_succ_comm|easy|].
    destruct k; [exists z; ring|]. destruct (W _ K) as [w E]. rewrite U, Nat.add_0_r, E, pow_IZR, <- mult_IZR. eauto. }
  induction p as [|[m c] p IH]; [now exists 0%Z|]. intros [[w E]%(M _ O y (fun _ => eq_refl)) [z Z]%IH]%andb_prop.
  exists (hd 0 c * w + z)%Z. rewrite ev_cons, Z, plus_IZR, mult_IZR, <- E. destruct c; simpl; ring.
Qed.
End Values.

Lemma worth_only test x y a : (forall i, test i = true -> x i = y i) ->
  uses_only test (dividend a) = true -> worth x a = worth y a.
Proof.
  unfold uses_only, worth. rewrite forallb_forall. intros H U. f_equal. apply total_ext.
  intros t T%U. f_equal. exact (powers_only test x y H _ _ T).
Qed.

#[global] Hint Rewrite worth_whole worth_ratio worth_minus worth_times worth_plus worth_power : sdpcert.
