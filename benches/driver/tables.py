"""Figures and targets as Markdown."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from .process import Run


def number(value: float) -> str:
    return f"{value:,.{0 if value >= 99.95 else 1 if value >= 9.995 else 2}f}"


def ratio(value: float) -> str:
    return f"{number(value)}×"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1000)} ms"


def megabytes(size: float) -> str:
    return f"{number(size / 1e6)} MB"


def cost(run: Run) -> list[str]:
    """The two cells under a program's name and `memory`."""
    return [duration(run.seconds), megabytes(run.peak_bytes)]


def table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    rule = ["---", *["--:"] * (len(head) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, rule, *rows])


@dataclass(frozen=True)
class Target:
    figure: str
    measured: str
    wanted: str
    met: bool


def at_least(figure: str, value: float, bound: float) -> Target:
    return Target(figure, ratio(value), f"≥ {bound:.3g}×", value >= bound)


def at_most(figure: str, value: float, bound: float) -> Target:
    return Target(figure, ratio(value), f"≤ {bound:g}×", value <= bound)


@dataclass(frozen=True)
class Section:
    blocks: list[str]
    targets: list[Target] = field(default_factory=list)
    peers: tuple[str, ...] = ()

    def markdown(self) -> str:
        """The figures, for the manual."""
        return "\n\n".join(self.blocks)

    def verdicts(self) -> str:
        """The figures against their targets, for whoever runs the benchmark."""
        if not self.targets:
            return ""
        rows = [[it.figure, it.measured, it.wanted, "yes" if it.met else "**no**"] for it in self.targets]
        return table(["figure", "measured", "target", "met"], rows)
