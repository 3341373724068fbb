"""Chooses the benchmarks, runs them and delivers their tables."""

import argparse
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

from . import (
    authoring,
    compiling,
    keeping,
    language_server,
    machine,
    materials,
    nodes,
    page,
    reading,
    release,
    rustc,
    showing,
    validating,
)
from .bench import Bench
from .process import Failure
from .programs import BENCHES
from .tables import Section

GROUPS: dict[str, dict[str, Callable[[Bench], Section]]] = {
    "compile": {"check": compiling.check, "generate": compiling.generate, "doc": compiling.doc},
    "author": {"fmt": authoring.fmt, "flatten": authoring.flatten},
    "editor": {"lsp": language_server.lsp},
    "rustc": {"build": rustc.build},
    "read": {"readers": reading.readers, "write": reading.write, "keep-text": keeping.keep_text, "show": showing.show},
    "nodes": {"points": nodes.points, "walls": nodes.walls, "methods": nodes.methods},
    "validate": {
        "ifc": validating.ifc,
        "step": validating.step,
        "generated": validating.generated,
        "growth": validating.growth,
        "gigabyte": validating.gigabyte,
    },
    "materials": {"import": materials.importing},
    "release": {"release": release.release},
}
HELP = """\
groups and their benchmarks:
{groups}

environment:
  BENCH_SHARED    the default of --shared
  BENCH_PYTHON    a Python that has peers/requirements.txt [default: a new one in benches/target/venv]
  BENCH_EXPRESSC  the expressc to measure [default: a release build of this checkout]
  BENCH_RELEASED  the expressc of the last release [default: a build of that commit]

Exit codes: 0 every target is met, 1 one is missed, 2 something could not be measured."""


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Measures expressc beside its peers, and prints Markdown tables.",
        epilog=HELP.format(groups="\n".join(f"  {group:10}{', '.join(names)}" for group, names in GROUPS.items())),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="a group or a benchmark [default: all]")
    parser.add_argument(
        "--shared",
        type=Path,
        metavar="DIR",
        default=os.environ.get("BENCH_SHARED", BENCHES.parent.parent / "shared"),
        help="the folder with corpus/ and enlarge [default: ../shared, beside the checkout]",
    )
    parser.add_argument("--update-docs", action="store_true", help="rewrite these figures in docs/performance.md")
    given = parser.parse_args()
    for name in given.names:
        if not any(name == group or name in names for group, names in GROUPS.items()):
            parser.error(f"no group or benchmark is called {name!r}; --help lists them")
    if not (given.shared / "corpus").is_dir():
        parser.error(f"{given.shared} has no folder `corpus`; name another with --shared")
    return given


def main() -> int:
    given = arguments()
    bench = Bench(given.shared.resolve())
    missed: list[str] = []
    failed: list[str] = []
    for group, benchmarks in GROUPS.items():
        for name, benchmark in benchmarks.items():
            if given.names and not {group, name} & set(given.names):
                continue
            start = time.monotonic()
            try:
                section = benchmark(bench)
                text = f"{section.markdown()}\n\n{machine.conditions(section.peers)}"
                print(f"## {name}\n\n{text}\n\n{section.verdicts()}\n", flush=True)
                missed += [f"{name}: {target.figure}" for target in section.targets if not target.met]
                if given.update_docs:
                    page.replace(name, text)
            except Failure as failure:
                print(f"error: {name}: {failure}", file=sys.stderr)
                failed.append(name)
            print(f"{name} took {time.monotonic() - start:.0f} s, builds included", file=sys.stderr)
    for line in [*(f"missed: {figure}" for figure in missed), *(f"not measured: {name}" for name in failed)]:
        print(line, file=sys.stderr)
    return 2 if failed else 1 if missed else 0
