"""Gives one SMT-LIB file to `z3` or `cvc5`, and prints the answer and the processor time.

Arguments: the peer, the limit in seconds, and the file. Starting Python is not timed.
At the limit the process is ended.
"""

import importlib
import signal
import sys
import time
from typing import Any


def by_z3(z3: Any, path: str) -> str:
    solver = z3.SolverFor("QF_NRA")
    solver.from_file(path)
    return str(solver.check())


def by_cvc5(cvc5: Any, path: str) -> str:
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
    while not (command := parser.nextCommand()).isNull():
        response = str(command.invoke(solver, parser.getSymbolManager()))
        if command.getCommandName() == "check-sat":
            return response.split()[0]
    return "error"


def main() -> None:
    peer, limit, path = sys.argv[1:]
    module = importlib.import_module(peer)
    start = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, float(limit))
    answer = {"z3": by_z3, "cvc5": by_cvc5}[peer](module, path)
    print(answer, time.process_time() - start)


if __name__ == "__main__":
    main()
