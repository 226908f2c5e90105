(** * The tactic [sdpcert]

    It reads the goal and the hypotheses as one proposition, asks the prover for a derivation, and has the
    kernel check that. Neither the reading nor the prover is believed. *)
From Coq Require Import Reals.
From Sdpcert Require Reflection Replay.

Declare ML Module "coq-sdpcert.plugin".

(** The tactic's parts. Nothing in here is imported with it. *)
Module Internal.

(** The proposition, with [top] or [bottom] for each part that is no comparison, so that it is weaker
    if those are [True] and [False]. *)
Ltac weakened P top bottom :=
  lazymatch P with
  | True => P | False => P
  | ?A /\ ?B => let A := weakened A top bottom in let B := weakened B top bottom in constr:(A /\ B)
  | ?A \/ ?B => let A := weakened A top bottom in let B := weakened B top bottom in constr:(A \/ B)
  | ?A -> ?B => let A := weakened A bottom top in let B := weakened B top bottom in constr:(A -> B)
  | ~ ?A => let A := weakened A bottom top in constr:(~ A)
  | ?A <-> ?B => let Q := weakened ((A -> B) /\ (B -> A)) top bottom in
                 lazymatch Q with (A -> B) /\ (B -> A) => P | _ => Q end
  | _ => match P with _ => let _ := Replay.comparison P in P | _ => top end
  end.

Ltac is_understood P := let Q := weakened P True False in constr_eq P Q.

Ltac has_comparison P :=
  lazymatch P with
  | False => idtac
  | ?A /\ ?B => first [has_comparison A | has_comparison B]
  | ?A \/ ?B => first [has_comparison A | has_comparison B]
  | ?A <-> ?B => first [has_comparison A | has_comparison B]
  | ?A -> ?B => first [has_comparison A | has_comparison B]
  | ~ ?A => has_comparison A
  | _ => let _ := Replay.comparison P in idtac
  end.

(** Moves into the goal what each hypothesis says of real numbers. *)
Ltac gather :=
  repeat match goal with
  | H : ?P |- _ =>
      let Q := eval cbv zeta in P in
      has_comparison Q;
      let W := weakened Q True False in
      (tryif constr_eq W Q then refine ((_ : Q -> _) H)
       else (refine ((_ : W -> _) ((_ : Q -> W) H)); [|clear; tauto]));
      change (Replay.set_aside P) in H
  end;
  cbv zeta.

Ltac derive knows_functions :=
  gather;
  sdpcert_derive knows_functions (fun claim reals wholes pieces =>
    let H := fresh in
    assert (H : Reflection.is_theorem claim);
    [clear; first [abstract (vm_cast_no_check (Reflection.reflection claim pieces))
                  |fail 1 "sdpcert: Coq's check rejects the certificate"]
    |exact_no_check (Reflection.instantiate claim H reals wholes)]).

(** Local definitions and most functions are first taken for variables, which keeps the problem small. *)
Ltac by_terms :=
  tryif assert_succeeds (first [progress Replay.unfold_definitions | gather; sdpcert_has_function]) then
    tryif solve [derive false] then idtac else (Replay.unfold_definitions; derive true)
  else derive true.

Ltac main :=
  intros;
  lazymatch goal with
  | |- _ /\ _ => split; main
  | |- _ <-> _ => split; main
  | |- ?G =>
      tryif is_understood G then by_terms else
      lazymatch G with
      | _ \/ _ => apply Replay.either; main
      | ~ _ => intro; main
      | _ => tryif progress Replay.unfold_definitions then main
             else fail "sdpcert: the goal is no comparison of real numbers:" G
      end
  end.
End Internal.

Ltac sdpcert := tryif (sdpcert_has_old_store; solve [Replay.main]) then idtac else Internal.main.
