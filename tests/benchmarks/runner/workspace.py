"""Installs and builds what a run needs, and generates its models. Everything built goes under out/."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
OUT = ROOT / "out"
DRIVER_SOURCES = ROOT / "tests/benchmarks/driver"
DEBIAN_PACKAGES = ("coinor-libclp-dev", "coinor-libipopt-dev", "liblemon-dev", "libopenblas0", "g++", "make", "time")


class RunnerError(Exception):
    """A failure that the user can act on, shown without a traceback."""


def note(message: str) -> None:
    """Progress goes to standard error, which leaves standard output to the table."""
    print(message, file=sys.stderr, flush=True)


def build_peers() -> Path:
    """Returns the driver of the outside solvers."""
    _install_debian_packages()
    prefix = find_other_peers()
    folder = OUT / (f"peers-{hashlib.sha256(bytes(prefix)).hexdigest()[:8]}" if prefix else "peers")
    run(["make", "--silent", "-C", DRIVER_SOURCES, f"OUT={folder}", f"PEERS={prefix or ''}"])
    return folder / "peers"


def find_other_peers() -> Path | None:
    """The conda environment that NOXCB_PEERS names, whose solvers then stand in for Debian's."""
    if not os.environ.get("NOXCB_PEERS"):
        return None
    prefix = Path(os.environ["NOXCB_PEERS"]).resolve()
    for needed in ("lib/libhighs.so.1", "lib/libipopt.so", "lib/libClp.so", "bin/python"):
        if not (prefix / needed).exists():
            raise RunnerError(f"NOXCB_PEERS names {prefix}, which has no {needed}; see tests/benchmarks/README.md")
    return prefix


def find_noxcb(given: Path | None) -> Path:
    """Returns the executable that is given, or else a native one built from the checkout as it stands."""
    if given:
        return given.resolve()
    folder = OUT / "benchmark-noxcb"
    run([ROOT / "scripts/publish", folder])
    return folder / "noxcb"


def generate(noxcb: Path, folder: Path, arguments: Sequence[str]) -> list[Path]:
    """Fills an empty folder with generated problems, and returns their files."""
    run([noxcb, "generate", "eio-upc", "--out", folder, *arguments])
    return sorted(folder.glob("*.dat"))


def _install_debian_packages() -> None:
    if shutil.which("dpkg-query") is None:
        note(f"This system has no dpkg, so it needs its own equivalents of: {' '.join(DEBIAN_PACKAGES)}")
        return
    missing = [package for package in DEBIAN_PACKAGES if not _is_installed(package)]
    if missing:
        note(f"Installing {' '.join(missing)}")
        as_root = [] if os.geteuid() == 0 else ["sudo"]
        run([*as_root, "apt-get", "update"])
        run([*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "--yes", *missing])


def _is_installed(package: str) -> bool:
    command = ["dpkg-query", "--show", "--showformat=${db:Status-Status}", package]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.startswith("installed")


def run(command: Sequence[str | Path]) -> None:
    """Runs a step quietly, and shows its output only if it fails."""
    words = [str(word) for word in command]
    try:
        step = subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    except OSError as error:
        raise RunnerError(f"cannot run {words[0]}: {error.strerror}") from error
    if step.returncode != 0:
        raise RunnerError(f"{' '.join(words)} failed:\n{step.stdout.rstrip()}")
