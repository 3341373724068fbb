"""Builds or installs each program when it is first needed."""

import json
import os
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from .process import Command, Failure, output

BENCHES = Path(__file__).resolve().parent.parent
TARGET = BENCHES / "target"
RELEASE = "37f246c"


def cargo(verb: str, *arguments: str) -> Command:
    return ["cargo", verb, "--manifest-path", BENCHES / "Cargo.toml", "--target-dir", TARGET, *arguments]


def executables(build: Command, environment: Mapping[str, str] | None = None) -> dict[str, Path]:
    lines = output([*build, "--message-format", "json-render-diagnostics"], environment).splitlines()
    built = [message for message in map(json.loads, lines) if message.get("executable")]
    return {message["target"]["name"]: Path(message["executable"]) for message in built}


@cache
def expressc() -> Path:
    if given := os.environ.get("BENCH_EXPRESSC"):
        return Path(given).resolve()
    manifest = BENCHES.parent / "Cargo.toml"
    return executables(["cargo", "build", "--manifest-path", manifest, "--release", "-p", "expressc"])["expressc"]


@cache
def step_materials() -> Path:
    build: Command = ["cargo", "build", "--manifest-path", BENCHES.parent / "Cargo.toml", "--release"]
    return executables([*build, "-p", "step-materials"])["step-materials"]


@cache
def released_expressc() -> Path:
    if given := os.environ.get("BENCH_RELEASED"):
        return Path(given).resolve()
    tree = TARGET / f"release-{RELEASE}"
    if not (tree / "Cargo.toml").exists():
        tree.mkdir(parents=True, exist_ok=True)
        archive = tree / "source.tar"
        output(["git", "-C", BENCHES.parent, "archive", "--output", archive, RELEASE])
        output(["tar", "-x", "-f", archive, "-C", tree])
    build: Command = ["cargo", "build", "--manifest-path", tree / "Cargo.toml", "--target-dir", tree / "target"]
    return executables([*build, "--release", "--locked", "-p", "expressc"])["expressc"]


@cache
def model_program(corpus: Path) -> Path:
    build = cargo("build", "--release", "-p", "model-program")
    return executables(build, {"BENCH_CORPUS": str(corpus)})["model-program"]


@cache
def peers() -> dict[str, Path]:
    """The Rust peers and the floor, by name."""
    return executables(cargo("build", "--profile", "peers", "-p", "peers"))


@cache
def stopwatch() -> Path:
    return executables(cargo("build", "--profile", "peers", "-p", "stopwatch"))["stopwatch"]


@cache
def python() -> Path:
    if given := os.environ.get("BENCH_PYTHON"):
        if not os.access(given, os.X_OK):
            raise Failure(f"BENCH_PYTHON names {given}, which is no program")
        return Path(given).absolute()
    program = TARGET / "venv/bin/python"
    if not program.exists():
        output([sys.executable, "-m", "venv", TARGET / "venv"])
    output([program, "-m", "pip", "install", "--quiet", "-r", BENCHES / "peers/requirements.txt"])
    return program


def ifcopenshell(task: str, file: Path) -> Command:
    return [python(), BENCHES / "peers/run_ifcopenshell.py", task, file]
