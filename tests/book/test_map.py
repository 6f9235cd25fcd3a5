"""The map from the paper to the book. The build checks that its links lead somewhere."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
TEXT = (ROOT / "book" / "symbols.md").read_text(encoding="utf-8").replace("&nbsp;", " ")
ROWS = [line.split("|")[1:-1] for line in TEXT.splitlines() if "](../notebooks/" in line]


def test_every_equation_of_the_preprint_is_in_one_row():
    spans = re.findall(r"(A?)(\d+)(?:\N{EN DASH}A?(\d+))?", ",".join(row[1] for row in ROWS))
    listed = [(part, n) for part, a, b in spans for n in range(int(a), int(b or a) + 1)]
    assert sorted(listed) == [("", n) for n in range(1, 59)] + [("A", n) for n in range(1, 98)]


def test_every_section_appendix_table_and_figure_is_there():
    roman = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII"]
    parts = {"Section": roman, "Appendix A": "12345678", "Table": roman[:3], "Figure": "12345"}
    for kind, numbers in parts.items():
        for number in numbers:
            assert any(re.search(rf"{kind} {number}\b", row[0]) for row in ROWS), (kind, number)


def test_the_tests_that_it_names_exist():
    names = re.findall(r"`(.+?)`", " ".join(row[3] for row in ROWS))
    assert names and all((ROOT / "tests" / name).exists() for name in names)
