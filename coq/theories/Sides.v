(** * From findings about a program with rational data to its two sides as formulas

    Indices start at 1 in the formulas, and at 0 in [Spec]. *)
From Sdpcert Require Export Spelling Lemmas.
Local Open Scope R_scope.

(** The upper triangle of a matrix, and a number. *)
Notation plain_row := (list (position * Q) * Q)%type.

Record plain := Plain { plain_blocks : list block; plain_rows : list plain_row; plain_aim : plain_row; plain_negated : bool }.

Definition row_of (r : plain_row) : row := Row (map (fun e => (fst e, (snd e, O))) (fst r)) [(snd r, O)].

Definition model_of (p : plain) : model :=
  Model (plain_blocks p) (map row_of (plain_rows p)) (row_of (plain_aim p)) (plain_negated p) [] [Number 1].

Definition unknown (s : side) : Type := match s with Matrix => nat -> nat -> nat -> R | Lmi => nat -> R end.

Definition scalars (s : side) : unknown s -> key -> list R :=
  match s with
  | Matrix => fun X k => match k with [b; i; j] => [X b i j] | _ => [] end
  | Lmi => fun y k => match k with [i] => [y i] | _ => [] end
  end.

(** Twice a fraction, which stays in lowest terms. *)
Definition doubled (c : Q) : Q := match Qden c with xO d => Qnum c # d | d => 2 * Qnum c # d end.

Lemma real_doubled c : real (doubled c) = 2 * real c.
Proof.
  pose proof (real_eq c) as C. pose proof (real_eq (doubled c)) as D. destruct c as [n [d|d|]];
    cbv [doubled] in *; cbn [Qnum Qden] in *; rewrite ?mult_IZR in D; [pose proof (IZR_positive d~1)|pose proof (IZR_positive d)|];
    try (change (Z.pos d~0) with (2 * Z.pos d)%Z in C; rewrite mult_IZR in C); nra.
Qed.

Lemma psd_shifted n N M : symmetric M -> (forall i j, (i < n)%nat -> (j < n)%nat -> N (S i) (S j) = M i j) ->
  Matrices.psd n N <-> psd n M.
Proof.
  intros Sym E. assert (Shift : forall k f, Matrices.sum k f = sum k (fun i => f (S i))).
  { induction k; intros; [easy|]. rewrite sum_last, <- IHk. easy. }
  assert (Form : forall v, Matrices.sum n (fun i => Matrices.sum n (fun j => v i * N i j * v j)) = form n M (fun i => v (S i))).
  { intros v. rewrite Shift. apply sum_ext. intros. rewrite Shift. apply sum_ext. intros. now rewrite E. }
  split; intros [_ H]; split; try easy.
  - intros v. specialize (H (fun i => v (pred i))). now rewrite Form in H.
  - intros [|i] [|j] ? ?; try lia. rewrite !E by lia. apply Sym.
  - intros v. now rewrite Form.
Qed.

Lemma psd_scalars n M : psd n (shown (Scalars n) M) <-> forall i, (i < n)%nat -> 0 <= M i i.
Proof.
  assert (Form : forall v, form n (shown (Scalars n) M) v = sum n (fun i => M i i * (v i * v i))).
  { intros v. apply sum_ext. intros i Hi. rewrite (sum_single n i); simpl; [rewrite Nat.eqb_refl; ring|easy|].
    intros j _ N. destruct (Nat.eqb_spec i j); [lia|ring]. }
  split.
  - intros [_ H] i Hi. specialize (H (fun j => if (j =? i)%nat then 1 else 0)).
    rewrite Form, (sum_single n i), Nat.eqb_refl in H; [lra|easy|]. intros j _ ->%Nat.eqb_neq. ring.
  - intros H. split.
    + intros i j. simpl. rewrite (Nat.eqb_sym j i). now destruct (Nat.eqb_spec i j) as [->|].
    + intros v. rewrite Form. apply total_nonnegative. intros i ?%in_seq. apply Rmult_le_pos; [apply H; lia|nra].
Qed.

Lemma all_map {A B} (T : B -> Prop) (f : A -> B) l : all T (map f l) <-> all (fun a => T (f a)) l.
Proof. induction l; simpl; tauto. Qed.

Lemma all_flat_map {A B} (T : B -> Prop) (f : A -> list B) l : all T (flat_map f l) <-> all (fun a => all T (f a)) l.
Proof. induction l; [easy|]. cbn [flat_map]. rewrite all_app, IHl. easy. Qed.

Lemma all_below (T : nat -> Prop) n : all T (seq 0 n) <-> forall i, (i < n)%nat -> T i.
Proof. rewrite all_In. split; intros H i Hi; apply H; rewrite in_seq in *; lia. Qed.

Lemma nth_below {A} (f : nat -> A) n i d : (i < n)%nat -> nth i (map f (seq 0 n)) d = f i.
Proof. intros. rewrite (nth_indep _ d (f O)), map_nth, seq_nth; rewrite ?map_length, ?seq_length; easy. Qed.

Section Sides.
Variable p : plain.
Notation P := (program_of (model_of p)).
Notation count := (length (plain_rows p)).
Notation nth_row k := (nth k (plain_rows p) ([], 0%Q)).
Notation each_block f := (flat_map f (seq 0 (length (plain_blocks p)))).
Notation block_at b := (nth b (plain_blocks p) (Free 0)).

Definition is_well_formed : bool :=
  forallb (fun r => forallb (fun e => allowed (plain_blocks p) (fst e)) (fst r)) (plain_aim p :: plain_rows p).

(** [<A, X>], in the entries of the upper triangle of [X]. *)
Definition functional : list (position * Q) -> terms :=
  map (fun '((b, i, j), c) => ([S b; S i; S j], if (i =? j)%nat then c else doubled c)).

Definition matrix_cone (b : nat) : list requirement :=
  match block_at b with
  | Psd n => [PsdBlock n (S b)]
  | Scalars n => map (fun i => NotNegative [([S b; S i; S i], 1%Q)]) (seq 0 n)
  | Free _ => []
  end.

(** The terms of all entries of [sum y_k A_k - C]. *)
Definition pencil : list (position * (key * Q)) :=
  flat_map (fun k => map (fun e => (fst e, ([S k], snd e))) (fst (nth_row k))) (seq 0 count) ++
  map (fun e => (fst e, ([], (- snd e)%Q))) (fst (plain_aim p)).

(** An entry is picked in three rounds, so that the entries of a block or a row share the earlier ones. *)
Definition in_block b : list (position * (key * Q)) -> _ := filter (fun '((b', _, _), _) => b =? b')%nat.
Definition in_row i : list (position * (key * Q)) -> _ := filter (fun '((_, i', j'), _) => (i =? i') || (i =? j'))%nat.
Definition in_cell i j (l : list (position * (key * Q))) : terms :=
  map snd (filter (fun '((_, i', j'), _) => (Nat.min i j =? i') && (Nat.max i j =? j'))%nat l).

Definition lmi_cone (entries : list (position * (key * Q))) (k : block) : list requirement :=
  match k with
  | Psd n => [PsdMatrix n (map (fun i => let r := in_row i entries in map (fun j => in_cell i j r) (seq 0 n)) (seq 0 n))]
  | Scalars n => map (fun i => NotNegative (in_cell i i (in_row i entries))) (seq 0 n)
  | Free n => map (fun i => Equation (in_cell i i (in_row i entries)) 0) (seq 0 n)
  end.

Definition conditions (s : side) : list requirement :=
  match s with
  | Matrix => map (fun r => Equation (functional (fst r)) (snd r)) (plain_rows p) ++ each_block matrix_cone
  | Lmi => let entries := pencil in each_block (fun b => lmi_cone (in_block b entries) (block_at b))
  end.

Definition linear_part (s : side) : terms :=
  match s with
  | Matrix => functional (fst (plain_aim p))
  | Lmi => map (fun k => ([S k], snd (nth_row k))) (seq 0 count)
  end.

Definition objective_terms (s : side) : terms :=
  map (fun t => (fst t, if plain_negated p then (- snd t)%Q else snd t)) (linear_part s) ++ [([], snd (plain_aim p))].

Hypothesis well_formed : is_well_formed = true.

Lemma worth_plain c : worth (model_of p) (c, O) = real c.
Proof. unfold worth. simpl. unfold real at 2. simpl. ring. Qed.

Lemma row_at k : (k < count)%nat ->
  A_ P k = sparse (worth (model_of p)) (left_side (row_of (nth_row k))) /\ b_ P k = real (snd (nth_row k)).
Proof.
  intros H. cbn [A_ b_ program_of rows model_of]. rewrite (nth_indep _ _ (row_of ([], 0%Q))), map_nth by now rewrite map_length.
  split; [easy|]. cbn [row_of right_side total fold_right]. rewrite worth_plain. ring.
Qed.

Lemma constraints_count : constraints P = count.
Proof. apply map_length. Qed.

Lemma in_cone_blocks M : in_cone P M <->
  forall b, (b < length (plain_blocks p))%nat -> is_conic (block_at b) = true -> psd (size (block_at b)) (shown (block_at b) (M b)).
Proof.
  unfold in_cone, cones. split; intros H b.
  - intros L C. apply H, filter_In. rewrite in_seq. split; [simpl; lia|exact C].
  - intros [[_ L]%in_seq C]%filter_In. exact (H b L C).
Qed.

(** [M] has all the entries of [X] that the formulas read. *)
Definition has_entries (X : unknown Matrix) (M : matrix) : Prop := (forall b, symmetric (M b)) /\
  forall b i j, (i <= j)%nat \/ (exists n, block_at b = Psd n /\ i < n /\ j < n)%nat -> X (S b) (S i) (S j) = M b i j.

Lemma spell_entry X b i j : spell (scalars Matrix X) [([b; i; j], 1%Q)] = X b i j.
Proof. easy. Qed.

Lemma functional_eq X M r : has_entries X M -> In r (plain_aim p :: plain_rows p) ->
  spell (scalars Matrix X) (functional (fst r)) = inner P (sparse (worth (model_of p)) (left_side (row_of r))) M.
Proof.
  intros [Sym E] I. pose proof (proj1 (forallb_forall _ _) well_formed r I) as W. cbv beta in W. rewrite forallb_forall in W.
  rewrite spell_eq, inner_sparse; [|apply all_map, all_In; exact W|easy]. unfold functional. cbn [left_side row_of].
  rewrite !total_map. apply total_ext. intros [[[b i] j] c] A%W. cbn [fst snd scalars product fold_right] in *.
  rewrite worth_plain, E; [unfold id; destruct (i =? j)%nat; rewrite ?real_doubled; ring|]. left. unfold allowed in A.
  destruct (block_at b); apply andb_prop in A as [A _]; (apply Nat.leb_le in A || apply Nat.eqb_eq in A); lia.
Qed.

Lemma matrix_conditions X M : has_entries X M -> are_met (scalars Matrix X) (conditions Matrix) <->
  (forall k, (k < constraints P)%nat -> inner P (A_ P k) M = 1 * b_ P k) /\ in_cone P M.
Proof.
  intros H. rewrite are_met_all. cbn [conditions]. rewrite all_app, all_map, all_flat_map, all_below, in_cone_blocks, all_In, constraints_count.
  assert (Rows : forall k, (k < count)%nat -> is_met (scalars Matrix X) (Equation (functional (fst (nth_row k))) (snd (nth_row k))) <->
                                             inner P (A_ P k) M = 1 * b_ P k).
  { intros k K. destruct (row_at k K) as [-> ->]. cbn [is_met]. now rewrite (functional_eq X M), Rmult_1_l by (easy || right; now apply nth_In). }
  assert (Cones : forall b, all (is_met (scalars Matrix X)) (matrix_cone b) <->
                            (is_conic (block_at b) = true -> psd (size (block_at b)) (shown (block_at b) (M b)))).
  { destruct H as [Sym E]. intros b. unfold matrix_cone. destruct (block_at b) as [n|n|n] eqn:K; [| |easy].
    - cbn [all fold_right is_met]. rewrite (psd_shifted n _ (M b)); [simpl; tauto|easy|]. intros. rewrite spell_entry. apply E. eauto.
    - cbn [size]. rewrite all_map, all_below, psd_scalars. cbn [is_met].
      split; [intros G _ i L; rewrite <- E by auto; now apply G|intros G i L; rewrite spell_entry, E; auto]. }
  split; intros [A B]; (split; [|intros b L; now apply Cones, B]).
  - intros k K. now apply Rows, A, nth_In.
  - intros r (k & K & <-)%(In_nth _ _ ([], 0%Q)). now apply Rows, A.
Qed.

Lemma matrix_entries X : are_met (scalars Matrix X) (conditions Matrix) ->
  has_entries X (fun b i j => X (S b) (S (Nat.min i j)) (S (Nat.max i j))).
Proof.
  rewrite are_met_all. cbn [conditions]. rewrite all_app, all_flat_map, all_below. intros [_ H].
  split; [intros b i j; now rewrite Nat.min_comm, Nat.max_comm|]. intros b i j C.
  destruct (le_lt_dec i j); [now rewrite Nat.min_l, Nat.max_r|]. rewrite Nat.min_r, Nat.max_l by lia.
  destruct C as [|(n & K & ? & ?)]; [lia|]. destruct (le_lt_dec (length (plain_blocks p)) b) as [L|L]; [now rewrite nth_overflow in K|].
  apply H in L. unfold matrix_cone in L. rewrite K in L. apply (proj1 (proj1 L)); lia.
Qed.

Definition slack (y : nat -> R) : matrix := fun b i j => sum (constraints P) (fun k => y k * A_ P k b i j) - 1 * C_ P b i j.

Lemma cell_eq y b i j : spell (scalars Lmi y) (in_cell i j (in_row i (in_block b pencil))) = slack (fun k => y (S k)) b i j.
Proof.
  set (f := fun t : key * Q => real (snd t) * product id (scalars Lmi y (fst t))).
  assert (Pick : forall l, total f (in_cell i j (in_row i (in_block b l))) = sparse f l b i j).
  { unfold in_cell, in_row, in_block, sparse. induction l as [|[[[b' i'] j'] t] l IH]; [easy|]. simpl. rewrite <- IH. clear IH.
    destruct (b =? b')%nat; simpl; [|ring]. destruct (_ || _) eqn:Row; simpl; destruct (_ && _) eqn:Cell; simpl; try ring.
    rewrite orb_false_iff, !Nat.eqb_neq in Row. rewrite andb_true_iff, !Nat.eqb_eq in Cell. lia. }
  assert (Scaled : forall r c g, (forall v, f (g v) = c * real v) ->
    sparse f (map (fun e => (fst e, g (snd e))) (fst r)) b i j = c * sparse (worth (model_of p)) (left_side (row_of r)) b i j).
  { intros r c g G. unfold sparse. cbn [left_side row_of]. rewrite !total_map, <- total_scale. apply total_ext.
    intros [[[b' i'] j'] v] _. cbn [fst snd]. rewrite G, worth_plain. destruct (_ && _); ring. }
  rewrite spell_eq. fold f. rewrite Pick. unfold pencil, slack, sparse at 1. rewrite total_app, constraints_count. apply (f_equal2 Rplus).
  - transitivity (sum count (fun k => sparse f (map (fun e => (fst e, ([S k], snd e))) (fst (nth_row k))) b i j)).
    + unfold sum. induction (seq 0 count) as [|k l IH]; [easy|]. cbn [flat_map]. now rewrite total_app, IH.
    + apply sum_ext. intros k [-> _]%row_at. apply (Scaled _ _ (fun v => ([S k], v))). intros. unfold f, id. simpl. ring.
  - rewrite Ropp_mult_distr_l. apply (Scaled _ _ (fun v => ([], (- v)%Q))). intros. unfold f. simpl. rewrite real_opposite. ring.
Qed.

Lemma slack_symmetric y b : symmetric (slack y b).
Proof. intros i j. apply (f_equal2 Rminus); [apply sum_ext; intros|]; f_equal; apply sparse_symmetric. Qed.

Lemma lmi_conditions y M : (forall b i j, M b i j = slack (fun k => y (S k)) b i j) ->
  are_met (scalars Lmi y) (conditions Lmi) <-> (forall b n i, kind P b = Free n -> (i < n)%nat -> M b i i = 0) /\ in_cone P M.
Proof.
  intros E. rewrite are_met_all. cbn [conditions]. cbv zeta. rewrite all_flat_map, all_below, in_cone_blocks.
  assert (Cones : forall b k, all (is_met (scalars Lmi y)) (lmi_cone (in_block b pencil) k) <->
            if is_conic k then psd (size k) (shown k (M b)) else forall i, (i < size k)%nat -> M b i i = 0).
  { intros b [n|n|n]; cbn [lmi_cone is_conic size]; rewrite ?all_map, ?all_below, ?psd_scalars; cbn [all fold_right is_met].
    2, 3: split; intros H i L%H; now rewrite ?cell_eq, ?E in *.
    rewrite (psd_shifted n _ (M b)); [tauto|intros i j; rewrite !E; apply slack_symmetric|]. intros i j ? ?.
    unfold Matrices.matrix. cbn [Nat.sub]. rewrite !Nat.sub_0_r, map_map, nth_below, map_map, nth_below, E by easy. apply cell_eq. }
  change (kind P) with (fun b => block_at b). cbv beta. split.
  - intros H. split; [|intros b L%H%Cones C; now rewrite C in L]. intros b n i K.
    destruct (le_lt_dec (length (plain_blocks p)) b) as [L|L%H%Cones]; [rewrite nth_overflow in K by easy; injection K; lia|].
    rewrite K in L. apply L.
  - intros [Z H] b L. apply Cones. specialize (H b L). specialize (Z b). destruct (block_at b); simpl in *; eauto.
Qed.

Definition reports (v : R) : R := if plain_negated p then real (snd (plain_aim p)) - v else real (snd (plain_aim p)) + v.

Lemma objective_terms_eq s a : spell (scalars s a) (objective_terms s) = reports (spell (scalars s a) (linear_part s)).
Proof.
  unfold objective_terms, reports. rewrite !spell_eq, total_app, total_map. cbn [total fold_right fst snd].
  replace (scalars s a []) with (@nil R) by now destruct s. destruct (plain_negated p); [|simpl; unfold total; ring].
  induction (linear_part s); simpl in *; rewrite ?real_opposite; lra.
Qed.

Lemma lmi_value y : spell (scalars Lmi y) (linear_part Lmi) = sum (constraints P) (fun k => y (S k) * b_ P k).
Proof.
  cbn [linear_part]. rewrite spell_eq, total_map, constraints_count. apply sum_ext. intros k [_ ->]%row_at. unfold id. simpl. ring.
Qed.

(** The formulas have the same feasible points as the program, with the same values. *)
Lemma to_program s a : are_met (scalars s a) (conditions s) -> exists M, feasible P s M (spell (scalars s a) (linear_part s)).
Proof.
  intros H. destruct s.
  - pose proof (matrix_entries a H) as E. apply (matrix_conditions _ _ E) in H as [A C]. eexists. split; [|split; [exact C|easy]].
    split; [apply E|]. split; [easy|]. apply functional_eq; simpl; auto.
  - apply (lmi_conditions a _ (fun _ _ _ => eq_refl)) in H as [Z C]. eexists. split; [|split; [exact C|easy]].
    split; [apply slack_symmetric|]. exists (fun k => a (S k)). auto using lmi_value.
Qed.

Lemma from_program s M v : feasible P s M v -> exists a, are_met (scalars s a) (conditions s) /\ spell (scalars s a) (linear_part s) = v.
Proof.
  intros ([Sym H] & C & _). destruct s.
  - destruct H as [A ->]. set (X b i j := M (pred b) (pred i) (pred j)). assert (E : has_entries X M) by easy. exists X.
    split; [now apply (matrix_conditions X M)|apply functional_eq; simpl; auto].
  - destruct H as (y & E & Z & ->). exists (fun k => y (pred k)). split; [now apply (lmi_conditions _ M)|apply lmi_value].
Qed.

(** A value is as good as a level, for side [s]. *)
Definition is_as_good (s : side) (v level : R) : Prop :=
  match s, plain_negated p with Matrix, false | Lmi, true => level <= v | _, _ => v <= level end.

Lemma lead_eq s v l : (0 <= lead P s v l <-> is_as_good s (reports v) l) /\ (lead P (other s) v l <= 0 <-> is_as_good s (reports v) l).
Proof.
  unfold lead, is_as_good, reports. cbn [offset is_negated program_of model_of aim minimises row_of right_side total fold_right].
  rewrite worth_plain. destruct s, (plain_negated p); simpl; lra.
Qed.

(** ** The theorems of an export, for formulas [F] and [V] that spell out a side *)

Variables (s : side) (F : unknown s -> Prop) (V : unknown s -> R).
Hypothesis F_eq : forall a, F a = are_met (scalars s a) (conditions s).

Theorem has_point r h : is_so P s (Feasible r h) -> exists a, F a.
Proof. intros [(M & v & (a & H & _)%from_program & _) _]. exists a. now rewrite F_eq. Qed.

Theorem has_no_point h : is_so P s (Infeasible h) -> forall a, ~ F a.
Proof. intros [H _] a. rewrite F_eq. now intros [M ?%H]%to_program. Qed.

Hypothesis V_eq : forall a, V a = spell (scalars s a) (objective_terms s).
Variables (e : expression) (l : R).
Hypothesis named : names e l.

Theorem is_reached : is_so P s (Attains e) -> exists a, F a /\ is_as_good s (V a) l.
Proof.
  intros (k & ->%(fun N => names_unique _ _ _ N named) & _ & M & v & (a & H & <-)%from_program & L%lead_eq).
  exists a. now rewrite F_eq, V_eq, objective_terms_eq.
Qed.

Theorem is_obeyed : is_so P (other s) (Attains e) -> forall a, F a -> is_as_good (other s) (V a) l.
Proof.
  intros (k & ->%(fun N => names_unique _ _ _ N named) & B & _) a. rewrite F_eq, V_eq, objective_terms_eq. intros [M H]%to_program.
  apply lead_eq, (B M). now destruct s.
Qed.

Theorem is_attained : is_so P s (Attains e) -> is_so P (other s) (Attains e) -> exists a, F a /\ V a = l.
Proof.
  intros (a & H & A)%is_reached B%(fun B => is_obeyed B a H). exists a. split; [easy|].
  revert A B. generalize (V a). unfold is_as_good. clear. destruct s, (plain_negated p); simpl; intros; lra.
Qed.
End Sides.

Lemma level_exists P s e : is_so P s (Attains e) -> exists l, names e l.
Proof. intros (l & N & _). eauto. Qed.
