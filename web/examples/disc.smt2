; The unit disc meets the line x + y = 1
(set-logic QF_NRA)
(declare-const x Real)
(declare-const y Real)
(assert (<= (+ (* x x) (* y y)) 1))
(assert (= (+ x y) 1))
(check-sat)
