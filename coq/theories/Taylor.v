(** * What the rules need to know of [exp], [ln], [sin], [cos] and [atan] *)
From Sdpcert Require Export Sums.
Local Open Scope R_scope.

(** The terms [c k / size k * x ^ k] up to the degree [n], where the last has [r] for [c n]. *)
Definition capped {A} (c : nat -> A) n (r : A) k : A := if (k =? n)%nat then r else c k.
Definition series (size : nat -> Z) (c : nat -> Z) n r x : R := sum (S n) (fun k => IZR (capped c n r k) / IZR (size k) * x ^ k).

Fixpoint factorial (k : nat) : Z := match k with O => 1 | S j => Z.of_nat k * factorial j end.
Definition degree_or_one (k : nat) : Z := Z.of_nat (Nat.max 1 k).

(** 0, 1, 0, -1 and so on; and 0, 1, -1, 1 and so on. *)
Fixpoint wave (k : nat) : Z := match k with O => 0 | 1%nat => 1 | S (S k) => - wave k end.
Fixpoint zigzag (k : nat) : Z := match k with O => 0 | 1%nat => 1 | S k => - zigzag k end.

Notation derives := derivable_pt_lim.

Lemma factorial_positive k : (0 < factorial k)%Z.
Proof. induction k; cbn [factorial]; lia. Qed.

Lemma mean_value g g' x : (forall l, 0 <= l <= 1 -> derives g (l * x) (g' (l * x))) ->
  exists l, 0 < l < 1 /\ g x - g 0 = x * g' (l * x).
Proof.
  intros D. destruct (MVT_cor2 (fun l => g (l * x)) (fun l => g' (l * x) * x) 0 1) as (l & E & L); [lra| |].
  - intros l L. apply (derivable_pt_lim_comp (fun l => l * x) g); [|now apply D].
    pose proof (derivable_pt_lim_scal_right id l _ x (derivable_pt_lim_id l)) as H. now rewrite Rmult_1_l in H.
  - exists l. rewrite Rmult_1_l, Rmult_0_l in E. split; lra.
Qed.

Lemma sum_derives a n x : derives (fun x => sum (S n) (fun k => a k * x ^ k)) x (sum n (fun k => INR (S k) * a (S k) * x ^ k)).
Proof.
  induction n.
  - apply (derivable_pt_lim_const (a O * 1 + 0)).
  - eapply derivable_pt_lim_ext; [intros; symmetry; apply sum_last|]. rewrite sum_last.
    apply (derivable_pt_lim_plus _ (fun x => a (S n) * x ^ S n)); [easy|].
    replace (_ * x ^ n) with (a (S n) * (INR (S n) * x ^ pred (S n))) by (cbn [pred]; ring).
    apply (derivable_pt_lim_scal (fun x => x ^ S n)), derivable_pt_lim_pow.
Qed.

Lemma series_at_zero size c n r : series size c (S n) r 0 = IZR (c O) / IZR (size O).
Proof. unfold series. rewrite sum_first, sum_zero; [unfold capped|intros]; simpl; ring. Qed.

(** ** Lagrange's remainder *)

Lemma lagrange n : forall (f : nat -> R -> R) c r x, (forall k t, derives (f k) t (f (S k) t)) -> (forall k, f k 0 = IZR (c k)) ->
  exists w l, 0 < w /\ 0 < l <= 1 /\ f O x - series factorial c n r x = w * x ^ n * (f n (l * x) - IZR r).
Proof.
  induction n; intros f c r x D C.
  { exists 1, 1. rewrite !Rmult_1_l. unfold series, sum, capped. simpl. lra. }
  destruct (mean_value (fun x => f O x - series factorial c (S n) r x)
              (fun x => f 1%nat x - series factorial (fun k => c (S k)) n r x) x) as (l & L & E).
  - intros l _. apply (derivable_pt_lim_minus (f O)); [apply D|].
    unfold series at 2. erewrite sum_ext; [apply sum_derives|]. intros k _. cbv beta. f_equal.
    cbn [factorial]. rewrite mult_IZR, <- INR_IZR_INZ. unfold capped. cbn [Nat.eqb].
    field. split; [apply not_0_IZR; pose proof (factorial_positive k); lia|now apply not_0_INR].
  - destruct (IHn (fun k => f (S k)) (fun k => c (S k)) r (l * x)) as (w & m & W & M & F); [easy..|].
    exists (w * l ^ n), (m * l). pose proof (pow_lt l n). split; [nra|]. split; [nra|].
    rewrite F, series_at_zero, C, Rpow_mult_distr in E. rewrite (Rmult_assoc m). simpl in *. lra.
Qed.

Lemma even_power j x : 0 <= x ^ (2 * j).
Proof. rewrite pow_mult. apply pow_le, pow2_ge_0. Qed.

Section Bounds.
Variables (j : nat) (x : R).
Let n := (2 * S j)%nat.

Lemma exp_bounds : series factorial (fun _ => 1%Z) n 0 x <= exp x /\ (x <= 1 -> exp x <= series factorial (fun _ => 1%Z) n 3 x).
Proof.
  pose proof (fun r => lagrange n (fun _ => exp) (fun _ => 1%Z) r x (fun _ => derivable_pt_lim_exp) (fun _ => exp_0)) as L.
  pose proof (even_power (S j) x : 0 <= x ^ n). split; [destruct (L 0%Z) as (w & l & W & ? & E)|destruct (L 3%Z) as (w & l & W & ? & E)];
    assert (0 <= w * x ^ n) by nra.
  - pose proof (exp_pos (l * x)). nra.
  - intros X. pose proof exp_le_3. enough (exp (l * x) <= exp 1) by nra.
    destruct (Req_dec (l * x) 1) as [->|]; [lra|]. apply Rlt_le, exp_increasing. nra.
Qed.

(** The derivatives of the sine, from the [i]th on. *)
Lemma wave_bounds i : let f := IZR (wave (S i)) * sin x + IZR (wave i) * cos x in
  series factorial (fun k => wave (i + k)) n (-1) x <= f <= series factorial (fun k => wave (i + k)) n 1 x.
Proof.
  set (f k t := IZR (wave (S k)) * sin t + IZR (wave k) * cos t).
  assert (B : forall t k, -1 <= f k t <= 1 /\ -1 <= f (S k) t <= 1).
  { intros t. pose proof (SIN_bound t). pose proof (COS_bound t). unfold f.
    induction k; [simpl; lra|]. split; [easy|]. change (wave (S (S ?k))) with (- wave k)%Z in *. rewrite !opp_IZR. lra. }
  assert (L : forall r, exists w l, 0 < w /\ 0 < l <= 1 /\
    f (i + 0)%nat x - series factorial (fun k => wave (i + k)) n r x = w * x ^ n * (f (i + n)%nat (l * x) - IZR r)).
  { intros r. apply (lagrange n (fun k => f (i + k)%nat)); intros k; [intros t|]; unfold f; [|rewrite sin_0, cos_0; ring].
    rewrite Nat.add_succ_r. generalize (i + k)%nat. intros m. change (wave (S (S m))) with (- wave m)%Z.
    replace (IZR (- _) * _ + _) with (IZR (wave (S m)) * cos t + IZR (wave m) * - sin t) by (rewrite opp_IZR; ring).
    apply (derivable_pt_lim_plus (fun t => _ * sin t) (fun t => _ * cos t)).
    - apply (derivable_pt_lim_scal sin), derivable_pt_lim_sin.
    - apply (derivable_pt_lim_scal cos), derivable_pt_lim_cos. }
  rewrite Nat.add_0_r in L. pose proof (even_power (S j) x : 0 <= x ^ n). fold (f i x). clearbody f. cbv zeta.
  split; [destruct (L (-1)%Z) as (w & l & W & _ & E)|destruct (L 1%Z) as (w & l & W & _ & E)];
    assert (0 <= w * x ^ n) by nra; destruct (B (l * x) (i + n)%nat) as [? _]; nra.
Qed.

(** ** Series whose derivative is geometric *)

Lemma geometric f f' c r : f 0 = 0 -> c O = 0%Z -> (forall l, 0 <= l <= 1 -> derives f (l * x) (f' (l * x))) ->
  exists l, 0 < l < 1 /\ let t := l * x in
    l * (f x - series degree_or_one c n r x) = t * (f' t - sum (S (2 * j)) (fun k => IZR (c (S k)) * t ^ k)) - IZR r * t ^ n.
Proof.
  intros Z C D. set (m := S (2 * j)). replace n with (S m) by (unfold n, m; lia). clearbody m.
  destruct (mean_value (fun x => f x - series degree_or_one c (S m) r x)
              (fun t => f' t - (sum m (fun k => IZR (c (S k)) * t ^ k) + IZR r * t ^ m)) x) as (l & L & E).
  - intros l L. apply (derivable_pt_lim_minus f); [now apply D|]. generalize (l * x). intros t.
    replace (_ + _) with (sum (S m) (fun k => IZR (capped c (S m) r (S k)) * t ^ k)).
    + erewrite sum_ext; [apply sum_derives|]. intros k _. cbv beta. f_equal.
      change (degree_or_one (S k)) with (Z.of_nat (S k)). rewrite <- INR_IZR_INZ. field. now apply not_0_INR.
    + rewrite sum_last. unfold capped. rewrite Nat.eqb_refl. f_equal. apply sum_ext. intros k K.
      destruct (Nat.eqb_spec (S k) (S m)); [lia|easy].
  - exists l. split; [easy|]. rewrite series_at_zero, Z, C in E. cbn [pow]. unfold Rdiv in E. nra.
Qed.

Lemma ln_bounds : (-1 / 2 <= x -> series degree_or_one zigzag n (-2) x <= ln (1 + x)) /\
  (-1 < x -> ln (1 + x) <= series degree_or_one zigzag n 0 x).
Proof.
  assert (G : forall t m, (1 + t) * sum m (fun k => IZR (zigzag (S k)) * t ^ k) = 1 - IZR (zigzag (S m)) * t ^ m).
  { induction m; [unfold sum; simpl; ring|]. rewrite sum_last, Rmult_plus_distr_l, IHm.
    change (zigzag (S (S m))) with (- zigzag (S m))%Z. rewrite opp_IZR. cbn [pow]. ring. }
  assert (Z : forall i, zigzag (S (S (2 * i))) = (-1)%Z).
  { induction i; [easy|]. replace (2 * S i)%nat with (S (S (2 * i))) by lia. rewrite <- IHi. apply Z.opp_involutive. }
  assert (L : -1 < x -> forall r, exists l, 0 < l < 1 /\
    l * (ln (1 + x) - series degree_or_one zigzag n r x) * (1 + l * x) = - (l * x) ^ n * (1 + IZR r * (1 + l * x))).
  { intros X r. destruct (geometric (fun x => ln (1 + x)) (fun t => / (1 + t) * (0 + 1)) zigzag r) as (l & L & E); try easy.
    - rewrite Rplus_0_r. apply ln_1.
    - intros l L. apply (derivable_pt_lim_comp (fun x => 1 + x) ln); [|apply derivable_pt_lim_ln; destruct (Rle_or_lt 0 x); nra].
      apply (derivable_pt_lim_plus (fun _ => 1) id); [apply derivable_pt_lim_const|apply derivable_pt_lim_id].
    - exists l. split; [easy|]. assert (T : 1 + l * x <> 0) by nra. cbv zeta in E. rewrite E. revert T. generalize (l * x). intros t T.
      specialize (G t (S (2 * j))). rewrite Z in G. replace n with (S (S (2 * j))) by (unfold n; lia).
      replace (sum _ _) with ((1 - -1 * t ^ S (2 * j)) / (1 + t)) by (rewrite <- G; now field). cbn [pow]. now field. }
  split; intros X; [destruct (L ltac:(lra) (-2)%Z) as (l & ? & E)|destruct (L X 0%Z) as (l & ? & E)];
    pose proof (even_power (S j) (l * x) : 0 <= _ ^ n); assert (P : 0 < l * (1 + l * x)) by (apply Rmult_lt_0_compat; nra);
    apply (Rmult_le_reg_l _ _ _ P); [assert (-1 / 2 <= l * x) by nra|]; nra.
Qed.

Lemma atan_bounds : series degree_or_one wave n (-1) x <= atan x <= series degree_or_one wave n 1 x.
Proof.
  assert (G : forall t i, exists s, -1 <= s <= 1 /\ IZR (wave (S (2 * i))) = s /\ wave (2 * i) = 0%Z /\
    (1 + t ^ 2) * sum (S (2 * i)) (fun k => IZR (wave (S k)) * t ^ k) = 1 + s * t ^ (2 * S i)).
  { induction i as [|i (s & B & W & Z & E)]; [exists 1; unfold sum; simpl; repeat split; lra|]. exists (- s).
    replace (2 * S (S i))%nat with (S (S (2 * S i))) by lia. replace (2 * S i)%nat with (S (S (2 * i))) in * by lia.
    generalize dependent (2 * i)%nat. intros m W Z E. rewrite 2 sum_last, !Rmult_plus_distr_l, E.
    change (wave (S (S ?k))) with (- wave k)%Z. rewrite !opp_IZR, W, Z. simpl. repeat split; lra. }
  assert (L : forall r, exists w p u, 0 < w /\ 0 <= p /\ -1 <= u <= 1 /\
    w * (atan x - series degree_or_one wave n r x) = p * (u - IZR r)).
  { intros r. destruct (geometric atan (fun t => / (1 + t ^ 2)) wave r atan_0) as (l & L & E); [easy|intros; apply derivable_pt_lim_atan|].
    cbv zeta in E. revert E. generalize (l * x). intros t E. destruct (G t j) as (s & B & _ & _ & F). fold n in F.
    assert (T : 0 < 1 + t ^ 2) by nra. exists l, (t ^ n), (- s * t / (1 + t ^ 2)). split; [easy|]. split; [apply even_power|]. split.
    - assert (Q : - s * t / (1 + t ^ 2) * (1 + t ^ 2) = - s * t) by (field; lra).
      assert (- (1 + t ^ 2) <= - s * t <= 1 + t ^ 2) by (destruct (Rle_or_lt 0 t); nra). split; apply (Rmult_le_reg_r _ _ _ T); lra.
    - rewrite E. replace (sum _ _) with ((1 + s * t ^ n) / (1 + t ^ 2)) by (rewrite <- F; field; lra). field. lra. }
  split; [destruct (L (-1)%Z) as (w & p & u & W & P & U & E)|destruct (L 1%Z) as (w & p & u & W & P & U & E)];
    apply (Rmult_le_reg_l _ _ _ W); nra.
Qed.
End Bounds.

(** ** The arc tangent *)

Lemma cos_atan_positive p : 0 < cos (atan p).
Proof. pose proof (atan_bound p). apply cos_gt_0; lra. Qed.

Lemma sin_of_atan p : sin (atan p) = p * cos (atan p).
Proof. pose proof (cos_atan_positive p). rewrite <- (tan_atan p) at 2. unfold tan. field. lra. Qed.

Lemma atan_sum p q r : p * q < 1 -> p + q = r * (1 - p * q) -> atan p + atan q = atan r.
Proof.
  intros L E. pose proof (Rmult_lt_0_compat _ _ (cos_atan_positive p) (cos_atan_positive q)) as P.
  assert (C : cos (atan p + atan q) = cos (atan p) * cos (atan q) * (1 - p * q)) by (rewrite cos_plus, !sin_of_atan; ring).
  assert (S : sin (atan p + atan q) = r * cos (atan p + atan q)) by (rewrite sin_plus, !sin_of_atan, C; nra).
  assert (Q : 0 < cos (atan p + atan q)) by nra. pose proof (atan_bound p). pose proof (atan_bound q).
  replace r with (tan (atan p + atan q)) by (unfold tan; rewrite S; field; lra).
  symmetry. apply atan_tan. split; apply Rnot_le_lt; intros N; apply (Rlt_not_le _ _ Q); [rewrite <- cos_neg|]; apply cos_le_0; lra.
Qed.
