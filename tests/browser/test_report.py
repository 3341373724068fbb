"""The page of `expressc validate --format html`: its order, its filter, hostile text and a flood of findings."""

import os
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import Locator, Page, expect

FIXTURES = Path(__file__).parents[2] / "crates/expressc/tests/show"
CART = (FIXTURES / "cart.stp").read_text(encoding="utf-8")
FAULTS = """
#100=CIRCLE(-1.); #101=REPRESENTATION((#100)); #102=PROPERTY_DEFINITION_REPRESENTATION(#33,#101);
#1000=CIRCLE(-2.); #1001=REPRESENTATION((#1000)); #1002=PROPERTY_DEFINITION_REPRESENTATION(#23,#1001);
#200=STYLED_ITEM(-1.,#100);
#300=SOLID($);
#400=!OURS();
"""
MARKUP = '</title></script></pre><img src=x onerror="window.ran=1"><script>window.ran=1</script>&amp;'


def cart(records: str) -> str:
    return CART.replace("#50=", f"{records}\n#50=")


def write_report(folder: Path, files: dict[str, str]) -> Path:
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    program = Path(os.environ["EXPRESSC"]).resolve()
    command = [str(program), "validate", *files, "--schema", str(FIXTURES / "cad.exp"), "--format", "html"]
    report = folder / "report.html"
    with report.open("wb") as stream:
        done = subprocess.run(command, cwd=folder, stdout=stream)
    assert done.returncode in (0, 1)
    return report


def visible(page: Page, selector: str) -> Locator:
    return page.locator(f"{selector}:visible")


@pytest.fixture
def report(page: Page, tmp_path: Path) -> Page:
    page.goto(write_report(tmp_path, {"cart.stp": cart(FAULTS)}).as_uri())
    return page


def test_the_verdict_leads_and_errors_come_before_warnings(report: Page) -> None:
    expect(report.locator("h1")).to_have_text("cart.stp does not conform to cad")
    expect(report.locator("h2")).to_have_text(["Errors 4", "Warnings 1"])
    titles = ["solid.parts", "circle.wr1 is violated", "styled_item.wr1 is violated"]
    expect(report.locator(".bad .title")).to_have_text(titles)
    expect(visible(report, ".finding")).to_have_count(4)


@pytest.mark.parametrize(
    ("words", "records"),
    [
        ("CIRCLE.wr1", ["#100=", "#1000="]),
        ("wheel", ["#100=", "#200="]),
        ("wheel circle.wr1", ["#100="]),
        ("#100", ["#100=", "#200="]),
        ("!ours", ["#400="]),
        ("(.*", []),
    ],
)
def test_the_filter_leaves_what_has_every_word(report: Page, words: str, records: list[str]) -> None:
    report.get_by_role("searchbox").fill(words)
    expect(visible(report, ".record")).to_contain_text(records)
    expect(visible(report, ".record")).to_have_count(len(records))
    expect(report.get_by_role("status")).to_contain_text(f"leaves {len(records)} of the 5 findings")

    report.get_by_role("searchbox").fill("")
    expect(visible(report, ".group")).to_have_count(4)


def test_groups_open_by_button_and_by_keyboard(report: Page) -> None:
    report.get_by_role("button", name="Open all").click()
    expect(visible(report, ".finding")).to_have_count(5)
    report.get_by_role("button", name="Close all").click()
    expect(visible(report, ".finding")).to_have_count(0)
    report.keyboard.press("Tab")
    report.keyboard.press("Enter")
    expect(visible(report, ".record")).to_have_text(["#300=SOLID($);"])


def test_a_large_group_counts_its_parts_and_the_filter_reaches_its_last_finding(page: Page, tmp_path: Path) -> None:
    circles = "".join(f"#{name}=CIRCLE(0.);" for name in range(100, 105))
    shapes = """#110=REPRESENTATION((#100,#101,#102,#103)); #111=PROPERTY_DEFINITION_REPRESENTATION(#33,#110);
                #112=REPRESENTATION((#104)); #113=PROPERTY_DEFINITION_REPRESENTATION(#23,#112);"""
    page.goto(write_report(tmp_path, {"cart.stp": cart(circles + shapes)}).as_uri())
    expect(visible(page, ".affected li")).to_have_text(["4 in product (#30, id wheel)", "1 in product 'axle' (#20)"])
    expect(visible(page, ".finding")).to_have_count(3)

    page.get_by_role("searchbox").fill("axle")
    expect(visible(page, ".record")).to_have_text(["#104=CIRCLE(0.);"])
    expect(page.locator(".affected")).to_be_hidden()


def test_a_sound_file_has_a_verdict_and_no_filter(page: Page, tmp_path: Path) -> None:
    page.goto(write_report(tmp_path, {"cart.stp": CART}).as_uri())
    expect(page.locator("h1")).to_have_text("cart.stp conforms to cad")
    expect(page.get_by_role("searchbox")).to_have_count(0)


def test_several_files_are_listed_and_linked(page: Page, tmp_path: Path) -> None:
    page.goto(write_report(tmp_path, {"old.stp": cart(FAULTS), "new.stp": CART}).as_uri())
    expect(page.locator("td.conclusion")).to_have_text(["does not conform to cad", "conforms to cad"])
    page.get_by_role("link", name="new.stp").click()
    expect(page.get_by_role("heading", name="new.stp conforms")).to_be_in_viewport()


def test_the_files_text_stays_text(page: Page, tmp_path: Path) -> None:
    text = cart(f"{FAULTS}#500=CIRCLE('{MARKUP}');")
    text = text.replace("'wheel',''", f"'wheel','{MARKUP}'").replace("Modeller 7", MARKUP)
    requests: list[str] = []
    page.on("request", lambda request: requests.append(request.url))
    address = write_report(tmp_path, {"<b>&.stp": text}).as_uri()
    page.goto(address)

    assert page.title() == "<b>&.stp does not conform to cad"
    for place in (".record", ".owner", ".note"):
        expect(page.locator(place, has_text=MARKUP).first).to_be_attached()
    assert page.evaluate("window.ran") is None
    expect(page.locator("img")).to_have_count(0)
    assert requests == [address]


def test_a_narrow_screen_needs_no_scrolling_sideways(page: Page, tmp_path: Path) -> None:
    page.set_viewport_size({"width": 360, "height": 700})
    text = cart(f"{FAULTS}#500={'LONG' * 40}('{'x' * 300}');")
    page.goto(write_report(tmp_path, {f"{'name' * 30}.stp": text}).as_uri())
    page.get_by_role("button", name="Open all").click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_half_a_million_findings_make_a_small_page(page: Page, tmp_path: Path) -> None:
    records = "".join(f"#{name}=CIRCLE($);\n" for name in range(1000, 501_000))
    report = write_report(tmp_path, {"cart.stp": cart(records)})
    assert report.stat().st_size < 100_000
    page.goto(report.as_uri())
    expect(page.locator(".count")).to_have_text("500000")
    expect(page.locator(".omitted")).to_contain_text("leaves out 499950 more")

    page.get_by_role("searchbox").fill("#1049")
    expect(visible(page, ".record")).to_have_text(["#1049=CIRCLE($);"])
    expect(page.get_by_role("status")).to_contain_text("cannot search the 499950")
