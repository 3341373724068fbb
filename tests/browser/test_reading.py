"""Searching, following links, themes and hostile text."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import Page, expect


def search(page: Page, words: str) -> None:
    page.keyboard.press("/")
    page.keyboard.type(words)


def test_search_by_keyboard(page: Page, site: Path) -> None:
    page.goto((site / "stock/entity.material.html").as_uri())
    search(page, "jigsa")
    expect(page.get_by_role("option")).to_have_count(1)
    selected = page.get_by_role("option", selected=True).locator("code")
    expect(selected).to_have_text("jigsaw")
    page.keyboard.press("Escape")
    expect(page.get_by_role("listbox")).to_be_hidden()

    search(page, "saw")
    expect(selected).to_have_text("saw")
    page.keyboard.press("ArrowDown")
    expect(selected).to_have_text("jigsaw")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("jigsaw")


@pytest.mark.parametrize(
    ("words", "address"),
    [
        ("MaterialDesignation", "entity.material_designation.html"),
        ("MATERIAL_PROPERTY", "entity.material_property.html"),
        ("holding wider", "type.wider_holding.html"),
        ("saw.teeth", "entity.saw.html#attribute.teeth"),
        ("grip.right", "type.grip.html#item.right"),
        ("hardness engineering", "entity.material_property.html"),
    ],
)
def test_enter_opens_the_best_match(page: Page, site: Path, words: str, address: str) -> None:
    page.goto((site / "index.html").as_uri())
    search(page, words + "\n")
    expect(page).to_have_url(re.compile(f"/{re.escape(address)}$"))


def test_search_says_when_nothing_matches(page: Page, site: Path) -> None:
    page.goto((site / "index.html").as_uri())
    search(page, "zzz(\\[")
    expect(page.get_by_role("listbox")).to_have_text("Nothing matches.")


def test_follow_the_links_of_diagrams(page: Page, site: Path) -> None:
    page.goto((site / "index.html").as_uri())
    for symbol in ["Project_arm", "Project_assignment", "Project"]:
        page.locator("svg .symbol").filter(has_text=re.compile(f"^{symbol}$")).first.click()
        expect(page.locator("h1")).to_have_text(symbol)
    page.locator("svg .line text", has_text="planned_end_date").click()
    expect(page.locator(":target")).to_contain_text("When work is due to finish.")

    page.goto((site / "workshop/diagram.svg").as_uri())
    page.locator(".symbol.used").first.click()
    expect(page.locator("h1")).to_have_text("material")


def is_dark(page: Page, selector: str, property: str) -> bool:
    colour = page.locator(selector).first.evaluate("(node, name) => getComputedStyle(node)[name]", property)
    red, green, blue = map(int, re.findall(r"\d+", colour)[:3])
    return (red + green + blue) / 3 < 128


def test_light_and_dark(page: Page, site: Path) -> None:
    def darkness() -> list[bool]:
        return [
            is_dark(page, "body", "backgroundColor"),
            is_dark(page, "svg rect", "fill"),
            is_dark(page, "svg text", "fill"),
        ]

    page.goto((site / "workshop/entity.saw.html").as_uri())
    assert darkness() == [False, False, True]
    page.emulate_media(color_scheme="dark")
    assert darkness() == [True, True, False]
    page.locator("#theme").click()
    page.goto((site / "workshop/entity.tool.html").as_uri())
    assert darkness() == [False, False, True]

    page.goto((site / "workshop/diagram.svg").as_uri())
    assert [is_dark(page, ".paper", "fill"), is_dark(page, "text", "fill")] == [True, False]


def test_hostile_text_stays_text(page: Page, site: Path) -> None:
    for file in sorted((site / "con-2").iterdir()):
        page.goto(file.as_uri())
        assert page.locator("img, svg script, main script, [onload], [href^=javascript]").count() == 0
        assert page.evaluate("window.hacked") is None

    remark = '<img src=x onerror="window.hacked = 3"> &amp; "quoted" ]]> <!--'
    page.goto((site / "con-2/entity.index.html").as_uri())
    expect(page.locator("main > .remark")).to_have_text(remark)
    expect(page.locator("svg")).to_contain_text("</tspan><script>")
    search(page, "<img")
    expect(page.get_by_role("option")).to_contain_text(remark)
    assert page.locator("img").count() == 0
    assert page.evaluate("window.hacked") is None
