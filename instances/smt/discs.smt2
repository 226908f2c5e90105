; Two open unit discs whose centres are two apart have no common point.
(set-logic QF_NRA)
(declare-const x Real)
(declare-const y Real)
(define-fun inside ((centre Real)) Bool
  (let ((dx (- x centre))) (< (+ (* dx dx) (* y y)) 1)))
(assert (and (inside 0) (or (inside 2) (inside (- 2)))))
(check-sat)
