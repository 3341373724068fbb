"""The group `rustc`: what a debug build of the generated code costs its user."""

import re

from .bench import Bench
from .process import Failure, Job, Run, output
from .programs import BENCHES, cargo
from .tables import Section, Target, at_most, duration, megabytes, ratio, table

TWENTY_ENTITIES = """
    product product_definition product_definition_formation product_definition_shape next_assembly_usage_occurrence
    shape_definition_representation shape_representation advanced_brep_shape_representation manifold_solid_brep
    closed_shell advanced_face face_bound edge_loop oriented_edge edge_curve vertex_point cartesian_point direction
    axis2_placement_3d plane
""".split()
OURS = "rustc-generated"


def build_job(environment: dict[str, str], *selection: str) -> Job:
    return Job(cargo("build", "--verbose", "--color", "never", "-p", *selection), environment, time_limit=900)


def build_alone(bench: Bench, package: str, job: Job) -> Run:
    """Builds one package from nothing. Its dependencies must be built."""
    output(cargo("clean", "--quiet", "-p", package))
    run = bench.stopwatch.once(job)
    compiled = set(re.findall(r"^ *Compiling (\S+)", run.stderr, re.MULTILINE)) - {"rustc-ruststep"}
    if compiled != {package}:
        raise Failure(f"the build of {package} compiled {sorted(compiled)}; did a dependency change meanwhile?")
    return run


def ran_generator(run: Run) -> bool:
    return re.search(r"Running `[^`]*build-script-build`", run.stderr) is not None


def build(bench: Bench) -> Section:
    output(cargo("build", "-p", "rustc-ruststep"))
    output(cargo("build", "-p", OURS))

    ap203 = build_job({"BENCH_SCHEMA": str(bench.schema("ap203"))}, OURS)
    small = build_alone(bench, OURS, ap203)
    if not ran_generator(small):
        raise Failure("Cargo's output does not show when a build script runs")
    (BENCHES / "rustc/generated/src/lib.rs").touch()
    edited = bench.stopwatch.once(ap203)
    ap242 = {"BENCH_SCHEMA": str(bench.schema("ap242e4"))}
    large = build_alone(bench, OURS, build_job(ap242, OURS))
    twenty = build_alone(bench, OURS, build_job({**ap242, "BENCH_ONLY": ",".join(TWENTY_ENTITIES)}, OURS))
    ruststep = build_alone(bench, "ruststep", build_job({}, "rustc-ruststep", "--features", "ap203"))

    runs = {
        "ruststep with `ap203`": ruststep,
        "ap203": small,
        "ap203, after the user's `lib.rs` is saved again": edited,
        "ap242e4": large,
        f"ap242e4, `only` {len(TWENTY_ENTITIES)} entities": twenty,
    }
    share = {name: run.cpu_seconds / ruststep.cpu_seconds for name, run in runs.items()}
    rows = [
        [name, duration(run.cpu_seconds), duration(run.seconds), megabytes(run.peak_bytes), ratio(share[name])]
        for name, run in runs.items()
    ]
    reran = ran_generator(edited)
    return Section(
        [table(["crate", "CPU time", "wall time", "memory", "CPU against ruststep"], rows)],
        [
            at_most("CPU time of ap203 against ruststep", share["ap203"], 0.25),
            at_most("CPU time of ap242e4 against ruststep", share["ap242e4"], 2),
            Target("memory for ap242e4", megabytes(large.peak_bytes), "< 3,000 MB", large.peak_bytes < 3e9),
            Target("runs of the generator after a change to the user's code", str(int(reran)), "0", not reran),
        ],
        ("ruststep",),
    )
