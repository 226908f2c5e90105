"""Files and text, and what can be done with a proof."""

import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import sdpcert

REPOSITORY = Path(__file__).parents[2]
ROOT_8 = "psd X 2\nmaximise 2*x12\nx11 = 1\nx22 = 2\n"


def test_text_and_paths() -> None:
    Path("root 8.sdp").write_text(ROOT_8)
    for problem in [ROOT_8, "root 8.sdp", Path("root 8.sdp")]:
        assert sdpcert.prove(problem).claim == "feasible"
        assert sdpcert.prove(problem, goal="optimum").value == sympy.sqrt(8)
    with pytest.raises(FileNotFoundError):
        sdpcert.prove("missing.dat-s")


def test_the_variables_of_text_come_back_by_name() -> None:
    text = "hermitian R 2; lmi t, v 2; R = [1, i; -i, sqrt(2)]; t = 1/3; v = [0; 2]"
    proof = sdpcert.prove(text)
    assert proof["R"] == sympy.Matrix([[1, sympy.I], [-sympy.I, sympy.sqrt(2)]])
    assert (proof["t"], proof["v"]) == (sympy.Rational(1, 3), sympy.Matrix([0, 2]))
    with pytest.raises(KeyError):
        proof["S"]


def test_bounds_are_fractions() -> None:
    proof = sdpcert.prove(ROOT_8, tolerance=1e-10)
    assert (proof.claim, proof.value) == ("bounds", None)
    assert isinstance(proof.lower, Fraction)
    assert proof.lower**2 < 8 < proof.upper**2 < (proof.lower + Fraction(1, 10**9)) ** 2


def test_a_value_of_higher_degree_is_the_right_root() -> None:
    matrix = "[t, 1, 0; 1, t - 1, 1; 0, 1, t - 3]"
    for text, index in [(f"min t; {matrix} >= 0", 2), (f"max t; {matrix} <= 0", 0)]:
        t = sympy.Symbol("x")
        value = sdpcert.prove(f"lmi t; {text}", "optimum").value
        assert value == sympy.CRootOf(t**3 - 4 * t**2 + t + 3, index)


@pytest.mark.parametrize("name", ["eigenvalue.mat", "eigenvalue.dat-s.gz", "eigenvalue.dat-s"])
def test_the_saved_problem_is_one_that_the_checker_reads(name: str) -> None:
    sdpcert.prove(REPOSITORY / "instances/formats" / name).save("a.json", "a.sdp")
    checker = Path(sys.executable).with_name("sdpcert-check")
    subprocess.run([checker, "a.json", "a.sdp", "--expect", "feasible"], check=True)


def test_check_rejects() -> None:
    proof = sdpcert.prove(ROOT_8)
    assert sdpcert.check(proof).sentence == proof.sentence
    with pytest.raises(sdpcert.Rejected, match="another problem"):
        sdpcert.check(proof, ROOT_8.replace("= 2", "= 3"))
    with pytest.raises(sdpcert.Rejected):
        sdpcert.check(proof, ROOT_8, expect="infeasible")
    with pytest.raises(sdpcert.Rejected):
        sdpcert.check(
            proof.export("json")
            .replace('"rank":2', '"rank":1')
            .replace('"rank": 2', '"rank": 1')
            .encode()
        )
    with pytest.raises(sdpcert.InputError):
        sdpcert.check(proof.certificate[:-5])


def test_exports_and_display() -> None:
    proof = pickle.loads(pickle.dumps(sdpcert.prove(ROOT_8, "optimum")))
    assert "Theorem certified" in proof.export("coq")
    proof.export("sympy", "verify.py")
    assert b"verified: optimal" in subprocess.check_output([sys.executable, "verify.py"])
    proof.bundle("supplement")
    assert Path("supplement/README.md").exists()
    assert proof.sentence in proof.show()
    assert r"\(2 \sqrt{2}\) ≈ 2.8284" in proof._repr_html_()


def test_failures_are_exceptions() -> None:
    with pytest.raises(sdpcert.Undecided, match=r"(?s)time limit.*raise time_limit"):
        sdpcert.prove(ROOT_8, time_limit=0)
    with pytest.raises(sdpcert.InputError, match="line 2"):
        sdpcert.prove("psd X 2\nx13 = 1")
    with pytest.raises(sdpcert.InputError, match="the goal is one of"):
        sdpcert.prove(ROOT_8, "best")
    with pytest.raises(TypeError):
        sdpcert.prove(7)


def long_search(n: int = 400) -> str:
    edges = " + ".join(f"X[{i},{(i * i) % n + 1}]" for i in range(1, n + 1))
    return f"psd X {n}\nmaximise {edges}\n" + "\n".join(f"X[{i},{i}] = 1" for i in range(1, n + 1))


@pytest.mark.skipif(sys.platform != "linux", reason="looks for the search in /proc")
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_the_search_does_not_outlive_python(number: int) -> None:
    Path("long.sdp").write_text(long_search())
    script = "import sdpcert; sdpcert.prove('long.sdp', 'optimum')"
    with subprocess.Popen([sys.executable, "-c", script]) as python:
        children = Path(f"/proc/{python.pid}/task/{python.pid}/children")
        while len(children.read_text().split()) < 2:
            assert python.poll() is None
            time.sleep(0.01)
        search = int(children.read_text().split()[0])
        folder = Path(f"/proc/{search}/cwd").resolve()
        # A stopped search cannot end by itself.
        os.kill(search, signal.SIGSTOP)
        python.send_signal(number)
    deadline = time.monotonic() + 60
    while os.path.exists(f"/proc/{search}/exe") or folder.exists():
        if time.monotonic() > deadline:
            os.kill(search, signal.SIGKILL)
            pytest.fail("the search or its folder is still there")
        time.sleep(0.01)


@pytest.mark.skipif(sys.platform != "linux", reason="looks for the search in /proc")
def test_another_thread_runs_during_a_search_and_ctrl_c_ends_it() -> None:
    children = Path(f"/proc/self/task/{os.getpid()}/children")

    def interrupt() -> None:
        while not children.read_text():
            time.sleep(0.01)
        time.sleep(0.2)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        sdpcert.prove(long_search(), "optimum")
    assert not children.read_text()


def test_the_manual_runs_as_it_is_printed() -> None:
    scope: dict[str, object] = {}
    blocks = re.findall(
        r"```python\n(.*?)```", (REPOSITORY / "docs/python.md").read_text(), re.DOTALL
    )
    assert blocks
    for block in blocks:
        exec(block, scope)  # noqa: S102
