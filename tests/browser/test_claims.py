"""What the page says is proved, and what it offers when there is no plan."""

import json

from playwright.sync_api import expect
from steps import (
    CLAIMS,
    button,
    expect_cost,
    expect_saved,
    expect_state,
    upload,
    upload_tables,
    upload_text,
)

PROJECT = CLAIMS / "stated-bound" / "p.lotwise"


def result(page):
    return page.get_by_role("region", name="Result")


def test_a_bound_from_a_file_is_only_stated_and_does_not_end_the_search(page):
    upload(page, PROJECT)
    expect_state(page, "feasible")
    expect_cost(page, 100)
    expect(result(page)).to_contain_text("stated bound of 100, which is not verified")
    button(page, "Solve").click()
    expect_cost(page, 51)
    expect_state(page, "optimal")
    expect(result(page)).not_to_contain_text("stated")


def test_a_saved_plan_that_fails_stays_with_its_violations_and_starts_a_solve(page):
    project = json.loads(PROJECT.read_text())
    plan = json.loads(project["scenarios"][0]["plan"])
    project["scenarios"][0]["plan"] = json.dumps({**plan, "lots": plan["lots"][:1]})
    upload_text(page, "p.lotwise", json.dumps(project))
    for _ in range(2):
        expect_state(page, "no_plan")
        expect(result(page)).to_contain_text("It breaks the rule demand")
        expect_saved(page)
        page.reload()
    button(page, "Solve").click()
    expect_cost(page, 51)


def test_the_cause_outlasts_a_reload_and_its_remedy_gives_a_plan(page):
    upload_tables(
        page,
        items="item,holding_cost\nBox,1",
        capacity="resource,time\nPress,100",
        operations="item,resource,unit_time,setup_cost\nBox,Press,1,5",
        demand="item,period,quantity\nBox,W1,10\nBox,W2,22\nBox,W3,20",
        pins="decision,item,resource,period,quantity,set_by\nfreeze,,,W1,,\nfreeze,,,W2,,\n"
        "lot,Box,Press,W1,10,freeze\nlot,Box,Press,W2,20,freeze",
    )
    button(page, "Solve").click()
    for _ in range(2):
        expect_state(page, "infeasible")
        expect(result(page).get_by_role("listitem").first).to_have_text(
            "What rules out every plan is the freeze of W1 to W2."
        )
        expect_saved(page)
        page.reload()
    button(page, "Unfreeze W2").click()
    expect_state(page, "optimal")
    expect_cost(page, 15)
