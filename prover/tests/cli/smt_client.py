"""Drives the program named by the argument through pySMT's generic solver interface."""

import importlib
import sys
from fractions import Fraction

smt = importlib.import_module("pysmt.shortcuts")
logic = importlib.import_module("pysmt.logics").QF_NRA

smt.get_env().factory.add_generic_solver("sdpcert", [sys.argv[1], "smt", "-"], [logic])
x, y = (smt.Symbol(name, smt.REAL) for name in ["x", "y.0"])
outside = smt.Symbol("outside")

with smt.Solver(name="sdpcert", logic=logic) as solver:
    solver.add_assertion(smt.Iff(outside, x * x + y * y > 1))
    solver.add_assertion(x * y > 1)
    solver.push()
    solver.add_assertion(smt.Not(outside))
    assert not solver.solve()
    solver.pop()
    solver.add_assertion(smt.Equals(3 * x, smt.Ite(outside, smt.Real(-1), y)))
    assert solver.solve()
    assert solver.get_py_value(x) == Fraction(-1, 3)
    assert solver.get_py_value(y) < -3
    assert solver.get_py_value(outside) is True
print("all answers are right")
