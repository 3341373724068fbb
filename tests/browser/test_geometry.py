"""Nothing overlaps or is cut, as measured in the browser."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import Page

MEASURE = Path(__file__).with_name("measure.js").read_text(encoding="utf-8")


def diagrams(file: Path) -> list[str]:
    return re.findall(r"<svg .*?</svg>", file.read_text(encoding="utf-8"), re.DOTALL)


def test_no_diagram_has_overlapping_boxes_or_cut_labels(page: Page, site: Path) -> None:
    page.goto((site / "index.html").as_uri())
    found = []
    for file in sorted(site.rglob("*.html")):
        for svg in diagrams(file):
            found.append((file.relative_to(site), svg))
    assert len(found) > 400
    faults = []
    for file, svg in found:
        for fault in page.evaluate(MEASURE, svg):
            faults.append(f"{file}: {fault}")
    assert faults == []


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (r'(<g class="symbol entity"><rect) x="\S+" y="\S+"', r'\1 x="0" y="0"', "overlap"),
        (">drill<", ">drill_with_a_longer_name<", "overflows"),
        (r'viewBox="[^"]+"', 'viewBox="0 0 200 200"', "cut off"),
        (r'<g class="line"><path d="', r"\g<0>M-200 20H200", "crossed by a line"),
    ],
)
def test_a_spoilt_diagram_is_noticed(page: Page, site: Path, old: str, new: str, fault: str) -> None:
    page.goto((site / "index.html").as_uri())
    spoilt = re.sub(old, new, diagrams(site / "workshop/entity.tool.html")[0])
    assert any(found.startswith(fault) for found in page.evaluate(MEASURE, spoilt))


def test_pages_fit_a_phone(page: Page, site: Path) -> None:
    page.set_viewport_size({"width": 360, "height": 740})
    files = [site / "index.html"]
    for folder in ["con-2", "workshop", "project_arm", "material_property_definition_schema"]:
        files.extend((site / folder).glob("*.html"))
    for file in files:
        page.goto(file.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 360, file
        for centre in page.locator("#diagram .centre").all():
            box = centre.bounding_box()
            assert box and 0 < box["x"] and box["x"] + box["width"] < 360, file
