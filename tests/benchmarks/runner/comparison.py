"""Races Noxcb against every peer that takes a model, or against another build of itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from .solvers import Description, Noxcb, Peers, Run

TOLERANCE = 1e-6
LOCAL_OPTIMUM_TOLERANCE = 0.02

# A peer that takes this many times the leader's wall time cannot be the fastest, and is stopped.
PATIENCE = 2.0
LEAST_PATIENCE_SECONDS = 1.0

# The driver prints whole microseconds, so a tiny model can take no time at all.
CLOCK_RESOLUTION = 1e-6


@dataclass(frozen=True)
class Comparison:
    label: str
    description: Description
    noxcb: Run
    peers: Sequence[Run]

    @property
    def fastest_peer(self) -> Run | None:
        return min((run for run in self.peers if run.concluded), key=lambda run: run.seconds, default=None)

    @property
    def faults(self) -> list[str]:
        """Why Noxcb's answer cannot be taken as right. It is empty if every peer that finished agrees."""
        if not self.noxcb.concluded:
            return [f"Noxcb ended with '{self.noxcb.status}'"]
        return [
            f"Noxcb found {_answer(self.noxcb)} and {run.solver} found {_answer(run)}"
            for run in self.peers
            if run.concluded and not self._agrees(run)
        ]

    @property
    def ratio(self) -> float | None:
        """How many times as fast as the fastest peer Noxcb is. A wrong or missing answer has no ratio."""
        peer = self.fastest_peer
        if peer is None or self.faults:
            return None
        return max(peer.seconds, CLOCK_RESOLUTION) / max(self.noxcb.seconds, CLOCK_RESOLUTION)

    def _agrees(self, peer: Run) -> bool:
        if self.noxcb.objective is None or peer.objective is None:
            return self.noxcb.status == peer.status
        tolerance = TOLERANCE if self.description.convex else LOCAL_OPTIMUM_TOLERANCE
        return abs(self.noxcb.objective - peer.objective) <= tolerance * max(1.0, abs(peer.objective))


@dataclass(frozen=True)
class Race:
    noxcb: Noxcb
    peers: Peers
    repeats: int
    time_limit: float
    baseline: Noxcb | None = None

    def run(self, label: str, model: Path, description: Description, for_peers: Path) -> Comparison:
        if self.baseline:
            earlier = self._fastest_of(partial(self.baseline.solve, model, self.time_limit))
            peer_runs = [replace(earlier, solver="baseline")]
        else:
            peer_runs = self._run_peers(for_peers, description)
        noxcb_run = self._fastest_of(partial(self.noxcb.solve, model, self.time_limit))
        return Comparison(label, description, noxcb_run, peer_runs)

    def _run_peers(self, model: Path, description: Description) -> list[Run]:
        peer_runs: list[Run] = []
        limit = self.time_limit
        for peer in description.peers:
            run = self._fastest_of(partial(self.peers.solve, peer, model, limit))
            peer_runs.append(run)
            if run.concluded:
                limit = min(limit, max(PATIENCE * run.wall_seconds, LEAST_PATIENCE_SECONDS))
        return peer_runs

    def _fastest_of(self, solve: Callable[[], Run]) -> Run:
        """Other work on the machine only ever adds time, so the least of several runs is the best estimate."""
        runs = [solve()]
        while runs[-1].concluded and len(runs) < self.repeats:
            runs.append(solve())
        return min(runs, key=lambda run: (not run.concluded, run.seconds))


def _answer(run: Run) -> str:
    return f"the model {run.status}" if run.objective is None else f"{run.objective:.10g}"
