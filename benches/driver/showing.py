"""`expressc show --all --format json` on files of 100 MB, against reading them."""

from .bench import Bench
from .process import Failure, Job
from .programs import expressc
from .reading import READ, large_files
from .tables import Section, at_most, cost, megabytes, ratio, table

SHOW = "`show --all --format json`"


def show(bench: Bench) -> Section:
    rows, targets = [], []
    for model, file in large_files(bench).items():
        jobs = {
            READ: Job([bench.model_program, model, "read", file.path]),
            SHOW: Job([expressc(), "show", file.path, "--schema", file.schema, "--all", "--format", "json"]),
        }
        runs = bench.stopwatch.compare(jobs)
        lines = runs[SHOW].stdout.count("\n")
        if lines != file.instances:
            raise Failure(f"{SHOW} printed {lines} lines for the {file.instances} instances of {file.name}")
        times = runs[SHOW].seconds / runs[READ].seconds
        output = megabytes(len(runs[SHOW].stdout.encode()))
        rows.append([file.name, *cost(runs[READ]), *cost(runs[SHOW]), output, ratio(times)])
        targets.append(at_most(f"{file.name}: time of `show` against reading", times, 5))
    return Section([table(["file", READ, "memory", SHOW, "memory", "output", "against reading"], rows)], targets)
