import json
import re

import pytest
from playwright.sync_api import expect
from steps import (
    FIXTURES,
    button,
    cost,
    download_plan,
    expect_state,
    start_endless_run,
    upload,
    upload_text,
    view,
)

TRIGEIRO = "2 2\n1\n100\n1.00 1.00 10. 0.\n1.00 2.00 10. 0.\n20 20\n50 50\n  Bi hi su su\n"


def test_upload_solve_and_download(page, lotwise):
    expect(button(page, "Solve")).to_be_disabled()
    upload(page, FIXTURES / "wash-and-buy.json")
    expect(page.get_by_role("gridcell", name="forceps")).to_be_visible()
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert cost(page) == 412
    expect(page.get_by_text("less than the first-come rule")).to_be_visible()
    assert "412" in lotwise("check", FIXTURES / "wash-and-buy.json", "--plan", download_plan(page))


def test_a_dropped_trigeiro_file_is_recognised(page):
    files = page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "T.DAT"));
            return transfer;
        }""",
        TRIGEIRO,
    )
    page.locator(".drop-zone").dispatch_event("drop", {"dataTransfer": files})
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert cost(page) == 20
    for title in ["Schedule", "Load against capacity", "Stock and backlog", "Cost by cause"]:
        expect(page.get_by_role("heading", name=title, exact=True)).to_be_visible()


def test_stop_keeps_the_best_plan_without_waiting_for_the_worker(page, lotwise, tmp_path):
    week = start_endless_run(page, lotwise, tmp_path)
    before = cost(page)
    state_in_next_task = button(page, "Stop").evaluate(
        """async stop => {
            stop.click();
            await new Promise(done => setTimeout(done));
            return document.querySelector('[data-testid=status]').dataset.state;
        }"""
    )
    assert state_in_next_task == "feasible"
    plan = download_plan(page)
    assert json.loads(plan.read_text())["cost"] == cost(page) <= before
    assert "passed" in lotwise("check", week, "--plan", plan)

    upload(page, FIXTURES / "lots-backlog.json")
    expect_state(page, "idle")
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert cost(page) == 40


def test_a_worker_that_dies_is_reported_and_replaced(visit, site, lotwise):
    page = visit(site, service_workers="block")

    def sabotage(route):
        dying = """
            const post = self.postMessage.bind(self);
            let isDoomed = false;
            addEventListener("message", event => { isDoomed = event.data.Solve?.seed === 13 });
            self.postMessage = message => {
                const isLast = /"optimal"/i.test(JSON.stringify(message));
                if (isDoomed && isLast) throw new Error("on purpose");
                post(message);
            };"""
        route.fulfill(body=dying + route.fetch().text(), content_type="text/javascript")

    page.context.route("**/worker-loader.js*", sabotage)
    page.goto(site)
    upload(page, FIXTURES / "wash-and-buy.json")
    page.get_by_text("Advanced").click()
    page.get_by_label("Workers").select_option(label="1")
    page.get_by_label("Seed").fill("13")
    button(page, "Solve").click()
    expect(page.get_by_role("alert")).to_contain_text("stopped unexpectedly")
    expect_state(page, re.compile("feasible|optimal"))
    assert "passed" in lotwise(
        "check", FIXTURES / "wash-and-buy.json", "--plan", download_plan(page)
    )

    page.get_by_label("Seed").fill("1")
    button(page, "Solve").click()
    expect(page.get_by_role("alert")).to_have_count(0)
    expect_state(page, "optimal")
    assert cost(page) == 412


@pytest.mark.parametrize(
    ("address", "body", "message"),
    [
        ("**/worker-loader.js*", "postMessage('another build')", "Reload the page"),
        ("**/worker.js*", "wasm_bindgen = () => Promise.reject('on purpose')", "not be loaded"),
    ],
)
def test_a_worker_that_is_stale_or_cannot_start_is_reported(visit, site, address, body, message):
    page = visit(site, service_workers="block")
    page.context.route(
        address, lambda route: route.fulfill(body=body, content_type="text/javascript")
    )
    page.goto(site)
    expect(page.get_by_role("alert")).to_contain_text(message)


def test_every_example_shows_a_plan_in_one_click_and_fits_a_phone(page, site):
    page.set_viewport_size({"width": 360, "height": 740})
    expect(page.locator(".example").nth(3)).to_be_visible()
    for example in range(page.locator(".example").count()):
        page.goto(site)
        page.locator(".example").nth(example).click()
        expect(page.get_by_role("heading", name="Cost by cause")).to_be_visible()
        expect(page.get_by_role("img", name="Cost and bound over time")).to_be_visible()
        assert cost(page) > 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_every_error_is_listed_and_the_earlier_data_stays(page):
    upload(page, FIXTURES / "lots-backlog.json")
    expect(button(page, "Solve")).to_be_enabled()
    bad = json.loads((FIXTURES / "lots-backlog.json").read_text())
    bad["demand"][0]["item"], bad["demand"][1]["quantity"] = "valv", -1
    upload_text(page, "bad.json", json.dumps(bad))
    errors = page.get_by_test_id("errors")
    for part in ["bad.json", "demand, row 1, item", "Did you mean", "row 2", "-1 is negative"]:
        expect(errors).to_contain_text(part)
    expect(button(page, "Solve")).to_be_disabled()
    button(page, "Keep the data I had").click()
    button(page, "Solve").click()
    expect_state(page, "optimal")


def test_no_plan_comes_with_its_reasons(page):
    upload(page, FIXTURES / "lots-infeasible.json")
    button(page, "Solve").click()
    expect_state(page, "infeasible")
    expect(page.get_by_text("and 40 are available")).to_be_visible()

    page.get_by_text("Advanced").click()
    page.get_by_label("Method").select_option("lot-for-lot")
    button(page, "Solve").click()
    expect_state(page, "no_plan")
    expect(page.get_by_text("37 time units needed, 20 available")).to_be_visible()


@pytest.mark.parametrize("method", ["column-generation", "first-come", "mip"])
def test_the_papers_methods_run_in_the_page(page, lotwise, method):
    case = FIXTURES / "wash-protected.json"
    upload(page, case)
    page.get_by_text("Advanced").click()
    page.get_by_label("Method").select_option(method)
    button(page, "Solve").click()
    expect_state(page, re.compile("feasible|optimal"))
    assert cost(page) == json.loads(lotwise("solve", case, "--json", "--method", method))["cost"]


def test_names_with_markup_stay_text(page):
    name = "<img src=x onerror=alert(1)>"
    text = (FIXTURES / "lots-parallel.json").read_text()
    upload_text(page, name, text.replace("valve", name).replace("fast", name))
    button(page, "Solve").click()
    expect(page.get_by_role("rowheader", name=name)).to_be_visible()
    expect(page.get_by_role("heading", name="Lots to make")).to_be_visible()
    expect_state(page, "optimal")
    # Scrolling hides the tooltip, so it must be over before the pointer comes.
    page.locator(".lot").first.scroll_into_view_if_needed()
    page.evaluate("new Promise(requestAnimationFrame)")
    page.locator(".lot").first.hover()
    expect(page.locator(".tooltip")).to_contain_text(name)
    expect(page.locator("img")).to_have_count(0)


def test_wash_lists_print_alone_and_whole(page, lotwise, tmp_path):
    start_endless_run(page, lotwise, tmp_path)
    button(page, "Stop").click()
    washes = json.loads(download_plan(page).read_text())["washes"]
    lists = page.locator("[data-view=washes]")
    page.evaluate("window.print = () => { document.title = 'printed' }")
    lists.get_by_label("Shift").select_option(label="All shifts")
    lists.get_by_role("button", name="Print", exact=True).click()
    expect(page).to_have_title("printed")
    page.emulate_media(media="print")
    lines = {(wash["period"], wash["programme"], wash["device"]) for wash in washes}
    expect(page.locator("tbody tr:visible")).to_have_count(len(lines))
    expect(page.get_by_role("heading", name="Washer schedule")).to_be_hidden()


def test_a_chart_can_be_read_by_keyboard(page):
    upload(page, FIXTURES / "lots-backlog.json")
    expect(button(page, "Solve")).to_be_enabled()
    button(page, "Solve").press("Enter")
    expect_state(page, "optimal")
    # As above, the scrolling must be over first.
    page.locator("[data-view=stock] svg").focus()
    page.evaluate("new Promise(requestAnimationFrame)")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".tooltip")).to_contain_text("Backlog: 10")


def test_a_chooser_of_many_items_lists_them_once_it_is_used(page, lotwise, tmp_path):
    lotwise("generate", "production", "--items=400", "--periods=3", "-o", tmp_path / "plant.json")
    upload(page, tmp_path / "plant.json")
    button(page, "Solve").click()
    chooser = view(page, "stock").get_by_role("combobox")
    expect(chooser.locator("option")).to_have_count(1)
    chooser.focus()
    last = json.loads((tmp_path / "plant.json").read_text())["items"][-1]["item"]
    chooser.select_option(label=last)
    expect(view(page, "stock").locator("[data-tip]").first).to_be_attached()
    expect(chooser.locator("option:checked")).to_have_text(last)
