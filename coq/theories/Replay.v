(** * Replays the certificates of version 2 that earlier releases of the tactic stored

    Frozen: each file is named for a statement, which only these very steps arrive at. *)
From Coq Require Import Reals List Lra.
From Sdpcert Require Import Decode.

Declare ML Module "coq-sdpcert.plugin".

Local Open Scope R_scope.

(** Most signs are plain at this precision, and the kernel's integers are slow. *)
Definition first_bits : nat := 32.

Theorem reflection (st : statement) (proofs : tree) (atoms : list R) :
  proves st (to_list (to_list (to_move first_bits)) proofs) = true ->
  let x i := nth i atoms 0 in
  all (defined x) (expressions st) -> all (satisfied x) (hypotheses st) ->
  satisfied x (hd (Compare (Number 0) Equal (Number 0)) (goals st)).
Proof. intros H%proves_sound x D S. specialize (H x (conj D S)). destruct (goals st); [reflexivity|apply H]. Qed.

Ltac is_literal t :=
  lazymatch t with
  | O => idtac | Z0 => idtac | xH => idtac
  | S ?u => is_literal u | Zpos ?u => is_literal u | Zneg ?u => is_literal u | xO ?u => is_literal u | xI ?u => is_literal u
  end.

(** Whatever is no operation is an atom. The result is an expression, and the atoms so far. *)
Ltac atom t atoms :=
  let rec place l :=
    lazymatch l with
    | [] => constr:((O, [t]))
    | t :: _ => constr:((O, l))
    | ?a :: ?rest => lazymatch place rest with (?i, ?rest) => constr:((S i, a :: rest)) end
    end in
  lazymatch place atoms with (?i, ?atoms) => constr:((Var i, atoms)) end.

Ltac reify t atoms :=
  let unary op a := lazymatch reify a atoms with (?e, ?atoms) => let e := op e in constr:((e, atoms)) end in
  let is := constr:(ltac:(lazymatch t with
    | IZR ?n => tryif is_literal n then exact true else exact false
    | Q2R (Qmake ?n ?d) => tryif (is_literal n; is_literal d) then exact true else exact false
    | IZR ?n / IZR (Zpos (?bit ?d)) => tryif (is_literal n; is_literal (bit d)) then exact true else exact false
    | _ ^ ?k => tryif is_literal k then exact true else exact false
    | _ => exact false end)) in
  lazymatch constr:((is, t)) with
  | (true, IZR ?n) => constr:((Number (Qmake n xH), atoms))
  | (true, Q2R (Qmake ?n xH)) => constr:((Product [Number (Qmake n xH); Reciprocal (Number 1)], atoms))
  | (true, Q2R ?c) => constr:((Number c, atoms))
  | (true, IZR ?n / IZR (Zpos ?d)) => constr:((Number (Qmake n d), atoms))
  | (true, ?a ^ ?k) => unary ltac:(fun e => constr:(Power e k)) a
  | (_, _ + _) => reify_sum t (@nil expression) atoms
  | (_, _ - _) => reify_sum t (@nil expression) atoms
  | (_, ?a * ?b) => reify_product a b ltac:(fun e => e) atoms
  | (_, ?a / ?b) => reify_product a b ltac:(fun e => constr:(Reciprocal e)) atoms
  | (_, - ?a) => unary ltac:(fun e => constr:(Negation e)) a
  | (_, / ?a) => unary ltac:(fun e => constr:(Reciprocal e)) a
  | (_, Rsqr ?a) => unary ltac:(fun e => constr:(Product [e; e])) a
  | (_, sqrt ?a) => unary ltac:(fun e => constr:(Root e 2)) a
  | (_, Rabs ?a) => unary ltac:(fun e => constr:(Abs e)) a
  | _ => atom t atoms
  end
with reify_sum t later atoms :=
  lazymatch t with
  | ?a + ?b => lazymatch reify b atoms with (?e, ?atoms) => reify_sum a (e :: later) atoms end
  | ?a - ?b => lazymatch reify b atoms with (?e, ?atoms) => reify_sum a (Negation e :: later) atoms end
  | _ => lazymatch reify t atoms with (?e, ?atoms) => constr:((Sum (e :: later), atoms)) end
  end
with reify_product a b op atoms :=
  lazymatch reify a atoms with (?e, ?atoms) =>
  lazymatch reify b atoms with (?f, ?atoms) => let f := op f in
    lazymatch e with
    | Product ?l => let l := eval cbv [app] in (l ++ [f]) in constr:((Product l, atoms))
    | _ => constr:((Product [e; f], atoms))
    end
  end end.

Ltac comparison P :=
  lazymatch P with
  | ?a < ?b => constr:((a, Less, b)) | ?a <= ?b => constr:((a, AtMost, b))
  | ?a >= ?b => constr:((a, AtLeast, b)) | ?a > ?b => constr:((a, Greater, b))
  | @eq R ?a ?b => constr:((a, Equal, b)) | ~ @eq R ?a ?b => constr:((a, Unequal, b))
  end.

Ltac reify_formula P atoms :=
  lazymatch comparison P with (?a, ?r, ?b) =>
  lazymatch reify a atoms with (?e, ?atoms) =>
  lazymatch reify b atoms with (?f, ?atoms) => constr:((Compare e r f, atoms)) end end end.

(** What has been shown so that a term is defined. The prover is not told: it assumes as much. *)
Inductive shown (P : Prop) : Prop := Shown : P -> shown P.

Ltac is_shown P := lazymatch goal with _ : shown P |- _ => idtac end.
Ltac is_numeral d := lazymatch d with IZR (Zpos ?p) => is_literal p end.

(** Fails, or gives a condition of definedness in [t] that is not yet shown. *)
Ltac open_condition t :=
  let open P := match goal with _ => let _ := match goal with _ => assert_fails (idtac; is_shown P) end in P end in
  let divisor d := let _ := match goal with _ => assert_fails (idtac; is_numeral d) end in open (d <> 0) in
  match t with
  | context [_ / ?d] => divisor d
  | context [/ ?d] => divisor d
  | context [sqrt ?e] => open (0 <= e)
  end.

Ltac is_settled t := assert_fails (idtac; let _ := open_condition t in idtac).

(** The comparisons of the context in which all is defined, as a conjunction. *)
Ltac with_hypotheses found k :=
  let more := match goal with
    | H : ?P |- _ => let _ := comparison P in
                     let _ := match goal with _ => is_settled P; lazymatch type of found with context [P /\ _] => fail | _ => idtac end end in
                     constr:(conj H found)
    | _ => found
    end in
  tryif constr_eq more found then k found else with_hypotheses more k.

Ltac reify_all P atoms :=
  lazymatch P with
  | True => constr:((@nil formula, atoms))
  | ?Q /\ ?P => lazymatch reify_formula Q atoms with (?f, ?atoms) =>
                lazymatch reify_all P atoms with (?l, ?atoms) => constr:((f :: l, atoms)) end end
  end.

Lemma literal_nonzero p : IZR (Zpos p) <> 0.
Proof. apply Rgt_not_eq, IZR_positive. Qed.

Ltac definedness :=
  cbv [all fold_right expressions sides flat_map app hypotheses goals objective lhs rhs defined Nat.even];
  repeat lazymatch goal with |- _ /\ _ => split | |- True => exact I end;
  match goal with
  | H : shown _ |- _ => exact (match H with Shown _ h => h end)
  | |- value _ (Number (Qmake (Zpos ?p) xH)) <> 0 => exact (literal_nonzero p)
  end.

(** One stored certificate. *)
Ltac certify :=
  with_hypotheses I ltac:(fun given =>
    let G := lazymatch goal with |- ?G => G end in
    let P := type of given in
    lazymatch reify_formula G (@nil R) with (?g, ?atoms) =>
    lazymatch reify_all P atoms with (?hs, ?atoms) =>
      let n := eval cbv in (length atoms) in
      let st := constr:(Statement n hs [g] None) in
      sdpcert_stored st (fun proofs =>
        refine (reflection st proofs atoms _ _ given);
        [clear; first [abstract (vm_cast_no_check (eq_refl true)) | fail 1 "sdpcert: Coq's check rejects the certificate"]
        |definedness])
    end end).

Lemma product_positive a b : 0 < a -> 0 < b -> 0 < a * b. Proof. apply Rmult_lt_0_compat. Qed.

(** A sign that the shape of a term shows. *)
Ltac plain :=
  first [assumption | lra |
    lazymatch goal with
    | |- _ <> 0 => apply Rgt_not_eq, Rlt_gt; plain
    | |- 0 < _ * _ => apply product_positive; plain
    | |- 0 < _ ^ _ => apply pow_lt; plain
    | |- 0 < sqrt _ => apply sqrt_lt_R0; plain
    | |- 0 <= _ + _ => apply Rplus_le_le_0_compat; plain
    | |- 0 <= _ * _ => apply Rmult_le_pos; plain
    | |- 0 <= _ ^ 2 => apply pow2_ge_0
    | |- 0 <= sqrt _ => apply sqrt_pos
    end].

(** An innermost open condition of the goal or of a comparison in the context, or [True]. *)
Ltac next_condition :=
  let rec innermost P := match goal with _ => let Q := open_condition P in innermost Q | _ => P end in
  match goal with
  | _ : ?P |- _ => let _ := comparison P in let Q := open_condition P in innermost Q
  | |- ?G => let Q := open_condition G in innermost Q
  | _ => constr:(True)
  end.

Lemma inverse_of_zero d : d = 0 -> / d = 0.
Proof. intros ->. exact Rinv_0. Qed.

(** Each condition is proved, or else both cases are: Coq has [/ 0 = 0], and [sqrt x = 0] for [x < 0]. *)
Ltac by_cases :=
  let P := next_condition in
  let H := fresh in
  let Z := fresh in
  lazymatch P with
  | True => certify
  | _ =>
      tryif assert (H : shown P) by (constructor; first [plain | certify]) then by_cases else
      lazymatch P with
      | ?d <> 0 => destruct (Req_dec d 0) as [H|H];
          [pose proof (inverse_of_zero d H) as Z;
           repeat match goal with
                  | |- context [?a / d] => change (a / d) with (a * / d)
                  | K : context [?a / d] |- _ => progress change (a / d) with (a * / d) in K
                  end;
           rewrite ?Z in * |-; rewrite ?Z; clear Z
          |pose proof (Shown _ H)]
      | 0 <= ?e => destruct (Rle_or_lt 0 e) as [H|H];
          [pose proof (Shown _ H)
          |assert (Z : sqrt e = 0) by (apply sqrt_neg_0, Rlt_le, H); rewrite ?Z in * |-; rewrite ?Z; clear Z]
      end; first [lra | idtac]; by_cases
  end.

Lemma either (A B : Prop) : (~ A -> B) -> A \/ B.
Proof. destruct (Classical_Prop.classic A); auto. Qed.

(** Fails unless taking the proposition apart leaves a comparison, or [False], in each case. *)
Ltac compares P :=
  lazymatch P with
  | False => idtac
  | ?A /\ ?B => first [compares A | compares B]
  | ?A \/ ?B => compares A; compares B
  | ?A <-> ?B => compares A; compares B
  | ?A -> ?B => compares A; compares B
  | ~ ?A => compares A
  | _ => let _ := comparison P in idtac
  end.

Ltac take_apart :=
  repeat match goal with
  | H : False |- _ => destruct H
  | H : _ /\ _ |- _ => destruct H
  | H : ?A <-> ?B |- _ => compares (A <-> B); destruct H
  | H : ?A \/ ?B |- _ => compares (A \/ B); destruct H
  | H : ~ (?A <-> ?B) |- _ => compares (A <-> B); unfold iff in H
  | H : ~ (?A -> ?B) |- _ => compares (A -> B); apply Classical_Prop.imply_to_and in H
  | H : ~ (_ /\ _) |- _ => apply Classical_Prop.not_and_or in H; destruct H
  | H : ~ (_ \/ _) |- _ => apply Classical_Prop.not_or_and in H
  | H : ~ ~ _ |- _ => apply Classical_Prop.NNPP in H
  | H : ~ _ < _ |- _ => apply Rnot_lt_ge in H
  | H : ~ _ <= _ |- _ => apply Rnot_le_gt in H
  | H : ~ _ > _ |- _ => apply Rnot_gt_le in H
  | H : ~ _ >= _ |- _ => apply Rnot_ge_lt in H
  end.

(** Each implication doubles the cases, so it is used only where the goal fails without it. *)
Ltac by_hypotheses :=
  take_apart;
  tryif (match goal with _ : ?A -> ?B |- _ => compares (A -> B) end) then
    tryif solve [by_cases] then idtac else
    (match goal with H : ?A -> ?B |- _ => compares (A -> B); apply Classical_Prop.imply_to_or in H end;
     by_hypotheses)
  else by_cases.

Definition set_aside (P : Prop) : Prop := P.

(** Moves copies of the hypotheses that may matter into the goal, in their order. Coq keeps a hypothesis
    of a section, or one that a term depends on, when it is taken apart; a copy is used up. *)
Ltac gather :=
  repeat match goal with
  | H : ?P |- _ =>
      let Q := eval cbv zeta in P in
      lazymatch Q with _ /\ _ => idtac | ~ _ => idtac | _ => compares Q end;
      refine ((_ : Q -> _) H); change (set_aside P) in H
  end.

(** Coq reads [1e-3] as [1 / IZR (Z.pow_pos 10 3)]. *)
Ltac evaluate_numerals :=
  repeat match goal with
  | |- context [IZR ?n] =>
      assert_fails (idtac; is_literal n); let v := eval vm_compute in n in is_literal v; change (IZR n) with (IZR v)
  end.

Ltac attempt := gather; evaluate_numerals; intros; by_hypotheses.

Ltac unfold_definitions := repeat match goal with x := _ |- _ => progress unfold x in * end.

Ltac split_extremum :=
  let H := fresh in
  match goal with
  | |- context [Rmin ?a ?b] =>
      destruct (Rle_or_lt a b) as [H|H]; [rewrite (Rmin_left a b H)|rewrite (Rmin_right a b (Rlt_le _ _ H))]
  | |- context [Rmax ?a ?b] =>
      destruct (Rle_or_lt a b) as [H|H]; [rewrite (Rmax_right a b H)|rewrite (Rmax_left a b (Rlt_le _ _ H))]
  end; revert H.

(** Local definitions, [Rmin] and [Rmax] are first taken for variables, which keeps the problem small. *)
Ltac by_terms :=
  tryif assert_succeeds (first [progress unfold_definitions | gather; split_extremum]) then
    tryif solve [attempt] then idtac else
    (unfold_definitions; gather; cbv zeta; repeat split_extremum; intros; tryif lra then idtac else attempt)
  else attempt.

Ltac main :=
  intros;
  lazymatch goal with
  | |- _ /\ _ => split; main
  | |- _ <-> _ => split; main
  | |- _ \/ _ => apply either; main
  | |- False => apply (Rlt_irrefl 0); main
  | |- ?G =>
      tryif (let _ := comparison G in idtac) then by_terms else
      lazymatch G with
      | ~ _ => intro; main
      | _ => tryif progress unfold_definitions then main else fail "sdpcert: the goal is no comparison of real numbers:" G
      end
  end.
