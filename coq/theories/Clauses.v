(** * A proposition holds, by a derivation

    Suppose that it fails. Then each clause of the derivation is true, and the last is empty. *)
From Sdpcert Require Export Laws.

(** A part of the proposition is named by the way to it, the last step first: [true] is a second operand. *)
Inductive atom := Sign (f : fact) | Part (path : list bool).

(** An atom by its place, and whether it is said to hold. *)
Notation literal := (N * bool)%type.

Inductive reason :=
| BySupposition | ByConnectives | ByReading
| ByLaw (related : list nat) (base : scaled)
| ByTaylor (variable j : nat) (is_upper : bool)
| ByIntegers (p : polynomial)
(** The facts contradict each other, and so they do with values in the place of variables. *)
| ByIdentity (facts : list fact) (c : contradiction) (values : list (nat * scaled))
| ByPropagation (premises : list N).

Record derivation := Derivation { calls_of : list call; atoms_of : list atom; inferences : list (list literal * reason) }.

Definition operand (is_second : bool) (P : proposition) : proposition :=
  match P with
  | Not P => P
  | And P Q | Or P Q | Implies P Q | Iff P Q => if is_second then Q else P
  | _ => Truth
  end.

Definition flipped (l : literal) : literal := (fst l, negb (snd l)).
Definition is_among (ls : list literal) (l : literal) : bool := some (fun k => if (fst k =? fst l)%N then eqb (snd k) (snd l) else false) ls.

(** If the [denied] literals are false, each premise in turn leaves one that must hold, until one leaves none. *)
Fixpoint propagates (denied : list literal) (premises : list (option (list literal))) : bool :=
  match premises with
  | Some premise :: premises =>
      match filter (fun l => negb (is_among denied l)) premise with
      | [] => true
      | l :: rest => propagates (if forallb (is_among [l]) rest then flipped l :: denied else denied) premises
      end
  | _ => false
  end.

Lemma fetch_alter {A} (default : A) f j : forall k t,
  fetch default k (alter default j f t) = if (k =? j)%positive then f (fetch default j t) else fetch default k t.
Proof. induction j; intros [] []; simpl; now rewrite ?IHj. Qed.

Definition substituted (values : list (nat * scaled)) (i : nat) : scaled :=
  match find (fun pair => fst pair =? i)%nat values with Some (_, s) => s | None => whole (variable i) end.

Section Check.
Variables (claim : proposition) (calls : list call) (atoms : list atom).

Definition part (path : list bool) : proposition := fold_right operand claim path.
Definition atom_of (l : literal) : atom := nth (N.to_nat (fst l)) atoms (Part []).

Definition stated_facts : list literal -> list fact :=
  flat_map (fun l => match atom_of l with Sign f => [if snd l then f else negated f] | Part _ => [] end).

Definition stated_parts : list literal -> list (list bool * bool) :=
  flat_map (fun l => match atom_of l with Part path => [(path, snd l)] | Sign _ => [] end).

(** The truth of [P], from its operands, as far as it follows if all the [stated] values are wrong. *)
Fixpoint truth (stated : list (list bool * bool)) (P : proposition) (path : list bool) : option bool :=
  let at_ Q step := match find (fun s => same eqb (fst s) (step :: path)) stated with
                    | Some (_, b) => Some (negb b) | None => truth stated Q (step :: path) end in
  let either a b := match a, b with Some true, _ | _, Some true => Some true | Some false, Some false => Some false | _, _ => None end in
  let opposite := option_map negb in
  match P with
  | Truth => Some true | Falsity => Some false | Relate _ _ _ => None
  | Not P => opposite (at_ P false)
  | And P Q => opposite (either (opposite (at_ P false)) (opposite (at_ Q true)))
  | Or P Q => either (at_ P false) (at_ Q true)
  | Implies P Q => either (opposite (at_ P false)) (at_ Q true)
  | Iff P Q => let? a := at_ P false in let? b := at_ Q true in Some (eqb a b)
  end.

Definition reads (stated : list fact) (path : list bool) (holds : bool) : bool :=
  match part path with
  | Relate a r b =>
      match expansion calls a, expansion calls b with
      | Some a, Some b => let f := comparing a r b in covers stated [if holds then negated f else f]
      | _, _ => false
      end
  | _ => false
  end.

Definition is_integer (i : nat) : bool := match nth_error calls i with Some (Call (Whole _) _ _) => true | _ => false end.

Definition follows (earlier : trie (option (list literal))) (clause : list literal) (r : reason) : bool :=
  let stated := stated_facts clause in
  match r with
  | BySupposition => some (fun s => is_nil (fst s) && negb (snd s)) (stated_parts clause)
  | ByConnectives =>
      let parts := stated_parts clause in
      some (fun s => match truth parts (part (fst s)) (fst s) with Some b => eqb b (snd s) | None => false end) parts
  | ByReading => some (fun s => reads stated (fst s) (snd s)) (stated_parts clause)
  | ByLaw related base => is_law calls stated related base
  | ByTaylor i j is_upper =>
      let c := call_of calls i in
      match taylor (callee c) (argument_1 c) (whole (variable i)) j is_upper with
      | Some given => (i <? length calls)%nat && covers stated given
      | None => false
      end
  | ByIntegers p =>
      uses_only is_integer p && covers stated [comparing (whole p) AtMost (ratio 0 1); comparing (whole p) AtLeast (ratio 1 1)]
  | ByIdentity facts c values =>
      let put f := if is_nil values then f else Fact (dividend (polynomial_at (substituted values) (subject f))) (known f) in
      forallb (fun f => is_integral (subject f)) facts && closes 0 [] facts c && covers stated (map (fun f => negated (put f)) facts)
  | ByPropagation premises =>
      if some (fun l => is_among clause (flipped l)) clause then true
      else propagates clause (map (fun i => fetch None (N.succ_pos i) earlier) premises)
  end.

(** The inferences from the one with the key [next] on follow, up to one with the empty clause. *)
Fixpoint is_refutation earlier (next : positive) (l : list (list literal * reason)) : bool :=
  match l with
  | [] => false
  | (clause, r) :: l =>
      if follows earlier clause r
      then if is_nil clause then true else is_refutation (alter None next (fun _ => Some clause) earlier) (Pos.succ next) l
      else false
  end.

Local Open Scope R_scope.
Variables (reals : list R) (wholes : list Z) (y : nat -> R).
Hypothesis realised : realises reals wholes y calls.
Notation is_valid := (is_valid reals wholes).
Hypothesis fails : ~ is_valid claim.

Definition says (b : bool) (P : Prop) : Prop := if b then P else ~ P.
Definition is_right (l : literal) : Prop :=
  says (snd l) match atom_of l with Sign f => is_true 0 y f | Part path => is_valid (part path) end.
Definition is_wrong (clause : list literal) : Prop := forall l, In l clause -> ~ is_right l.

Lemma flipped_right l : is_right (flipped l) <-> ~ is_right l.
Proof. unfold is_right, atom_of. destruct l as [i []]; simpl; [easy|]. split; [auto|apply Classical_Prop.NNPP]. Qed.

Lemma is_among_sound ls l : is_among ls l = true -> In l ls.
Proof.
  intros ([i b] & I & E)%some_sound. destruct l as [j c]. simpl in E.
  destruct (N.eqb_spec i j) as [<-|]; [|easy]. now rewrite <- (eqb_prop _ _ E).
Qed.

Lemma propagates_sound premises : (forall p, In (Some p) premises -> ~ is_wrong p) ->
  forall denied, propagates denied premises = true -> ~ is_wrong denied.
Proof.
  induction premises as [|[p|] premises IH]; intros T denied; try easy. cbn [propagates]. intros H W.
  assert (P : ~ is_wrong (filter (fun l => negb (is_among denied l)) p)).
  { intros F. apply (T p); [now left|]. intros l I. destruct (is_among denied l) eqn:A; [now apply W, is_among_sound|].
    apply F, filter_In. now rewrite A. }
  destruct (filter _ p) as [|l rest]; [now apply P|]. apply IH in H; [|intros; apply T; now right].
  apply H. destruct (forallb _ rest) eqn:U; [|easy]. rewrite forallb_forall in U.
  intros k [<-|]; [|now apply W]. rewrite flipped_right. intros N. apply P. now intros k [<-|[<-|[]]%U%is_among_sound].
Qed.

Lemma wrong_facts clause : is_wrong clause -> ~ one_holds y (stated_facts clause).
Proof.
  intros W (f & (l & N%W & I)%in_flat_map & T). apply N. unfold is_right. destruct (atom_of l); [|easy].
  destruct I as [<-|[]], (snd l); [easy|now apply negated_true].
Qed.

Lemma wrong_parts clause s : is_wrong clause -> In s (stated_parts clause) -> ~ says (snd s) (is_valid (part (fst s))).
Proof. intros W (l & N%W & I)%in_flat_map. unfold is_right in N. destruct (atom_of l); [easy|]. now destruct I as [<-|[]]. Qed.

Lemma truth_sound stated : (forall s, In s stated -> ~ says (snd s) (is_valid (part (fst s)))) ->
  forall P path, part path = P -> match truth stated P path with Some b => says b (is_valid P) | None => True end.
Proof.
  intros W. assert (A : forall Q path o, part path = Q -> match o with Some b => says b (is_valid Q) | None => True end ->
    match match find (fun s => same eqb (fst s) path) stated with Some (_, b) => Some (negb b) | None => o end
    with Some b => says b (is_valid Q) | None => True end).
  { intros Q path o <- O. destruct (find _ _) as [[p b]|] eqn:F; [|easy].
    apply find_some in F as [N%W <-%(same_eq _ eqb_prop)]. destruct b; [easy|now apply Classical_Prop.NNPP]. }
  induction P; intros path E; cbn [truth]; try (simpl; tauto);
    repeat match goal with |- context [match find ?t stated with Some p => @?k p | None => truth stated ?Q ?way end] =>
      let H := fresh in let B := fresh in
      assert (H : part way = Q) by (simpl; now rewrite E); pose proof (A Q way (truth stated Q way) H ltac:(auto; match goal with IH : _ |- _ => now apply IH end)) as B;
      destruct (match find t stated with Some (_, b) => Some (negb b) | None => truth stated Q way end) as [[]|] end;
    simpl in *; clear A W; tauto.
Qed.

Lemma identity_sound facts c (z : nat -> R) : forallb (fun f => is_integral (subject f)) facts = true ->
  closes 0 [] facts c = true -> exists f, In f facts /\ ~ is_true 0 z f.
Proof.
  rewrite forallb_forall. intros I C. apply Classical_Prop.NNPP. intros N.
  apply (closes_all_sound 0 [] z z [Close c] ltac:(now intros []) [facts]); [simpl; now rewrite C|].
  intros alpha. apply all_In. intros f F. unfold is_true. rewrite (integral_value _ _ 0 _ (I _ F)).
  apply Classical_Prop.NNPP. eauto.
Qed.

Lemma follows_sound earlier clause r : (forall k p, fetch None k earlier = Some p -> ~ is_wrong p) ->
  follows earlier clause r = true -> ~ is_wrong clause.
Proof.
  intros T H W. pose proof (wrong_facts _ W) as F. pose proof (fun s => wrong_parts _ s W) as P.
  destruct r as [| | | | | |given c images|]; cbn [follows] in H.
  - apply some_sound in H as ([[] []] & N%P & E); try easy.
  - apply some_sound in H as (s & N%P & E). pose proof (truth_sound _ P _ (fst s) eq_refl) as S.
    destruct (truth _ _ _); [|easy]. now rewrite (eqb_prop _ _ E) in S.
  - apply some_sound in H as ([path holds] & N%P & E). unfold reads in E. cbn [fst snd] in *. destruct (part path); try easy.
    destruct (expansion calls a) eqn:A; [|easy]. destruct (expansion calls b) eqn:B; [|easy].
    apply (expansion_sound _ _ _ _ realised) in A, B. apply F, (covers_sound _ _ _ E). eexists. split; [now left|].
    destruct holds; rewrite ?negated_true, comparing_true, A, B; [easy|now apply Classical_Prop.NNPP].
  - eapply F, is_law_sound; eassumption.
  - destruct (taylor _ _ _ _ _) eqn:E; [|easy]. apply andb_prop in H as [V%(variable_worth _ _ _ _ realised) C].
    eapply F, (covers_sound _ _ _ C), taylor_sound; eassumption.
  - apply andb_prop in H as [U C]. apply F, (covers_sound _ _ _ C). apply (whole_value y) in U as [z Z].
    + destruct (Z_le_gt_dec z 0) as [L%IZR_le|L]; [|assert (1 <= IZR z) by (apply IZR_le; lia)];
        eexists; (split; [|apply comparing_true]); [now left| |right; now left|]; rewrite worth_whole, worth_ratio, Z; simpl; lra.
    + unfold is_integer. intros i. destruct (nth_error calls i) as [[[] ? ?]|] eqn:N; try easy. rewrite (realised _ _ N). simpl. eauto.
  - apply andb_prop in H as [[I C]%andb_prop V]. apply F, (covers_sound _ _ _ V).
    destruct (identity_sound _ _ (if is_nil images then y else fun i => worth y (substituted images i)) I C) as (f & L & N).
    eexists. split; [apply in_map, L|]. apply negated_true. destruct (is_nil images); [easy|].
    rewrite forallb_forall in I. now rewrite dividend_true, (worth_at _ _ _ (I _ L)).
  - destruct (some _ clause) eqn:S.
    + apply some_sound in S as (l & N%W & M%is_among_sound%W). now rewrite flipped_right in M.
    + apply propagates_sound in H; [easy|]. intros p (i & E & _)%in_map_iff. eauto.
Qed.

Lemma is_refutation_sound l : forall earlier next, (forall k p, fetch None k earlier = Some p -> ~ is_wrong p) ->
  is_refutation earlier next l = true -> False.
Proof.
  induction l as [|[clause r] l IH]; intros earlier next T; [easy|]. cbn [is_refutation].
  destruct (follows _ _ _) eqn:F; [|easy]. apply (follows_sound _ _ _ T) in F. destruct (is_nil clause) eqn:N.
  { destruct clause; [|easy]. intros _. now apply F. }
  apply IH. intros k p. rewrite fetch_alter. destruct (k =? next)%positive; [now intros [= <-]|apply T].
Qed.
End Check.

Definition derives_claim (claim : proposition) (d : derivation) : bool :=
  is_ordered 0 (calls_of d) && is_refutation claim (calls_of d) (atoms_of d) Tip 1 (inferences d).

Theorem derives_claim_sound claim d reals wholes : derives_claim claim d = true -> is_valid reals wholes claim.
Proof.
  intros [[y Y]%(is_ordered_sound reals wholes) H]%andb_prop. apply Classical_Prop.NNPP. intros N.
  now apply (is_refutation_sound _ _ _ _ _ _ Y N) in H.
Qed.
