"""Runs one solver on one model, in a process of its own, and measures it."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

from .workspace import DRIVER_SOURCES, RunnerError

CONCLUSIONS = ("optimal", "infeasible", "unbounded")
TIMED_OUT = 124  # The exit code of timeout(1).
CLARABEL = {"clarabel-faer": "faer", "clarabel-qdldl": "qdldl"}  # Its two factorisations.


class ModelClass(Enum):
    NETWORK = "pure network"
    LINEAR = "linear with side rows"
    NONLINEAR = "nonlinear"
    HYDRO = "hydrothermal case"


@dataclass(frozen=True)
class Description:
    """What the driver finds in a model."""

    arcs: int
    rows: int
    linear: bool
    convex: bool
    peers: Sequence[str]
    hydro: bool = False

    @property
    def model_class(self) -> ModelClass:
        if self.hydro:
            return ModelClass.HYDRO
        if not self.linear:
            return ModelClass.NONLINEAR
        return ModelClass.LINEAR if self.rows else ModelClass.NETWORK


@dataclass(frozen=True)
class Run:
    """One solve. `seconds` leaves out reading and writing; `wall_seconds` and `megabytes` are the whole process's."""

    solver: str
    status: str
    objective: float | None = None
    seconds: float = 0.0
    wall_seconds: float = 0.0
    megabytes: float = 0.0
    error: float | None = None

    @property
    def concluded(self) -> bool:
        return self.status in CONCLUSIONS


@dataclass(frozen=True)
class Peers:
    driver: Path
    threads: int = 1
    prefix: Path | None = None  # An environment whose Python has Clarabel.

    def describe(self, model: Path) -> Description:
        answer = subprocess.run([self.driver, "describe", model], capture_output=True, text=True, check=False)
        if answer.returncode != 0:
            raise RunnerError(answer.stderr.strip())
        description = Description(**json.loads(answer.stdout))
        if self.prefix and "highs-qp" in description.peers:
            return replace(description, peers=[*CLARABEL, *description.peers])
        return description

    def solve(self, peer: str, model: Path, time_limit: float) -> Run:
        process = _measure([*self._command(peer), model], time_limit, self.threads)
        if process.exit_code != 0:
            return Run(peer, process.failure)
        # HiGHS prints some of its troubles whatever its options say, so only the last line is the answer.
        answer = json.loads(process.output.splitlines()[-1])
        return Run(peer, wall_seconds=process.seconds, megabytes=process.megabytes, **answer)

    def solve_all(self, peer: str, models: Sequence[Path]) -> list[Run]:
        """For small models, whose solves would take less time than starting a process for each."""
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        command: list[str | Path] = [self.driver, peer, *models]
        done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
        runs = [Run(peer, **json.loads(line)) for line in done.stdout.splitlines() if line.startswith("{")]
        if len(runs) != len(models):
            raise RunnerError(f"{peer} stopped near {models[len(runs)]}: {done.stderr.strip()}")
        return runs

    def _command(self, peer: str) -> list[str | Path]:
        if self.prefix and peer in CLARABEL:
            return [self.prefix / "bin/python", DRIVER_SOURCES / "clarabel_peer.py", self.driver, CLARABEL[peer]]
        return [self.driver, peer]


def is_case(model: Path) -> bool:
    return model.is_dir() or model.suffix == ".m"


@dataclass(frozen=True)
class Noxcb:
    executable: Path
    threads: int
    method: str
    flags: Sequence[str] = ()
    whole_process: bool = False

    def solve(self, model: Path, time_limit: float) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            result_file = Path(folder) / "result.json"
            options = ["--out", folder, "--json", str(result_file)]
            options += ["--threads", str(self.threads), "--method", self.method, *self.flags]
            command = "hydro" if is_case(model) else "solve"
            process = _measure([self.executable, command, model, *options], time_limit, self.threads)
            if process.exit_code == TIMED_OUT or not result_file.exists():
                return Run("noxcb", process.failure)
            result = json.loads(result_file.read_text(encoding="utf-8"))
        objective = result["objective"] if result["status"] == "optimal" else None
        seconds = process.seconds if self.whole_process else result["seconds"]["solve"]
        method = result.get("method", "hydro")
        return Run(method, result["status"], objective, seconds, process.seconds, process.megabytes)


@dataclass(frozen=True)
class _Process:
    exit_code: int
    output: str
    seconds: float
    megabytes: float

    @property
    def failure(self) -> str:
        return "limit" if self.exit_code == TIMED_OUT else f"exit code {self.exit_code}"


def _measure(command: Sequence[str | Path], time_limit: float, threads: int) -> _Process:
    # A child inherits its parent's peak memory, so the figure comes from time(1), which is far smaller than Python.
    measured: list[str | Path] = ["time", "--quiet", "--format=%M"]
    measured += ["timeout", "--foreground", "--kill-after=10", str(time_limit), *command]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": str(threads)}
    start = time.perf_counter()
    process = subprocess.run(measured, capture_output=True, text=True, env=environment, check=False)
    seconds = time.perf_counter() - start
    kibibytes = int(process.stderr.splitlines()[-1])
    return _Process(process.returncode, process.stdout, seconds, kibibytes * 1024 / 1e6)
