"""Gives seeded formulas to Z3 and to the program named by the argument.

The answers must not contradict each other, and Z3 must accept each model.
"""

import importlib
import random
import re
import subprocess
import sys
from collections import Counter

z3 = importlib.import_module("z3")

FORMULAS = 150
DECLARED = "(declare-const x Real) (declare-const y Real) (declare-const p Bool)"
LEAVES = {"R": ["x", "y", "x", "y", "0", "1", "2.5", "(- 2)"], "B": ["p", "(< x y)"]}
FORMS = {
    "R": "(+ R R),(- R R),(- R),(* R R),(/ R R),(ite B R R),(let ((x R) (y x)) R)",
    "B": "(not B),(or B B),(=> B B B),(xor B B),(= B B),(ite B B B),(<= R R),(= R R),"
    "(> R R R),(distinct R R R),(let ((p B)) B)",
}


def term(sort: str, depth: int) -> str:
    if depth == 0 or (sort == "R" and random.random() < 0.3):
        return random.choice(LEAVES[sort])
    form = random.choice(FORMS[sort].split(","))
    return re.sub("[RB]", lambda found: term(found[0], depth - 1), form)


def by_z3(script: str) -> str:
    solver = z3.Solver()
    solver.set("timeout", 10_000)
    solver.from_string(script)
    return str(solver.check())


def main() -> None:
    random.seed(1)
    answers = Counter[str]()
    for _ in range(FORMULAS):
        script = DECLARED + "".join(f"(assert {term('B', 3)})" for _ in range(3))
        output = subprocess.check_output(
            [sys.argv[1], "smt", "-", "--time-limit", "5"],
            input=script + "(check-sat) (get-model)",
            text=True,
        )
        answer = output.split()[0]
        answers[answer] += 1
        assert {answer, by_z3(script)} != {"sat", "unsat"}, script
        if answer == "sat":
            values = re.findall(r"\(define-fun (\w) \(\) \w+ (.*)\)", output)
            fixed = "".join(f"(assert (= {name} {value}))" for name, value in values)
            assert len(values) == 3, output
            assert by_z3(script + fixed) != "unsat", script + output
    print(dict(answers))
    assert answers["sat"] > 0 and answers["unsat"] > 0
    assert answers["unknown"] < FORMULAS / 5
    print("no disagreement")


if __name__ == "__main__":
    main()
