"""The book on paper, read back from the PDF."""

import os
import re

import printing
import pytest
from pypdf import PdfReader


def letters(text):
    """A PDF has no reliable spaces, and joins some letters."""
    return re.sub(r"\s", "", text).replace("\N{LATIN SMALL LIGATURE FI}", "fi")


def test_the_pdf_has_true_contents_every_figure_and_the_solutions_at_the_back(chromium, tmp_path):
    if not printing.BOOK.exists():
        give_up = pytest.fail if os.environ.get("REPLICATION_NEED_BROWSER") else pytest.skip
        give_up("needs the book from `make book`")
    printing.write_pdf(chromium, tmp_path / "book.pdf")
    pdf = PdfReader(tmp_path / "book.pdf")
    pages = [letters(page.extract_text()) for page in pdf.pages]
    contents, whole = "".join(pages[:2]), "".join(pages)
    assert all(str(number) in text[:3] + text[-3:] for number, text in enumerate(pages[1:], 2))
    assert not re.findall(r"\\[(\[]|NaN", whole)  # formulas that were not set, or numbers

    def start(title):
        """The page that the contents give for a title, which must open with that title."""
        number = int(re.search(re.escape(title) + r"(\d+)", contents)[1][:3])
        assert title in pages[number - 1][: len(title) + 3]
        return number

    back = start("Solutions")
    solutions = "".join(pages[back - 1 :])
    assert "SolutiontoExercise" not in "".join(pages[: back - 1])
    for name in printing.PAGES[1:]:
        html = (printing.BOOK / f"{name}.html").read_text(encoding="utf-8")
        assert start(letters(re.search("<title>(.+?) &#8212;", html)[1])) < back
        for number in re.findall(r'<figure id="figure-(.+?)"', html):
            assert f"Figure{number}." in whole
        for number in re.findall(r"Exercise (\d+\.\d+) ", html):
            assert f"SolutiontoExercise{number}" in solutions
    assert "Theprobabilities,fromtodaytotomorrow" in whole  # a live figure's still
    assert "Drawanother" not in whole
    bold = []

    def note_bold(text, _matrix, _text_matrix, font, _size):
        bold.extend([text] if font and "Bold" in str(font.get("/BaseFont")) else [])

    for page in pdf.pages[start("Replicationreport") - 1 :][:6]:
        page.extract_text(visitor_text=note_bold)
    assert "1,657.11" in letters("".join(bold))  # the least of the paper's Table I
    links = [note.get_object() for page in pdf.pages for note in page.get("/Annots", [])]
    assert links and "file:" not in str(links)
