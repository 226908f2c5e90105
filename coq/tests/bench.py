"""Runs a Coq tactic on a seeded sample of the polynomial and rational problems in a table."""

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
    text = " -> ".join([*dict.fromkeys(divisors), *parts]).replace("!=", "<>")
    names = sorted(set(re.findall(r"\b[A-Za-z]\w*", text)))
    return f"Goal forall {' '.join(names)} : R, {text}."


class OutOfTime(Exception):
    """A goal has used up its processor time."""


class Coq:
    """A running coqtop, in a process group with the solvers that it starts."""

    def __init__(self) -> None:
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
        for sentence in HEADER:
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
        return " ".join(self.answer().partition("Error:")[2].split()[:12])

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
        start = self.seconds()
        self.deadline = start + PROCESSOR_SECONDS
        error = (
            self.error(statement)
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
    parser.add_argument("table", type=Path, help="inequalities/problems.tsv")
    parser.add_argument("tactic", help="such as sdpcert, nra or 'psatz R 4'")
    arguments = parser.parse_args()
    rows = csv.DictReader(arguments.table.read_text().splitlines(), delimiter="\t")
    wanted = [row for row in rows if row["kind"] in ("polynomial", "rational")]
    coq, times = Coq(), []
    try:
        for row in random.Random(SEED).sample(wanted, SAMPLE):
            try:
                spent, error = coq.prove(goal(row), arguments.tactic)
            except OutOfTime:
                spent, error = PROCESSOR_SECONDS, "out of time"
                coq.close()
                coq = Coq()
            if not error:
                times.append(spent)
            cells = [row["name"], row["kind"], f"{spent:.2f}", error[:80] or "proved"]
            print(*cells, sep="\t", flush=True)
    finally:
        coq.close()
    median = f", median {statistics.median(times):.2f} s" if times else ""
    print(f"{len(times)} of {SAMPLE} within {PROCESSOR_SECONDS} s{median}")


if __name__ == "__main__":
    main()
