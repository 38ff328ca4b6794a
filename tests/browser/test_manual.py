"""The manual: its links, its use offline, and its tutorials step by step.

LOTWISE_UPDATE_DOCS=1 takes the tutorials' pictures anew.
"""

import io
import os
import re
from urllib.parse import urldefrag

import pytest
from PIL import Image
from playwright.sync_api import expect
from site_host import DIST, ROOT, Host
from steps import (
    button,
    cost,
    download,
    download_plan,
    expect_saved,
    expect_state,
    field,
    upload,
    use_answers,
    view,
    wait_until_stored,
)

ENDED = re.compile("feasible|optimal")


def test_every_link_and_picture_leads_somewhere():
    pages = {path.name: path.read_text() for path in (DIST / "manual").glob("*.html")}
    assert len(pages) == len(list((ROOT / "docs").glob("*.md")))
    for name, text in pages.items():
        for address in re.findall(r'(?:href|src)="((?!https:)[^"]+)"', text):
            file, anchor = urldefrag(address)
            assert (DIST / "manual" / (file or name)).exists(), f"{name}: {address}"
            assert not anchor or f'id="{anchor}"' in pages[file or name], f"{name}: {address}"


def test_the_manual_opens_from_the_page_offline_and_fits_a_phone(visit):
    with Host() as host:
        page = visit(host.address, viewport={"width": 360, "height": 740})
        wait_until_stored(page)
    page.reload()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Manual").click()
    manual = opened.value
    expect(manual.get_by_role("heading", name="The Lotwise manual")).to_be_visible()
    for address in manual.locator("main td a").evaluate_all("all => all.map(link => link.href)"):
        manual.goto(address)
        expect(manual.get_by_role("heading", level=1)).to_be_visible()
        assert manual.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert manual.evaluate("document.documentElement.scrollWidth") <= 360, address


@pytest.fixture
def page(visit, site):
    return visit(site, viewport={"width": 1100, "height": 1000})


def take_picture(target, name):
    if os.environ.get("LOTWISE_UPDATE_DOCS"):
        # Or the picture may catch a tooltip.
        getattr(target, "page", target).mouse.move(0, 0)
        picture = Image.open(io.BytesIO(target.screenshot()))
        picture.thumbnail((880, 880))
        picture.save(ROOT / f"docs/pictures/{name}.webp", quality=60, method=6)


def add_scenario(page, change):
    field(page, "Change").fill(change)
    button(page, "Add scenario").click()
    expect(view(page, "compare-costs")).to_contain_text(change)
    expect(button(page, "Stop these runs")).to_have_count(0)


def plan_the_template(page, kind):
    button(page, "Projects").click()
    upload(page, download(page, button(page, f"Download the {kind} template")))
    expect(page.get_by_role("heading", name=re.compile("template"), level=1)).to_be_visible()
    button(page, "Solve").click()
    expect_state(page, ENDED)
    assert download_plan(page, "Excel").read_bytes().startswith(b"PK")
    expect_saved(page)


def test_the_tutorial_for_sterile_services(page):
    page.get_by_text("What do we wash, how do we pack it, and what do we buy?").click()
    expect_state(page, ENDED)
    take_picture(page, "sterile-plan")
    view(page, "schedule").locator("td[data-pick]:has(.lot)").first.click()
    panel = page.get_by_role("complementary", name="Decision")
    for words in ("Why", "Pin", "Forbid"):
        expect(panel).to_contain_text(words)
    for name in ("washes", "purchases"):
        expect(button(view(page, name), "Print")).to_be_visible()

    button(page, "Compare").click()
    field(page, "Number").first.select_option(label="Periods: washer time")
    add_scenario(page, "-30%")
    take_picture(view(page, "compare-costs"), "sterile-compare")
    plan_the_template(page, "reprocessing")


def test_the_tutorial_for_production(page):
    upload(page, DIST / "manual" / "plant-export.zip")
    expect(field(page, "The plan starts on 2027-03-15")).to_be_checked()
    expect(field(page, "A period is a week")).to_be_checked()
    take_picture(page, "production-questions")
    use_answers(page)
    button(page, "Solve").click()
    expect_state(page, ENDED)
    for words in ("Missed", "261 order lines", "Assumed or left out", "20%"):
        expect(page.get_by_role("region", name="Result")).to_contain_text(words)
    take_picture(page, "production-plan")
    before = cost(page)
    lot = view(page, "schedule").locator(".run").first
    lot.click()
    panel = page.get_by_role("complementary", name="Decision")
    expect(panel).to_contain_text("It serves")
    take_picture(panel, "production-lot")
    assert lot.bounding_box()["y"] < panel.bounding_box()["y"]
    panel.get_by_role("button", name=re.compile("^Forbid")).first.click()
    expect(page.get_by_test_id("cost")).not_to_have_attribute("data-value", str(before))
    page.get_by_role("region", name="Pins").get_by_role("button", name="Unpin").first.click()
    expect(page.get_by_role("region", name="Pins").get_by_text("Unpin")).to_have_count(0)
    expect_state(page, ENDED)

    button(page, "Compare").click()
    add_scenario(page, "+10%")
    plan_the_template(page, "production")
