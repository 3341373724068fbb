"""The page of `report`, on a screen and on paper."""

import io
import os
from collections.abc import Iterator
from pathlib import Path

import pytest
from command import step_materials
from playwright.sync_api import Browser, Page, sync_playwright
from pypdf import PdfReader

HERE = Path(__file__).parent
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
MARKUP = "</title></svg><img src=x onerror=alert(1)><script>alert(1)</script>&amp;'"
WIDTH_OF_A4 = 673  # in pixels, less the margins

# The text that sticks out of its cell, its plot or the page.
OVERFLOWING = """() => {
    const found = [];
    for (const text of document.querySelectorAll('.plot text')) {
        const own = text.getBoundingClientRect();
        const plot = text.closest('svg').getBoundingClientRect();
        const sticksOut = own.left < plot.left - 1 || own.right > plot.right + 1
            || own.top < plot.top - 1 || own.bottom > plot.bottom + 1;
        if (sticksOut) found.push(text.textContent);
    }
    for (const box of document.querySelectorAll('td, th, html')) {
        if (box.scrollWidth > box.clientWidth + 1) found.push(box.textContent.slice(0, 80));
    }
    return found;
}"""


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=os.environ["CHROMIUM"], args=QUIET)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """Fails the test if the page asks for anything but itself, or if the browser complains of it."""
    context = browser.new_context(viewport={"width": 1100, "height": 600}, offline=True)
    page = context.new_page()
    requests: list[str] = []
    complaints: list[str] = []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    yield page
    assert requests == [page.url.partition("#")[0]]
    assert complaints == []
    context.close()


def show(page: Page, folder: Path, table: str) -> None:
    (folder / "table.csv").write_text(table, encoding="utf-8")
    step_materials("import", folder / "table.csv", "-o", folder / "certificate.stp")
    step_materials("report", folder / "certificate.stp", "-o", folder / "page.html")
    page.goto((folder / "page.html").as_uri())


@pytest.fixture
def certificate(page: Page, tmp_path: Path) -> Page:
    show(page, tmp_path, (HERE / "certificate.csv").read_text(encoding="utf-8"))
    return page


def keep(name: str, picture: bytes) -> None:
    if folder := os.environ.get("PICTURES"):
        Path(folder, name).write_bytes(picture)


def test_the_summary_leads_to_the_marked_values(certificate: Page) -> None:
    assert certificate.locator("tr.outside th").all_inner_texts() == ["P", "impact energy"]
    assert certificate.locator("tr.outside .verdict").all_inner_texts() == ["▲ above max", "▼ below min"]
    certificate.locator(".summary a").last.click()
    assert certificate.locator("tr:target .value").inner_text() == "21"


def test_points_lie_where_the_axes_say(certificate: Page) -> None:
    captions = certificate.locator("figcaption").all_inner_texts()
    assert captions[:2] == ["yield strength against temperature", "impact energy against temperature"]
    plot = certificate.locator(".plot").first

    def centre(selector: str) -> tuple[float, float]:
        box = plot.locator(selector).first.bounding_box()
        assert box
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    x, y = centre(".marker:has(title:text-is('300 at 200'))")
    assert x == pytest.approx(centre(".tick-x:text-is('200')")[0], abs=1.5)
    assert y == pytest.approx(centre(".tick-y:text-is('300')")[1], abs=1.5)


@pytest.mark.parametrize("width", [375, 1100])
def test_nothing_sticks_out(certificate: Page, width: int) -> None:
    certificate.set_viewport_size({"width": width, "height": 600})
    keep(f"screen-{width}.png", certificate.screenshot(full_page=True))
    assert certificate.evaluate(OVERFLOWING) == []


def test_the_print_has_every_row_and_plot(certificate: Page) -> None:
    certificate.emulate_media(media="print")
    certificate.set_viewport_size({"width": WIDTH_OF_A4, "height": 600})
    assert certificate.evaluate(OVERFLOWING) == []
    document = certificate.pdf(format="A4")
    keep("print.pdf", document)
    pages = PdfReader(io.BytesIO(document)).pages
    printed = "".join("".join(page.extract_text() for page in pages).split())
    for page in pages:
        sheet = page.extract_text()
        assert sheet.count("Constituent") == sheet.count("Batch"), "a batch is split over two pages"
    for text in certificate.locator("tbody th, td.value, .verdict, figcaption").all_inner_texts():
        assert "".join(text.split()) in printed


def test_the_files_text_stays_text(page: Page, tmp_path: Path) -> None:
    subject = ",".join([MARKUP] * 4)
    header = f"product,batch,material,property,value,maximum,unit,temperature [K],{MARKUP}"
    rows = [f"{subject},{number},1,{{<b>}},{number},{MARKUP}" for number in (1, 2)]
    show(page, tmp_path, "\n".join([header, *rows]))
    assert page.locator("img, script, b").count() == 0
    for place in ["h2", "h3", ".summary a", "tbody th", "td.conditions", "figcaption", ".legend"]:
        assert MARKUP in page.locator(place).first.inner_text()
    assert page.evaluate(OVERFLOWING) == []
