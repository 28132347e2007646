"""index.html in a real browser."""

import json
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.support.ui import Select, WebDriverWait

from etp_exp.report import write_report
from tests.report.browser import as_phone, chromium, print_on_a4, text_of_pages
from tests.report.fabricated import ODD, SCRIPT, sample, write

pytestmark = pytest.mark.system


@pytest.fixture(scope="module")
def browser(program, tmp_path_factory):
    program("chromium"), program("chromedriver")
    with chromium(tmp_path_factory.mktemp("chromium")) as driver:
        yield driver


@pytest.fixture
def page(browser, odd_report):
    """The page may fetch nothing, and an attempt or a script's error would be in the log."""
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    browser.get("about:blank")
    browser.get((odd_report / "index.html").as_uri())
    yield browser
    assert browser.execute_script("return window.hacked") is None
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def show(page, selector):
    element = page.find_element("css selector", selector)
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    return element


def texts(page, selector):
    """Of the elements that are displayed."""
    script = "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
    return page.execute_script(script + ".map(e => e.textContent.trim())", selector)


def until(page, condition):
    return WebDriverWait(page, 60, 0.05).until(lambda _: condition())


def test_it_opens_with_the_summary_and_sorts_and_filters_tables(page):
    assert texts(page, "h2")[0] == "Summary"
    assert texts(page, ".finding h3")[0].startswith(f"d_é&: no clear leader. {ODD} has")
    assert "Failed, and so ranked last" in texts(page, "aside")[0]
    names, heads = "#results_d_e tbody td:first-child", "#results_d_e thead th"
    assert texts(page, heads) == ["Instance", ODD, "_β中😀", SCRIPT]
    for order in ([ODD, "[x]", "*z"], ["[x]", ODD, "*z"]):  # a cell without a mean stays last
        button = show(page, f"{heads}:nth-child(2) button")
        page.execute_script("arguments[0].click()", button)
        assert texts(page, names) == order
    show(page, ".filter input[value=a0]").click()
    assert texts(page, heads) == ["Instance", "_β中😀", SCRIPT]
    assert texts(page, "#ranks_d_e tbody td:first-child") == ["_β中😀", SCRIPT]
    show(page, ".filter input[value=d0]").click()
    assert texts(page, names) == [] and texts(page, "#results_socha tbody td")
    assert texts(page, "#protocol tbody td:first-child") == ["socha"] * 2


def test_curves_answer_to_the_pointer_the_filter_and_the_choice_of_instance(page):
    chart, legend = show(page, ".chart"), "figure:has(select) .legendtext"
    assert until(page, lambda: texts(page, legend))[:2] == [ODD, SCRIPT]
    assert texts(page, ".absent")[0] == "_β中😀: too few feasible runs for a median."
    show(page, ".chart")
    area = chart.find_element("css selector", ".nsewdrag")
    corner = area.size["width"] // 2 - 8, area.size["height"] // 2 - 20
    ActionChains(page, 0).move_to_element_with_offset(area, *corner).perform()
    assert until(page, lambda: texts(page, ".hovertext .nums"))[0].startswith("5 at ")
    span = "const [a, b] = arguments[0].layout.xaxis.range; return b - a"
    before = page.execute_script(span, chart)
    drag = ActionChains(page, 0).click_and_hold(area).move_by_offset(60, 30)
    drag.move_by_offset(60, 30).release().perform()
    until(page, lambda: page.execute_script(span, chart) < before / 3)
    show(page, ".filter input[value=a0]").click()
    until(page, lambda: texts(page, legend)[0] == SCRIPT)
    Select(show(page, "select")).select_by_index(2)
    until(page, lambda: f"{SCRIPT}: no feasible run." in texts(page, ".absent")[0])


def test_a_cell_leads_to_its_runs_and_back_restores_the_filter(page, odd_report):
    show(page, ".filter input[value=a0]").click()
    show(page, "#results_d_e tbody td.a1 a").click()
    until(page, lambda: texts(page, "dialog h3") == ["_β中😀 on [x]"])
    results = ["4", "infeasible (1)", "failed: MemoryError: over 8000 MB"]
    assert texts(page, "dialog td:nth-child(2)") == results
    addresses = [
        each.get_attribute("href") for each in page.find_elements("css selector", "dialog a")
    ]
    files = [Path(unquote(urlsplit(address).path)) for address in addresses]
    assert json.loads(files[0].read_text())["outcome"]["cost"] == 4
    assert files[1].read_text() == "0 0\n" and files[-1] == odd_report / "runs.csv"
    assert len(files) == 6 and all(map(Path.exists, files))
    page.get(addresses[0])
    page.back()
    until(page, lambda: texts(page, "dialog h3"))
    page.refresh()
    page.get(addresses[0])
    page.back()
    ticked = show(page, ".filter input[value=a0]").is_selected
    until(page, lambda: ticked() == (ODD in texts(page, "#results_d_e thead th")))


def test_a_curve_that_the_legend_hides_stays_hidden_on_the_next_instance(page):
    chart = show(page, ".chart")
    until(page, lambda: texts(page, ".legendtext"))
    ActionChains(page, 0).click(show(page, ".legendtoggle")).perform()
    muted = (
        "return [...new Set(arguments[0].data.filter(t => t.visible !== true).map(t => t.meta))]"
    )
    until(page, lambda: page.execute_script(muted, chart) == [0])
    Select(show(page, "select")).select_by_index(1)
    until(page, lambda: texts(page, ".absent")[0] == "")
    assert page.execute_script(muted, chart) == [0]


def test_on_a_phone_the_plot_fills_the_width_and_time_labels_never_touch(page):
    as_phone(page)
    chart = show(page, ".chart")
    until(page, lambda: show(page, ".chart") and texts(page, ".legendtext"))
    assert show(page, ".nsewdrag").size["width"] > 0.7 * 390
    edges = """const ticks = [...arguments[0].querySelectorAll(".xtick text")];
        return ticks.map(e => e.getBoundingClientRect()).map(box => [box.left, box.right])"""
    zoom = "return Plotly.relayout(arguments[0], {'xaxis.range': arguments[1].map(Math.log10)})"
    for span in [(0.004, 0.3), (0.0061, 0.0099), (1e-4, 1e4), (100, 104), (2e6, 9e8)]:
        page.execute_script(zoom + ".then(() => new Promise(r => setTimeout(r)))", chart, span)
        labels = page.execute_script(edges, chart)
        assert len(labels) > 1 and all(a[1] < b[0] for a, b in pairwise(labels)), span


def test_on_paper_every_column_and_both_curves_are_there(browser, program, tmp_path):
    program("pdftotext")
    samples = [sample(f"method{at}", "x", [7000 + at] * 3) for at in range(25)]
    browser.get((write_report([write(tmp_path, *samples)]) / "index.html").as_uri())
    browser.execute_script("for (const image of [...document.images]) image.remove()")
    text = "".join(text_of_pages(print_on_a4(browser, tmp_path / "report.pdf")))
    assert all(f"{7000 + at} ({7000 + at}.0)" in text for at in range(25))
    assert "100%" in text.split("Anytime performance")[1].split("Statistics")[0]
    assert "method11" in text.split("Convergence on")[1].split("Anytime performance")[0]
    assert not browser.find_elements("css selector", "table.part")


def test_the_best_known_stays_in_view_in_a_table_wider_than_the_window(page):
    heading = show(page, "#published_socha th.pinned")
    assert heading.get_attribute("textContent") == "Best known"
    script = """const box = arguments[0].closest('.scroll'); box.style.width = '400px';
        return [box.scrollWidth - box.clientWidth,
            box.getBoundingClientRect().right - arguments[0].getBoundingClientRect().right]"""
    overflow, room = page.execute_script(script, heading)
    assert overflow > 0 and room > -1
