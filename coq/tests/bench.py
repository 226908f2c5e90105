"""Runs a Coq tactic on the problems of a table.

Of the inequalities it takes a seeded sample of the polynomial and rational ones, and of a table of
analysis the true statements. In the tactic, EACH(text) stands for that text with each variable
in turn for `_`.
"""

import argparse
import ast
import contextlib
import csv
import os
import random
import re
import select
import signal
import statistics
import subprocess
import tempfile
from pathlib import Path

SAMPLE = 100
SEED = 1
PROCESSOR_SECONDS = 10
POLL_SECONDS = 0.2
HEADER = [
    "From Coq Require Import Reals Psatz.",
    "From Sdpcert Require Import Tactic.",
    "Open Scope R_scope.",
    # That limit is on the wall clock, which a busy machine would reach first.
    "Set Sdpcert Timeout 600.",
]
INTERVAL = "From Interval Require Import Tactic."
# It wants a constant on one side. Then it gets bisection, with derivatives or with Taylor models.
INTERVAL_TACTIC = (
    "first [apply Rminus_le | apply Rminus_lt | apply Rminus_ge | apply Rminus_gt]; "
    "first [interval with (EACH(i_bisect _, i_autodiff _,) i_depth 25, i_prec 60)"
    " | interval with (EACH(i_bisect _, i_taylor _,) i_degree 8, i_depth 25, i_prec 60)]"
)
FUNCTIONS = {"log": "ln", "abs": "Rabs", "pi": "PI"}
KNOWN = {*FUNCTIONS.values(), "exp", "sin", "cos", "tan", "atan", "sqrt", "Rpower"}


def variables(text: str) -> list[str]:
    return sorted(set(re.findall(r"\b[A-Za-z]\w*", text)) - KNOWN)


def is_bounded(row: dict[str, str]) -> bool:
    """Whether the hypotheses put each variable between two constants."""
    pairs = [re.split("[<>]=?", part) for part in in_coq(row["hypotheses"]).split(",")]
    bounds = {
        (name.strip(), side)
        for pair, part in zip(pairs, row["hypotheses"].split(","))
        if len(pair) == 2
        for side, name in enumerate(pair[:: 1 if "<" in part else -1])
        if len(variables(part.replace("pi", ""))) == 1
    }
    return all({(x, 0), (x, 1)} <= bounds for x in variables(in_coq(row["goal"])))


def in_coq(text: str) -> str:
    """The text with Coq's names of functions."""
    text = re.sub(r"\b[a-z]+\b", lambda name: FUNCTIONS.get(name[0], name[0]), text)
    return re.sub(r"(\([^()]*\))\^([a-z]\w*)", r"Rpower \1 \2", text)


def analytic_goal(row: dict[str, str]) -> str:
    parts = [part for part in row["hypotheses"].split(",") if part.strip()]
    return in_coq(" -> ".join([*parts, row["goal"]]))


def goal(row: dict[str, str]) -> str:
    """The problem, with the hypothesis that no divisor is zero."""
    parts = [part for part in row["hypotheses"].split(",") if part.strip()]
    parts.append(row["goal"])
    parts = [re.sub(r"(\w+)\^\(-(\d+)\)", r"(1/\1^\2)", part) for part in parts]
    divisors = [
        ast.unparse(node.right).replace("**", "^") + " <> 0"
        for part in parts
        for side in re.split("[<>!=]+", part)
        for node in ast.walk(ast.parse(side.strip().replace("^", "**")))
        if isinstance(node, ast.BinOp)
        and isinstance(node.op, ast.Div)
        and any(isinstance(inner, ast.Name) for inner in ast.walk(node.right))
    ]
    return " -> ".join([*dict.fromkeys(divisors), *parts]).replace("!=", "<>")


class OutOfTime(Exception):
    """A goal has used up its processor time."""


class Coq:
    """A running coqtop, in a process group with the solvers that it starts."""

    def __init__(self, header: list[str]) -> None:
        # nra and psatz keep their answers in the working folder.
        self.folder = tempfile.TemporaryDirectory()
        self.process = subprocess.Popen(
            ["coqtop", "-q", "-emacs"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=self.folder.name,
            env=os.environ | {"TMPDIR": self.folder.name},
            start_new_session=True,
        )
        self.deadline = float("inf")
        self.answer()
        for sentence in header:
            if error := self.error(sentence):
                raise SystemExit(error)

    def close(self) -> None:
        """Ends the whole group: Coq's own `Timeout` leaves csdpcert and csdp running."""
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()
        self.folder.cleanup()

    def answer(self) -> str:
        assert self.process.stdout
        text = b""
        while not text.endswith(b"</prompt>"):
            while not select.select([self.process.stdout], [], [], POLL_SECONDS)[0]:
                if self.seconds() > self.deadline:
                    raise OutOfTime
            more = os.read(self.process.stdout.fileno(), 1 << 16)
            if not more:
                raise SystemExit("coqtop has ended")
            text += more
        return text.decode()

    def error(self, sentence: str) -> str:
        """Runs a sentence, and gives its error or the empty string."""
        assert self.process.stdin
        os.write(self.process.stdin.fileno(), f"{sentence}\n".encode())
        error = self.answer().partition("Error:")[2].partition("<prompt>")[0]
        return " ".join(error.split()[:12])

    def seconds(self) -> float:
        """The processor time of the group so far, with its members that have ended."""
        ticks = 0
        for path in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                fields = (path / "stat").read_text().rpartition(")")[2].split()
                if int(fields[2]) == self.process.pid:
                    ticks += sum(map(int, fields[11:15]))
        return ticks / os.sysconf("SC_CLK_TCK")

    def prove(self, statement: str, tactic: str) -> tuple[float, str]:
        """The processor time of a proof with its `Qed`, and its error, if any."""
        names = variables(statement)
        binder = f"forall {' '.join(names)} : R, " if names else ""
        tactic = re.sub(
            r"EACH\(([^()]*)\)",
            lambda each: " ".join(re.sub(r"\b_\b", x, each[1]) for x in names),
            tactic,
        )
        start = self.seconds()
        self.deadline = start + PROCESSOR_SECONDS
        error = (
            self.error(f"Goal {binder}{statement}.")
            or self.error(f"intros; {tactic}.")
            or self.error("Qed.")
        )
        if error:
            self.error("Abort.")
        end = self.seconds()
        if end > self.deadline:
            raise OutOfTime
        return end - start, error


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="such as inequalities/problems.tsv")
    parser.add_argument("tactic", help="such as sdpcert, interval, nra or 'psatz R 4'")
    parser.add_argument("--bounded", action="store_true", help="only bounded domains")
    parser.add_argument("--first", type=int, help="stop after so many")
    arguments = parser.parse_args()
    rows = list(
        csv.DictReader(arguments.table.read_text().splitlines(), delimiter="\t")
    )
    if "kind" in rows[0]:
        wanted = [row for row in rows if row["kind"] in ("polynomial", "rational")]
        rows, write = random.Random(SEED).sample(wanted, SAMPLE), goal
    else:
        rows, write = [row for row in rows if row["answer"] == "holds"], analytic_goal
    rows = [row for row in rows if not arguments.bounded or is_bounded(row)]
    rows, header, tactic = rows[: arguments.first], HEADER, arguments.tactic
    if tactic == "interval":
        header, tactic = [*HEADER, INTERVAL], INTERVAL_TACTIC
    coq, times = Coq(header), []
    try:
        for row in rows:
            try:
                spent, error = coq.prove(write(row), tactic)
            except OutOfTime:
                spent, error = PROCESSOR_SECONDS, "out of time"
                coq.close()
                coq = Coq(header)
            if not error:
                times.append(spent)
            cells = [row["name"], f"{spent:.2f}", error[:80] or "proved"]
            print(*cells, sep="\t", flush=True)
    finally:
        coq.close()
    median = f", median {statistics.median(times):.2f} s" if times else ""
    print(f"{len(times)} of {len(rows)} within {PROCESSOR_SECONDS} s{median}")


if __name__ == "__main__":
    main()
