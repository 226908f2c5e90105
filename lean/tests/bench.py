"""Runs the tactic, and core's grind, on a seeded sample of a table of inequalities.

Each goal is a file of its own, over Rat or, with roots, over the stand-in for the real numbers.
Its hypotheses also say that divisors are not zero and radicands not negative, since the table's
statements are meant where they are defined. A time is that of the processor, for Lean and the
search together, less that of a file that only imports the package.
"""

import argparse
import ast
import csv
import os
import random
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

LIMIT = 10
# The tactic's own limit is on the wall clock, so it is set to be out of reach on a busy machine.
OPTIONS = [
    "weak.sdpcert.timeLimit=100",
    "maxRecDepth=10000",
    "maxHeartbeats=0",
    "linter.all=false",
]
SEED = 1
OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
RELATIONS = {
    ast.Lt: "<",
    ast.LtE: "≤",
    ast.Gt: ">",
    ast.GtE: "≥",
    ast.Eq: "=",
    ast.NotEq: "≠",
}


class Goal:
    """A row of the table in Lean. Raises NotImplementedError for other roots than square ones."""

    def __init__(self, row: dict[str, str], field: str) -> None:
        self.field = field
        self.variables: set[str] = set()
        self.conditions: dict[str, None] = {}
        given = [
            self.comparison(text)
            for text in row["hypotheses"].split(",")
            if text.strip()
        ]
        claim = self.comparison(row["goal"])
        hypotheses = " ".join(f"(_ : {each})" for each in [*given, *self.conditions])
        names = " ".join(sorted(self.variables))
        self.text = f"theorem goal ({names} : {field}) {hypotheses} : {claim}"

    def comparison(self, text: str) -> str:
        tree = ast.parse(
            text.strip().replace("^", "**").replace(" = ", " == "), mode="eval"
        ).body
        assert isinstance(tree, ast.Compare)
        relation = RELATIONS[type(tree.ops[0])]
        return f"({self.term(tree.left)} : {self.field}) {relation} {self.term(tree.comparators[0])}"

    def term(self, tree: ast.expr) -> str:
        match tree:
            case ast.Constant(value=int(value)):
                return str(value)
            case ast.Name(id=name):
                self.variables.add(f"«{name}»")
                return f"«{name}»"
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return f"(-{self.term(operand)})"
            case ast.BinOp(left=base, op=ast.Pow(), right=exponent):
                text = (
                    ast.unparse(exponent)
                    .replace(" ", "")
                    .replace("(", "")
                    .replace(")", "")
                )
                return self.power(self.term(base), Fraction(text))
            case ast.BinOp(left=left, op=operator, right=right):
                if isinstance(operator, ast.Div) and not isinstance(
                    right, ast.Constant
                ):
                    self.conditions[f"({self.term(right)} : {self.field}) ≠ 0"] = None
                return f"({self.term(left)} {OPERATORS[type(operator)]} {self.term(right)})"
            case ast.Call(func=ast.Name(id="sqrt"), args=[radicand]):
                return self.power(self.term(radicand), Fraction(1, 2))
            case ast.Call(func=ast.Name(id="abs" | "Abs"), args=[operand]):
                return f"({'Rat.abs' if self.field == 'Rat' else 'abs'} {self.term(operand)})"
        raise NotImplementedError

    def power(self, base: str, exponent: Fraction) -> str:
        if exponent.denominator > 2:
            raise NotImplementedError
        if exponent.denominator == 2:
            self.conditions[f"0 ≤ ({base} : {self.field})"] = None
            base = f"(√{base})"
        if exponent < 0:
            self.conditions[f"({base} : {self.field}) ≠ 0"] = None
            base = f"{base}⁻¹"
        return (
            base
            if abs(exponent.numerator) == 1
            else f"({base} ^ ({abs(exponent.numerator)} : Nat))"
        )


def run(source: str) -> tuple[str, float]:
    """What Lean complains of in a file, and the time that it takes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "Goal.lean")
        path.write_text(source)
        limited = ["sh", "-c", f'ulimit -t {LIMIT + 1} && exec "$@"', "sh"]
        command = [*limited, "lean", *(f"-D{option}" for option in OPTIONS), str(path)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as lean:
            assert lean.stdout
            output = lean.stdout.read()
            _, status, usage = os.wait4(lean.pid, 0)
        complaint = output.partition("error: ")[2].partition("\n")[0] or "out of time"
        return complaint if status else "", usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--sample", type=int, default=100)
    parser.add_argument(
        "--roots", action="store_true", help="take the problems with square roots"
    )
    parser.add_argument("--tactics", default="sdpcert,grind")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    header, field = (
        ("import StandIn\n", "ℝ") if arguments.roots else ("import Sdpcert\n", "Rat")
    )

    goals = []
    for row in csv.DictReader(arguments.table.read_text().splitlines(), delimiter="\t"):
        if (row["kind"] not in ("polynomial", "rational")) == arguments.roots:
            try:
                goals.append((row["name"], Goal(row, field).text))
            except NotImplementedError:
                continue
    start = min(run(header)[1] for _ in range(3))
    sample = random.Random(SEED).sample(goals, arguments.sample)
    for tactic in arguments.tactics.split(","):
        times = []
        sources = [f"{header}{goal} := by {tactic}\n" for _, goal in sample]
        results = ThreadPoolExecutor(arguments.jobs).map(run, sources)
        for (name, _), (complaint, seconds) in zip(sample, results):
            times.append(LIMIT if complaint else min(seconds - start, LIMIT))
            print(f"{tactic}\t{name}\t{seconds - start:.2f}\t{complaint}", flush=True)
        proved = sum(time < LIMIT for time in times)
        print(
            f"{tactic}: {proved} of {len(sample)}, median {statistics.median(times):.2f} s"
        )
    print(f"drawn from {len(goals)}; the import takes {start:.2f} s")


if __name__ == "__main__":
    main()
