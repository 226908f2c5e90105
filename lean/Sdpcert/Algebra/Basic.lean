module

/-!
# Integers and loops that the kernel runs quickly

The kernel's time is set by the number of its reduction steps, and hardly by the length of the
numbers. So whatever it runs often is written with recursors, which take one step where a `match`
takes several.
-/

@[expose] public section

namespace Sdpcert

/-- `m - n`. -/
noncomputable def difference (m n : Nat) : Int :=
  Bool.rec (Int.negSucc (Nat.sub n (Nat.succ m))) (Int.ofNat (Nat.sub m n)) (Nat.ble n m)

/-- `a + b`. -/
noncomputable def plus (a b : Int) : Int :=
  Int.rec
    (fun m => Int.rec (fun n => .ofNat (Nat.add m n)) (fun n => difference m (Nat.succ n)) b)
    (fun m =>
      Int.rec (fun n => difference n (Nat.succ m)) (fun n => .negSucc (Nat.succ (Nat.add m n))) b)
    a

/-- `a * b`. -/
noncomputable def times (a b : Int) : Int :=
  Int.rec
    (fun m =>
      Int.rec (fun n => .ofNat (Nat.mul m n))
        (fun n => difference (nat_lit 0) (Nat.mul m (Nat.succ n))) b)
    (fun m =>
      Int.rec (fun n => difference (nat_lit 0) (Nat.mul (Nat.succ m) n))
        (fun n => .ofNat (Nat.mul (Nat.succ m) (Nat.succ n))) b)
    a

/-- Whether `a = 0`. -/
noncomputable def isNought (a : Int) : Bool :=
  Int.rec (fun m => Nat.beq m (nat_lit 0)) (fun _ => false) a

/-- The absolute value. -/
noncomputable def magnitude (a : Int) : Nat := Int.rec (fun m => m) Nat.succ a

theorem difference_eq (m n : Nat) : difference m n = (m : Int) - n := by
  unfold difference
  cases h : Nat.ble n m
  · have : ¬ n ≤ m := fun le => by simp [Nat.ble_eq_true_of_le le] at h
    show Int.negSucc (n - (m + 1)) = _
    omega
  · have := Nat.le_of_ble_eq_true h
    show ((m - n : Nat) : Int) = _
    omega

@[simp] theorem plus_eq (a b : Int) : plus a b = a + b := by
  cases a <;> cases b <;> simp only [plus, difference_eq]
  all_goals first | rfl | (simp only [Int.ofNat_eq_natCast]; omega)

@[simp] theorem times_eq (a b : Int) : times a b = a * b := by
  cases a <;> cases b <;> simp only [times, difference_eq]
  all_goals first | rfl | (simp [Int.negSucc_eq]; grind)

@[simp] theorem isNought_iff (a : Int) : isNought a = true ↔ a = 0 := by
  cases a <;> simp [isNought]

@[simp] theorem magnitude_eq (a : Int) : magnitude a = a.natAbs := by cases a <;> rfl

/-- Whether all the items pass a test. -/
noncomputable def every {β : Type} (items : List β) (test : β → Bool) : Bool :=
  List.rec true (fun item _ rest => Bool.rec false rest (test item)) items

/-- Whether all numbers below `n` pass a test. -/
noncomputable def everyBelow (n : Nat) (test : Nat → Bool) : Bool :=
  Nat.rec true (fun i rest => Bool.rec false rest (test i)) n

/-- Whether a list has a number. -/
noncomputable def has (items : List Nat) (n : Nat) : Bool :=
  List.rec false (fun item _ rest => Bool.rec rest true (Nat.beq n item)) items

/-- The item with an index, or else `default`. -/
noncomputable def nth {β : Type u} (default : β) (items : List β) : Nat → β :=
  List.rec (fun _ => default) (fun item _ rest i => Nat.rec item (fun j _ => rest j) i) items

theorem rec_and (a b : Bool) : (Bool.rec false b a : Bool) = (a && b) := by cases a <;> rfl

theorem rec_or (a b : Bool) : (Bool.rec b true a : Bool) = (a || b) := by cases a <;> rfl

@[simp] theorem every_iff {β : Type} {items : List β} {test : β → Bool} :
    every items test = true ↔ ∀ item ∈ items, test item = true := by
  induction items with
  | nil => simp [every]
  | cons item items ih =>
    rw [show every (item :: items) test = _ from rec_and (test item) (every items test)]
    simp [ih]

@[simp] theorem everyBelow_iff {n : Nat} {test : Nat → Bool} :
    everyBelow n test = true ↔ ∀ i < n, test i = true := by
  induction n with
  | zero => exact ⟨fun _ _ h => (Nat.not_lt_zero _ h).elim, fun _ => rfl⟩
  | succ n ih =>
    rw [show everyBelow (n + 1) test = _ from rec_and (test n) (everyBelow n test)]
    simp only [Bool.and_eq_true, ih, Nat.forall_lt_succ_right, and_comm]

@[simp] theorem has_iff {items : List Nat} {n : Nat} : has items n = true ↔ n ∈ items := by
  induction items with
  | nil => simp [has]
  | cons item items ih =>
    rw [show has (item :: items) n = _ from rec_or (Nat.beq n item) (has items n)]
    simp [ih]

theorem nth_cases {β : Type u} {P : β → Prop} {default : β} {items : List β} (h : P default)
    (all : ∀ item ∈ items, P item) (i : Nat) : P (nth default items i) := by
  induction items generalizing i with
  | nil => exact h
  | cons item items ih =>
    cases i with
    | zero => exact all item (by simp)
    | succ i => exact ih (fun other mem => all other (by simp [mem])) i

end Sdpcert
