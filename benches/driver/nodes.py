"""The group `nodes`: how fast they walk a model, and what they cost rustc."""

import re
from functools import cache
from pathlib import Path
from statistics import median

from .bench import Bench
from .process import Failure, Job, Run, output
from .programs import BENCHES, TARGET, cargo, executables, expressc, python
from .reading import large_files
from .rustc import build_alone, build_job
from .tables import Section, Target, at_least, at_most, cost, duration, megabytes, ratio, table

CHECKED_IN = "rustc-checked-in"
BUILDS = 3
# All that the generator writes for nodes: their modules, the tables in the structs' docs, and a mark on each enum.
NODE_CODE = [
    re.compile(r"^    /// What a \[`Node`\].*?^    pub mod node_methods \{$.*?^    \}\n", re.MULTILINE | re.DOTALL),
    re.compile(r"^ */// A \[`Node`\].* of it has .*\n *///\n(?: */// \|.*\n)+", re.MULTILINE),
    re.compile(r"^ *impl v2::Enumeration for .*\n", re.MULTILINE),
]


@cache
def walkers(corpus: Path) -> dict[str, Path]:
    return executables(cargo("build", "--release", "-p", "model-walks"), {"BENCH_CORPUS": str(corpus)})


def points(bench: Bench) -> Section:
    rows, targets = [], []
    for model, file in large_files(bench).items():
        job = Job([walkers(bench.corpus)["points"], model, file.path])
        reports = [run.json() for run in bench.stopwatch.repeat({model: job})[model]]
        last = reports[-1]
        if last["get"]["sum"] != last["nodes"]["sum"]:
            raise Failure(f"the coordinates of {file.name} have two sums: {last}")

        seconds = {way: median(report[way]["seconds"] for report in reports) for way in ("get", "nodes")}
        speed = seconds["get"] / seconds["nodes"]
        row = [file.name, f"{last['points']:,}"]
        for way in ("get", "nodes"):
            row += [duration(seconds[way]), f"{last[way]['allocations']:,}"]
        rows.append([*row, ratio(speed)])

        # Listing the points takes a few, however many there are.
        allocations = last["nodes"]["allocations"]
        targets += [
            at_least(f"{file.name}: speed of nodes against `get`", speed, 2),
            Target(f"{file.name}: allocations for all points", f"{allocations:,}", "< 10", allocations < 10),
        ]
    head = ["file", "points", "`get`", "allocations", "nodes", "allocations", "speed of nodes"]
    return Section([table(head, rows)], targets)


def walls(bench: Bench) -> Section:
    file = large_files(bench)["ifc4"]
    jobs = {
        "nodes": Job([walkers(bench.corpus)["building"], file.path]),
        "IfcOpenShell": Job([python(), BENCHES / "peers/walk_ifcopenshell.py", file.path]),
    }
    runs = bench.stopwatch.compare(jobs)
    ours, theirs = runs["nodes"], runs["IfcOpenShell"]
    lines = sorted(ours.stdout.splitlines())
    if not lines or lines != sorted(theirs.stdout.splitlines()):
        raise Failure(f"the two walks of {file.name} do not print the same lines")

    speed = theirs.seconds / ours.seconds
    head = ["file", "lines printed", "nodes", "memory", "IfcOpenShell", "memory", "our speed"]
    row = [file.name, f"{len(lines):,}", *cost(ours), *cost(theirs), ratio(speed)]
    target = at_least(f"{file.name}: speed of the walk against IfcOpenShell", speed, 10)
    return Section([table(head, [row])], [target], ("IfcOpenShell",))


def without_nodes(code: str) -> str:
    for pattern in NODE_CODE:
        code, count = pattern.subn("", code)
        if count == 0:
            raise Failure(f"generated code has nothing like `{pattern.pattern}`")
    if "node_methods" in code:
        raise Failure("not all the code of nodes was taken out")
    return code


def code_job(name: str, code: str) -> Job:
    file = TARGET / f"inputs/{name}.rs"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(code, encoding="utf-8")
    return build_job({"BENCH_CODE": str(file)}, CHECKED_IN)


def methods(bench: Bench) -> Section:
    code = output([expressc(), "generate", bench.schema("ap242e4")])
    jobs = {
        "without nodes": code_job("ap242-without-nodes", without_nodes(code)),
        "with nodes": code_job("ap242-with-nodes", code),
    }
    dependencies = code_job("nothing", "")
    output(dependencies.command, dependencies.environment)

    runs: dict[str, list[Run]] = {name: [] for name in jobs}
    for _ in range(BUILDS):
        for name, job in jobs.items():
            runs[name].append(build_alone(bench, CHECKED_IN, job))
    seconds = {name: median(run.cpu_seconds for run in runs[name]) for name in jobs}
    share = {name: seconds[name] / seconds["without nodes"] for name in jobs}
    rows = [[name, duration(seconds[name]), megabytes(runs[name][-1].peak_bytes), ratio(share[name])] for name in jobs]
    target = at_most("CPU time of ap242e4 with nodes against without", share["with nodes"], 1.15)
    return Section([table(["ap242e4", "CPU time", "memory", "against the first"], rows)], [target])
