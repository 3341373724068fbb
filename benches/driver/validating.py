"""The group `validate`: every rule, on real files and on enlarged ones."""

from functools import cache

from .bench import Bench, ExchangeFile
from .laminate import laminate
from .process import Command, Failure, Job, Run
from .programs import expressc, ifcopenshell
from .tables import Section, Target, at_least, at_most, cost, duration, megabytes, ratio, table

HOUSE, SAMPLE_HOUSE = "archicad20-fzk-haus-ifc4", "revit-samplehouse-ifc4"
IFC_MODELS = [HOUSE, SAMPLE_HOUSE, "revit2011-duplex-ifc2x3", "tekla2019i-ifc2x3"]
SLOWEST_SHOWN = 5


def validation(file: ExchangeFile) -> Job:
    # Real files have faults, which is exit code 1. `findings` looks into code 2.
    command: Command = [expressc(), "validate", file.path, "--schema", file.schema, "--format", "json"]
    return Job(command, exit_codes=(0, 1, 2))


def findings(file: ExchangeFile, run: Run) -> str:
    """Their number, with those that are rules not run. It fails unless the whole file was checked."""
    report = run.json()
    if "error" in report or report["instances"] != file.instances:
        raise Failure(f"{file.name} was not checked in full: {report.get('error', 'instances are missing')}")
    unevaluated = sum(finding["kind"] == "unevaluated" for finding in report["findings"])
    return f"{len(report['findings']):,}" + (f" ({unevaluated:,} unevaluated)" if unevaluated else "")


@cache
def by_ifcopenshell(bench: Bench, file: ExchangeFile) -> Run:
    return bench.stopwatch.once(Job(ifcopenshell("validate", file.path)))


def ifc(bench: Bench) -> Section:
    files = [bench.files()[name] for name in IFC_MODELS]
    ours = bench.stopwatch.compare({file: validation(file) for file in files})
    theirs = {file: by_ifcopenshell(bench, file) for file in files}
    rows = [
        [file.name, f"{file.instances:,}", findings(file, run), *cost(run), *cost(theirs[file])]
        + [ratio(theirs[file].seconds / run.seconds)]
        for file, run in ours.items()
    ]
    our_total, their_total = (sum(run.seconds for run in runs.values()) for runs in (ours, theirs))
    speed = their_total / our_total
    rows.append(["together", "", "", duration(our_total), "", duration(their_total), "", ratio(speed)])
    head = ["file", "instances", "our findings", "`expressc validate`", "memory", "IfcOpenShell", "memory", "our speed"]
    return Section([table(head, rows)], [at_least("speed against IfcOpenShell", speed, 100)], ("IfcOpenShell",))


def step(bench: Bench) -> Section:
    files = [file for file in bench.files().values() if file.path.parent.name == "step"]
    runs = {file: bench.stopwatch.once(validation(file)) for file in files}

    def slowest() -> list[ExchangeFile]:
        return sorted(files, key=lambda file: -runs[file].seconds)[:SLOWEST_SHOWN]

    runs |= bench.stopwatch.compare({file: validation(file) for file in slowest()})
    found = {file: findings(file, run) for file, run in runs.items()}
    yardstick = by_ifcopenshell(bench, bench.files()[HOUSE]).seconds
    rows = [[file.name, file.schema.stem, f"{file.instances:,}", found[file], *cost(runs[file])] for file in slowest()]
    total = sum(run.seconds for run in runs.values())
    return Section(
        [
            f"The slowest of {len(files)} files, which take {duration(total)} together."
            f" IfcOpenShell takes {duration(yardstick)} on {HOUSE}.",
            table(["file", "schema", "instances", "findings", "`expressc validate`", "memory"], rows),
        ],
        [at_most("time of the slowest file against IfcOpenShell's", runs[slowest()[0]].seconds / yardstick, 0.1)],
        ("IfcOpenShell",),
    )


def generated(bench: Bench) -> Section:
    rows, targets = [], []
    for file in (bench.enlarged(HOUSE, 40), bench.enlarged(SAMPLE_HOUSE, 20)):
        jobs = {"generated": Job([bench.model_program, "ifc4", "validate", file.path]), "eval": validation(file)}
        compiled, interpreted = bench.stopwatch.compare(jobs).values()
        if compiled.json()["findings"] != len(interpreted.json()["findings"]):
            raise Failure(f"generated code and `expressc validate` differ in their number of findings on {file.name}")
        rows.append([file.name, findings(file, interpreted), *cost(compiled), *cost(interpreted)])
        speed = interpreted.seconds / compiled.seconds
        targets.append(at_least(f"{file.name}: speed of generated code against the interpreter", speed, 1))
    head = ["file", "findings", "`Model::read` and `validate`", "memory", "`expressc validate`", "memory"]
    return Section([table(head, rows)], targets)


def growth(bench: Bench) -> Section:
    rows: list[list[str]] = []
    targets: list[Target] = []
    names = (SAMPLE_HOUSE, "nist-ctc02-ap242", "creo2019-ap214")
    pairs = {name: [bench.enlarged(name, copies) for copies in (2, 20)] for name in names}
    pairs["laminate"] = [laminate(bench, plies) for plies in (500, 5000)]
    for name, files in pairs.items():
        runs = bench.stopwatch.compare({file: validation(file) for file in files})
        rows += [[file.name, f"{file.instances:,}", findings(file, run), *cost(run)] for file, run in runs.items()]
        small, large = runs.values()
        targets += [
            at_most(f"{name}: time for ten times the input", large.seconds / small.seconds, 11),
            at_most(f"{name}: memory for ten times the input", large.peak_bytes / small.peak_bytes, 12),
        ]
    return Section([table(["file", "instances", "findings", "`expressc validate`", "memory"], rows)], targets)


def gigabyte(bench: Bench) -> Section:
    file = bench.enlarged(HOUSE, 360)
    jobs = {
        "`Model::read`": Job([bench.model_program, "ifc4", "read", file.path]),
        "`expressc validate`": validation(file),
    }
    runs = bench.stopwatch.compare(jobs)
    found = findings(file, runs["`expressc validate`"])
    rows = [[name, *cost(run), ratio(run.peak_bytes / file.size)] for name, run in runs.items()]
    return Section(
        [
            f"{file.name}: {megabytes(file.size)}, {file.instances:,} instances, {found} findings.",
            table(["program", "time", "memory", "against the file's size"], rows),
        ]
    )
