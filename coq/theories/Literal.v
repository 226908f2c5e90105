(** * Frozen: what the [--library] exports of earlier releases require

    Nothing else uses it. One section runs through the four parts. *)
From Coq Require Import Reals List.
From Sdpcert Require Export Matrices.
Import ListNotations.

Load "theories/Literal/numbers".
Load "theories/Literal/forms".
Load "theories/Literal/problems".
Load "theories/Literal/theorems".
