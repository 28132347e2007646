"""index.html in a real browser."""

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.support.ui import Select, WebDriverWait

from tests.report.browser import chromium
from tests.report.fabricated import ODD, SCRIPT


@pytest.fixture(scope="module")
def browser(program, tmp_path_factory):
    program("chromium"), program("chromedriver")
    with chromium(tmp_path_factory.mktemp("chromium")) as driver:
        yield driver


@pytest.fixture
def page(browser, odd_report):
    """The page may fetch nothing, and an attempt or a script's error would be in the log."""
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
    assert texts(page, ".finding h3")[0].startswith(f"d_é&: no clear leader: {ODD} has")
    assert "Failed, and so ranked after" in texts(page, "aside")[0]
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


def test_the_best_known_stays_in_view_in_a_table_wider_than_the_window(page):
    heading = show(page, "#published_socha th.pinned")
    assert heading.get_attribute("textContent") == "Best known"
    script = """const box = arguments[0].closest('.scroll'); box.style.width = '400px';
        return [box.scrollWidth - box.clientWidth,
            box.getBoundingClientRect().right - arguments[0].getBoundingClientRect().right]"""
    overflow, room = page.execute_script(script, heading)
    assert overflow > 0 and room > -1
