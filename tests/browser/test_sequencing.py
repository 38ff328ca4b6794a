"""Sequencing on the page: the Gantt chart, moving a run, wear, and timing a production plan."""

from playwright.sync_api import expect
from steps import button, download, expect_cost, expect_state, rows, upload_tables, view

TABLES = {
    "items": "item,holding_cost\n<i>red</i>,1\nblue,1\n",
    "resources": "resource\nleft\nright\n",
    "capacity": "resource,time\nleft,16\nright,16\n",
    "operations": (
        "item,resource,unit_time,setup_time,setup_cost\n"
        "<i>red</i>,left,1,1,50\nblue,left,1,1,50\nblue,right,1,1,20\n"
    ),
    "changeover_costs": "from,<i>red</i>,blue\n<i>red</i>,,7\nblue,3,\n",
    "demand": "item,period,quantity\n<i>red</i>,2027-03-01,4\nblue,2027-03-01,6\n",
    "settings": "setting,value\nday_start,6\ntime_unit,hours\n",
}


def solve(page, tables):
    upload_tables(page, **tables)
    button(page, "Solve").click()
    expect_state(page, "optimal")


def run(page, item):
    return view(page, "schedule").locator(f".run[data-tip^='{item}']")


def drag(page, item, right, down):
    run(page, item).scroll_into_view_if_needed()
    box = run(page, item).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right * box["width"], y + down, steps=4)
    page.mouse.up()


def test_the_schedule_has_clock_times_zooms_and_is_saved(page):
    solve(page, TABLES)
    expect_cost(page, 53)
    assert rows(page, "run-list")[1] == ["2027-03-01", "07:00", "13:00", "Run blue", "6"]
    width = run(page, "blue").bounding_box()["width"]
    button(page, "Zoom in").click()
    expect(button(page, "Zoom out")).to_be_enabled()
    assert abs(run(page, "blue").bounding_box()["width"] - 2 * width) < 4
    run(page, "blue").click()
    expect(page.get_by_text("It runs from 07:00 to 13:00.")).to_be_visible()
    saved = download(page, view(page, "schedule").get_by_role("button", name="Save as SVG"))
    assert "&#60;i&#62;red" in saved.read_text()


def test_a_run_is_dragged_ahead_checked_pinned_and_solved_around(page):
    solve(page, TABLES)
    drag(page, "<i>red", -2, 0)
    expect(page.get_by_test_id("trial")).to_contain_text("costs 57 (+4) and breaks no rule")
    button(page, "Pin and solve again").click()
    expect_cost(page, 57)
    expect_state(page, "feasible")
    assert rows(page, "run-list")[1][3] == "Run <i>red</i>"


def test_a_run_is_dragged_to_another_resource_only_if_that_can_make_it(page):
    solve(page, TABLES)
    drag(page, "<i>red", 0, 36)
    expect(page.get_by_test_id("trial")).to_contain_text("the resource can make 0")
    expect(button(page, "Use this plan")).to_be_disabled()
    button(page, "Close").click()
    drag(page, "blue", 0, 36)
    expect(page.get_by_test_id("trial")).to_contain_text("costs 70 (+17) and breaks no rule")
    button(page, "Use this plan").click()
    expect_cost(page, 70)


def test_wear_is_drawn_with_its_maintenance(page):
    operations = "item,resource,unit_time,wear\n<i>red</i>,left,1,1\nblue,left,1,1\n"
    maintenance = "resource,wear_limit,time,cost\nleft,7,2,30\n"
    solve(page, TABLES | {"operations": operations, "maintenance": maintenance})
    expect_cost(page, 33)
    expect(view(page, "wear").locator("circle")).to_have_count(1)
    assert rows(page, "apart")[-1] == ["Total", "33", "33"]


def test_a_production_plan_is_timed_and_what_had_to_move_is_listed(page):
    tables = {name: text for name, text in TABLES.items() if name != "changeover_costs"}
    tables["settings"] = "setting,value\nfinal_backlog,cleared\n"
    tables["bom"] = "parent,component,quantity\n<i>red</i>,blue,1\n"
    tables["capacity"] = "resource,time\nleft,14\nright,14\n"
    solve(page, tables)
    button(page, "Time it").click()
    expect(view(page, "moved")).to_contain_text("2 lots changed")
    expect_state(page, "feasible")
    # Red would end at 15 after all 10 of blue, so one blue is made on its own machine.
    assert [row[1:] for row in rows(page, "moved")] == [
        ["blue", "left", "0", "1", "+1"],
        ["blue", "right", "10", "9", "−1"],
    ]
