"""The built book, in a browser that can reach nothing else."""

import io
import os
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import nbformat
import pytest
import yaml
from matplotlib.image import imread
from scipy.spatial.distance import pdist

from replication_extras.paper import claims, report, results, source
from replication_extras.plots import PEOPLE, STYLE

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build" / "html"
CONTENTS = yaml.safe_load((ROOT / "_toc.yml").read_text())
PAGES = [
    CONTENTS["root"],
    *(page["file"] for part in CONTENTS["parts"] for page in part["chapters"]),
]
LIVE = [
    name
    for name in PAGES
    if (path := ROOT / f"{name}.py").exists() and "\nlive(" in path.read_text(encoding="utf-8")
]
CYCLE = STYLE["axes.prop_cycle"].by_key()["color"]
SVG = "data:image/svg+xml"

SCROLL = """(element, [edge, place]) =>
    scrollBy({top: element.getBoundingClientRect()[edge] - place, behavior: 'instant'})"""
SIZES = "all => all.map(element => parseFloat(getComputedStyle(element).fontSize))"
UNFOLD = """() => {
    document.querySelectorAll('details').forEach(fold => fold.open = true);
    document.querySelectorAll('.toggle-hidden').forEach(f => f.classList.remove('toggle-hidden'));
}"""
# The elements that reach past the screen, or past a box around them that hides the excess.
CUT = """all => all.filter(element => {
    const own = element.getBoundingClientRect();
    let [left, right] = [0, innerWidth];
    for (let box = element.parentElement; box; box = box.parentElement) {
        if (getComputedStyle(box).overflowX == 'visible') continue;
        const edges = box.getBoundingClientRect();
        [left, right] = [Math.max(left, edges.left), Math.min(right, edges.right)];
    }
    return own.width > 0 && (own.left < left - 1 || own.right > right + 1);
}).map(element => element.parentElement.textContent)"""

# The elements that would glare on a dark page: those with a pale background, and pictures.
PALE = """all => all.filter(element => {
    const style = getComputedStyle(element);
    if (element.matches('img, .live-stage svg'))
        return !style.filter.includes('invert') || style.padding != '0px';
    const [red, green, blue, alpha = 1] = style.backgroundColor.match(/[0-9.]+/g).map(Number);
    return element.matches('div, table, tr, td, th') && alpha * Math.min(red, green, blue) > 150;
}).map(element => element.outerHTML.slice(0, 80))"""
# For each table, what makes its style.
TABLES = """all => all.map(table => {
    const parts = [table, table.querySelector('tbody tr'), table.querySelector('td')];
    const names = ['fontSize', 'padding', 'borderTop', 'borderRight', 'backgroundColor'];
    return parts.map(part => names.map(name => getComputedStyle(part)[name])).join();
})"""
# The listings that take more lines on the screen than they have, or that cannot be scrolled.
WRAPPED = """all => all.filter(code => {
    const style = getComputedStyle(code);
    const lines = (code.clientHeight - 2 * parseFloat(style.paddingTop))
        / parseFloat(style.lineHeight);
    return lines > code.textContent.trimEnd().split('\\n').length + 0.5
        || style.overflowX != 'auto';
}).map(code => code.textContent)"""
SETTLE = """async () => {
    for (let frames = 0; frames < 4; frames++) await new Promise(requestAnimationFrame);
}"""


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def visit(chromium):
    """Opens a page, and returns it with a list of what went wrong."""
    if not SITE.exists():
        give_up = pytest.fail if os.environ.get("REPLICATION_NEED_BROWSER") else pytest.skip
        give_up("needs the book from `make book`")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        base, browser = f"http://127.0.0.1:{server.server_port}/", chromium

        def open_page(name, width=1280, **options):
            for context in browser.contexts:
                context.close()
            page, faults = browser.new_page(viewport={"width": width, "height": 800}, **options), []
            page.route(lambda url: not url.startswith(base), lambda route: route.abort())
            page.on("pageerror", faults.append)
            page.on("requestfailed", lambda request: faults.append(request.url))
            page.on("response", lambda answer: answer.ok or faults.append(answer.url))
            page.goto(f"{base}{name}.html")
            page.evaluate("window.MathJax?.startup?.promise")
            return page, faults

        yield open_page
        server.shutdown()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole(visit, name):
    page, faults = visit(name)
    notebook = ROOT / f"{name}.py"
    code = notebook.read_text(encoding="utf-8") if notebook.exists() else ""
    assert page.locator("article .math:not(:has(mjx-container))").count() == 0
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator("mjx-container").count() > 0 or "$$" not in code
    prose = "\n".join(page.locator("article p, article td").all_text_contents())
    assert not re.findall(r"(?<!\$)\$(?!\$)|\?\?\?|\{\{|\*\*|(?<!\")\bnan\b", prose)
    images = page.locator("article img")
    assert images.evaluate_all("all => all.every(i => i.naturalWidth && i.alt.includes(' '))")

    for address in set(page.locator("a[href]").evaluate_all("all => all.map(a => a.href)")):
        url = urlsplit(address)
        if url.hostname == "127.0.0.1":
            content = (SITE / unquote(url.path[1:])).read_text(encoding="utf-8", errors="ignore")
            assert not url.fragment or f'id="{url.fragment}"' in content, address
            if url.path.endswith(".ipynb"):
                nbformat.validate(download := nbformat.reads(content, 4))
                outputs = [
                    out.get("data", {})
                    for cell in download.cells
                    for out in cell.get("outputs", [])
                ]
                drawn = sum(
                    ("image/png" in out) + out.get("text/html", "").count("<img") for out in outputs
                )
                assert images.count() + page.locator(".live-stage svg").count() == drawn
    assert page.locator("a.download").count() == notebook.exists()
    assert faults == []

    captions = page.locator("article figcaption strong:first-child").all_text_contents()
    numbers = [re.fullmatch(r"Figure \w+\.(\d+)\.", caption)[1] for caption in captions]
    assert numbers == [str(k) for k in range(1, page.locator("article figure").count() + 1)]
    assert page.locator("article img:not(figure img, .twin img)").count() == 0

    assert min(page.locator("article pre, article p code").evaluate_all(SIZES), default=13) >= 13
    opening = page.locator("article :is(details, p, img)").first
    assert opening.evaluate("element => element.tagName") != "DETAILS"
    if name.startswith("notebooks"):
        first = page.locator("article :is(img, .live, a.download)").first
        assert first.evaluate("element => element.tagName") != "A"


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_legible_on_a_dark_phone(visit, name):
    page, faults = visit(name, width=390, color_scheme="dark")
    page.evaluate(UNFOLD)
    page.evaluate(SETTLE)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("article :is(mjx-math, td, th, img, svg)").evaluate_all(CUT) == []
    assert page.locator("article .cell_output *").evaluate_all(PALE) == []
    assert page.locator("article .highlight:not(.output > *) pre").evaluate_all(WRAPPED) == []
    for picture in page.locator("article img:visible").all():
        assert picture.evaluate("img => img.currentSrc != img.src"), picture.get_attribute("alt")
    assert faults == []


@pytest.mark.parametrize("name", LIVE)
def test_on_a_phone_the_controls_share_the_screen_with_each_end_of_the_picture(visit, name):
    page, _ = visit(name, width=390)
    page.set_viewport_size({"width": 390, "height": 660})  # what a phone's browser leaves
    for figure in page.locator(".live").all():
        stage, controls = figure.locator(".live-stage"), figure.locator(".live-controls")
        for edge, place in ("top", 60), ("bottom", 460):
            stage.evaluate(SCROLL, [edge, place])
            box = controls.bounding_box()
            assert (
                min(460, 60 + stage.bounding_box()["height"]) - 1 <= box["y"] <= 661 - box["height"]
            )


@pytest.mark.parametrize("colours", [PEOPLE, CYCLE[:4]], ids=["followed", "figure_1"])
def test_people_keep_distinct_colours_in_dark_mode(visit, colours):
    page, _ = visit("notebooks/03_ising", color_scheme="dark")
    picture, seen = page.locator("article img").first, []
    for colour in colours:
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" style="background: {colour}"/>'
        picture.evaluate("(img, src) => (img.src = src, img.decode())", f"{SVG},{quote(svg)}")
        pixels = imread(io.BytesIO(picture.screenshot()))
        seen.append(pixels[len(pixels) // 2, pixels.shape[1] // 2, :3])
    assert pdist(seen).min() > 0.4  # orange and red, which look alike there, are 0.35 apart


def test_all_tables_have_one_style(visit):
    styles = []
    for name in "notebooks/03_ising", "book/report", "book/performance", "book/your_data":
        styles += visit(name)[0].locator("article table").evaluate_all(TABLES)
    assert len(styles) > 10 and len(set(styles)) == 1


def test_a_figure_is_a_vector_picture_in_the_type_of_its_page(visit):
    page, _ = visit("notebooks/03_ising")
    font = "all => [...new Set(all.map(text => getComputedStyle(text).fontFamily))]"
    (ours,) = page.locator("article :is(h1, figcaption p, svg text)").evaluate_all(font)
    page.goto(page.locator("#figure-3\\.2 img").evaluate("img => img.src"))  # it has formulas
    assert page.locator("text, tspan").evaluate_all(font) == [ours]


def test_a_table_is_stacked_only_while_it_does_not_fit(visit):
    page, _ = visit("notebooks/04_closed_forms", width=390)
    table = page.locator("table.results")
    page.evaluate(SETTLE)
    label = table.locator("td").last.evaluate("td => getComputedStyle(td, '::before').content")
    assert "model's persisting degree" in label and not table.locator("thead").is_visible()
    page.set_viewport_size({"width": 1280, "height": 800})
    table.locator("thead").wait_for()


def test_an_equation_that_is_too_wide_would_be_noticed(visit):
    page, _ = visit("notebooks/01_maximum_entropy", width=390)
    page.locator("div.math mjx-math").first.evaluate("math => math.style.fontSize = '300%'")
    assert len(page.locator("article mjx-math").evaluate_all(CUT)) == 1


def test_the_report_is_short_and_says_what_the_command_writes(visit):
    page, _ = visit("book/report", width=390)
    article = page.locator("article.bd-article")
    assert len(article.inner_text().split()) < 1500
    assert article.locator("a[href*='07_application.html#']").count() == 9

    def letters(text):
        return re.sub(r"<[^>]+>|\W", "", text)

    shown = letters(article.text_content())
    rows = claims.judge(results.read_recorded(), source.RECORDED)
    for above, fold in report.sections(rows).values():
        assert letters(above) in shown and letters(fold) in shown


def test_the_front_page_opens_with_a_picture_and_leads_to_chapter_1(visit):
    page, _ = visit("book/intro")
    assert page.locator("article :is(img, .live)").first.bounding_box()["y"] < 600
    assert page.locator("a.right-next").get_attribute("href").endswith("maximum_entropy.html")
    assert page.locator("article a[href='report.html'], article a[href='errata.html']").count() > 1


@pytest.mark.parametrize("width", [1000, 1200, 1920])
def test_a_wide_figure_stays_on_the_screen(visit, width):
    page, _ = visit("book/intro", width=width)
    assert page.locator(".tag_full-width img").count() == 1
    assert page.locator("article img").evaluate_all(CUT) == []


def test_the_player_steps_through_the_days_until_it_is_paused(visit):
    page, _ = visit("notebooks/02_trajectories")
    picture, day = page.locator(".sliders img:visible"), page.locator(".sliders output")
    before = picture.get_attribute("src")
    page.clock.install(time=0)
    page.clock.pause_at(3600)  # from here on, only the test moves the clock
    page.get_by_role("button", name="Play").click()
    page.clock.run_for(2000)
    page.get_by_role("button", name="Pause").click()
    stopped = day.inner_text()
    page.clock.run_for(2000)
    assert picture.get_attribute("src") != before and day.inner_text() == stopped


@pytest.mark.parametrize("name", PAGES[3:7])
def test_chapters_3_to_6_have_a_figure_that_runs(visit, name):
    page, _ = visit(name)
    picture = page.locator(".live-stage")
    before = picture.screenshot()
    page.locator(".live input").last.press("ArrowLeft")
    assert picture.screenshot() != before


def test_the_menu_opens_at_phone_width(visit):
    page, _ = visit("book/intro", width=375)
    link = page.locator(".bd-sidebar-primary").get_by_text("Errata")
    assert not link.is_visible()
    page.locator(".primary-toggle:visible").click()
    link.click()
    page.wait_for_url("**/errata.html")


def test_a_solution_is_folded_until_asked_for(visit):
    page, _ = visit("notebooks/03_ising")
    solution = page.locator(".solution").first
    folded = solution.bounding_box()["height"]
    solution.locator(".admonition-title").click()
    page.wait_for_function(
        "folded => document.querySelector('.solution').offsetHeight > 3 * folded", arg=folded
    )
