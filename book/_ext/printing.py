"""Write ``_build/book.pdf``: join the built pages into one, and let Chromium print it."""

from __future__ import annotations

import io
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urljoin

from bs4 import BeautifulSoup, Tag
from handouts import CHAPTERS
from jinja2 import Template
from playwright.sync_api import Browser, sync_playwright
from pypdf import PdfReader
from website import BOOK

from replication._files import write_atomically

PAGES = ["book/intro", *(f"notebooks/{path.stem}" for path in CHAPTERS)]
PAGES += ["book/report", "book/errata", "book/bibliography"]
FILL_IN = """pages => document.querySelectorAll('a.page')
    .forEach(link => link.dataset.page = pages[link.hash.replace('#', '/')] + 1)"""


def write_pdf(browser: Browser, target: Path) -> None:
    """Print twice: the first printing tells on which page each section and solution falls."""
    page = browser.new_page()
    with TemporaryDirectory() as folder:
        write_atomically(joined := Path(folder, "book.html"), _joined())
        page.goto(joined.as_uri(), timeout=0)
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready)")
    draft = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    places = draft.named_destinations.items()
    page.evaluate(FILL_IN, {name: draft.get_destination_page_number(at) for name, at in places})
    write_atomically(target, page.pdf(prefer_css_page_size=True, tagged=True, outline=True))


def _joined() -> str:
    """The pages in print.html, with a chapter's styles and MathJax, but no other script."""
    articles = [_article(name) for name in PAGES]
    solutions = [(page, [each.extract() for each in page.select(".solution")]) for page in articles]
    tags = _read(PAGES[1]).select("link[rel=stylesheet], head script")
    head = [tag for tag in tags if tag.name == "link" or "mathjax" in str(tag).lower()]
    template = Template(Path(__file__).with_name("print.html").read_text(encoding="utf-8"))
    return template.render(book=BOOK.as_uri(), head=head, articles=articles, solutions=solutions)


def _article(name: str) -> Tag:
    """A page's text with its folds open. Its ids get its name, and its links follow them."""
    (article,) = _read(name).select("article.bd-article")
    for unwanted in article.select("script, .headerlink, .toctree-wrapper, p:has(> a.download)"):
        unwanted.decompose()
    for fold in article.select("details"):
        fold["open"] = ""
    for element in article.select("[id]:not(.results *)"):  # pandas puts cells in bold by id
        element["id"] = f"{Path(name).name}.{element['id']}"
    article["id"] = Path(name).name
    for link in article.select("a[href]:not([href*='://'])"):
        path, _, anchor = urljoin(f"{name}.html", str(link["href"])).partition("#")
        link["href"] = f"#{Path(path).stem}.{anchor}".rstrip(".")
        if path.removesuffix(".html") not in PAGES:
            link.unwrap()
    return article


def _read(name: str) -> BeautifulSoup:
    return BeautifulSoup((BOOK / f"{name}.html").read_text(encoding="utf-8"), "html.parser")


if __name__ == "__main__":
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    with sync_playwright() as driver:
        if not Path(path := next(found, driver.chromium.executable_path)).exists():
            raise SystemExit("No Chromium was found. Run: .venv/bin/playwright install chromium")
        write_pdf(driver.chromium.launch(executable_path=path), BOOK.with_name("book.pdf"))
    print(f"The book is in {BOOK.with_name('book.pdf')}.")
