"""Rewrites the figures in docs/performance.md."""

from .process import Failure
from .programs import BENCHES

PAGE = BENCHES.parent / "docs/performance.md"


def replace(benchmark: str, figures: str) -> None:
    start, end = f"<!-- benches/run {benchmark} -->", f"<!-- end of {benchmark} -->"
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(start)
    _, found, after = rest.partition(end)
    if not found:
        raise Failure(f"{PAGE} lacks the lines `{start}` and `{end}`")
    PAGE.write_text(f"{before}{start}\n\n{figures}\n\n{end}{after}", encoding="utf-8")
