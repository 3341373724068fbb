"""Names the hardware and the versions behind a figure."""

import os
import platform
import re
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from . import programs
from .process import output


@cache
def hardware() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return f"{model[1] if model else platform.machine()}, {cores} cores, {memory / 2**30:.0f} GiB, {platform.system()}"


def version(peer: str) -> str:
    if peer == "IfcOpenShell":
        query = "from importlib.metadata import version; print(version('ifcopenshell'))"
        return output([programs.python(), "-c", query]).strip()
    packages = tomllib.loads((programs.BENCHES / "Cargo.lock").read_text())["package"]
    return next(str(package["version"]) for package in packages if package["name"] == peer)


def conditions(peers: Sequence[str]) -> str:
    rustc = " ".join(output(["rustc", "--version"]).split()[:2])
    versions = ", ".join([rustc, *(f"{peer} {version(peer)}" for peer in peers)])
    return f"<sub>{hardware()}, load average {os.getloadavg()[0]:.1f}; {versions}.</sub>"
