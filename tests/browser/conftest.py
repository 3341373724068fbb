"""A site of the bundled and the test schemas, and a browser that reads it from file://."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, sync_playwright

SCHEMAS = Path(__file__).parents[2] / "crates/expressc/tests/doc"
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def site(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("site") / "with spacé"
    more = [path for path in os.environ.get("MORE_SCHEMAS", "").split(":") if path]
    schemas = ["iso10303_arm", "iso10303_mim", str(SCHEMAS / "workshop.exp"), str(SCHEMAS / "hostile.exp"), *more]
    subprocess.run([os.environ["EXPRESSC"], "doc", *schemas, "-o", str(folder)], check=True)
    return folder


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=os.environ["CHROMIUM"], args=QUIET)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """Fails the test if a script throws, or if the page asks for anything but a file that exists."""
    context = browser.new_context(viewport={"width": 1400, "height": 900}, color_scheme="light", offline=True)
    page = context.new_page()
    faults: list[str] = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("requestfailed", lambda request: faults.append(request.url))
    yield page
    context.close()
    assert faults == []
