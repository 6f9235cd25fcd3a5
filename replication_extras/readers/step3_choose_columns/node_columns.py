"""Find the two ends of the links, by one rule: they come from one set of names."""

from __future__ import annotations

from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from itertools import combinations, pairwise, product

import pandas as pd

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import option
from replication_extras.readers.spelling import cells, headers
from replication_extras.readers.step3_choose_columns.column import Column, Role, as_option, reading

_MOST_COMPARED = 20  # columns, each with every other
_FEW_NAMES, _FEW_ROWS = 4, 9  # so few may be shared, or not, by chance


@dataclass
class Ends:
    """Two columns, and the evidence that they are the two ends of the links."""

    a: Column
    b: Column

    @property
    def roles(self) -> list[Role]:
        """The source and the target."""
        return [(self.a,), (self.b,)]

    @cached_property
    def shared(self) -> pd.Index:
        """The names that occur at both ends."""
        return self.a.labels.index.intersection(self.b.labels.index)

    @property
    def overlap(self) -> float:
        """The share of the names that occur at both ends."""
        return len(self.shared) / max(len(self.a.labels) + len(self.b.labels) - len(self.shared), 1)

    @property
    def strength(self) -> float:
        """The overlap, weighted so that people count for more than their few roles or classes."""
        return self.overlap * len(self.shared)

    @cached_property
    def alike(self) -> pd.Series:
        """Which rows have one name at both ends."""
        a, b = self.a.values.astype(object), self.b.values.astype(object)
        return (a == b) & ~cells.among(a, cells.MISSING)

    @property
    def loops(self) -> bool:
        """Whether any row has, as unrelated numbers soon do."""
        return bool(self.alike.any())

    @cached_property
    def two_kinds(self) -> bool:
        """Whether one end names a group, or the ends share under half of the names they should.

        If the ends were one set, a name in n rows would keep to one end with chance 2 / 2^n.
        """
        n_rows = self.a.labels.add(self.b.labels, fill_value=0)
        expected = float((1 - 2 * 0.5**n_rows).sum())
        apart = expected > _FEW_NAMES and len(self.shared) < expected / 2
        by_chance = self.a.kind == "number" or not self.overlap  # unlike a team and its opponent
        one_group = headers.is_group(self.a.name) != headers.is_group(self.b.name)
        return apart or (by_chance and one_group)

    def touches(self, other: Ends) -> bool:
        """Whether the two pairs have a column in common."""
        return bool({self.a, self.b} & {other.a, other.b})

    def beats(self, other: Ends) -> bool:
        """Whether these columns are clearly likelier than the others to be the ends."""
        if not self.overlap and not other.overlap:
            return self.a.kind == self.b.kind and other.a.kind != other.b.kind
        enough = len(self.shared) > _FEW_NAMES or len(self.a.values) > _FEW_ROWS
        # One node's own contacts share no names, so a coincidence of numbers must not beat them.
        coincidence = self.a.kind == "number" and (self.loops or not enough)
        if self.two_kinds or (other.a.constant and coincidence):
            return False
        if self.overlap >= max(0.5, other.overlap) and other.loops and not self.loops:
            return True
        twice = self.overlap >= 2 * other.overlap and self.strength > other.strength
        return twice and (enough or not other.overlap)


def candidates(columns: list[Column], taken: list[Column]) -> list[Column]:
    """The columns that could hold nodes. Row numbers, blank names and Unix times come last."""
    free = [c for c in columns if c not in taken and c.role in (None, "source", "target")]
    free = [c for c in free if c.nodelike or (taken and len(free) == 2)]
    if len(columns) > 3 and not columns[2].name and list(columns[2].labels.index) == ["1"]:
        free = free[:2] if free[:3] == columns[:3] else free  # the weights of ``i j 1 t``
    indexes = [c for c in free if c.counts_rows and len(c.values) > _FEW_ROWS]
    for unlikely in indexes, [c for c in free if not c.name], [c for c in free if c.absolute]:
        if len(likely := [c for c in free if c not in unlikely]) >= 2:
            free = likely
    return free[:_MOST_COMPARED]


def named_ends(columns: list[Column]) -> list[Ends]:
    """Each source that the header names, with each target. Dates may be named from and to."""
    sources = [c for c in columns if c.role == "source" and c.kind != "date"]
    targets = [c for c in columns if c.role == "target" and c.kind != "date"]
    return [Ends(a, b) for a, b in product(sources, targets)]


def likely_ends(columns: list[Column], times: list[Column]) -> tuple[list[Ends], list[Ends]]:
    """The pairs of columns that no other pair beats: those in a usual place, and all of them.

    Only the first kind is read without asking, since ages or rooms may share their values too.
    """
    free, usual = candidates(columns, times), named_ends(columns)
    named = [c for c in free if c.role or headers.is_group(c.name)]
    usual = usual or [Ends(a, b) for a, b in combinations(free, 2) if named in ([a], [b])]
    usual = usual or [Ends(a, b) for a, b in pairwise(free[:3])]
    one_pair = [ends for ends in usual if ends.a.constant and ends.b.constant]
    if len(named_ends(columns)) == 1 or (len(one_pair) == 1 and len(columns) == 3):
        return one_pair or usual, one_pair or usual
    every = usual + [Ends(a, b) for a, b in combinations(free, 2) if Ends(a, b) not in usual]
    every = [e for e in every if times or any(c.timelike for c in {*columns} - {e.a, e.b})]
    best = [ends for ends in every if not any(e.touches(ends) and e.beats(ends) for e in every)]
    chosen = [ends for ends in best if ends in usual]
    if not any(c.name for c in columns) and any(c.absolute for c in columns):
        chosen = chosen[:1]  # as in KONECT's ``i j w t``, where weights may look like ids
    return chosen, sorted(best, key=lambda ends: -ends.strength)


def doubt_ends(columns: list[Column], roles: list[Role], notes: Notes) -> None:
    """Speak up if the ends are not one set of names. A header may vouch for two kinds of node."""
    ends, times = Ends(*roles[0], *roles[1]), roles[2:]
    free = candidates(columns, [c for role in times for c in role])
    rivals = [Ends(a, b) for a, b in combinations(free, 2) if {a, b} != {ends.a, ends.b}]
    better = [e for e in rivals if e.strength > ends.strength and e.beats(ends)]
    if ends in named_ends(columns):
        better = [e for e in better if ends.two_kinds and e.touches(ends)]
    if not better and (ends in named_ends(columns) or not ends.two_kinds):
        return
    ways = [reading([*e.roles, *times]) for e in (ends, *better[:3])]
    if not better:
        ways += [
            f"if each row puts one {b} in a group {a}, link those seen together with "
            f"{as_option((a,), (b,), *times)} and {option('groups', True)}"
            for a, b in [(ends.a, ends.b), (ends.b, ends.a)]
            if not headers.is_group(b.name)
        ]
    fault = "other columns share more names" if better else "they name two kinds of thing"
    doubt = f"{ends.a} and {ends.b} were read as the ends of links, but {fault}"
    notes.doubt("; ".join([doubt, *ways]))


def doubt_merged(columns: list[Column], roles: list[Role], notes: Notes) -> None:
    """Speak up if one name has two values of an attribute at one time, so may be two nodes.

    A score varies too. But a household is shared by most who meet, or else it parts two namesakes.
    """
    a, b = sorted(roles[0] + roles[1], key=lambda c: c.position)
    free = candidates(columns, [c for role in roles[2:] for c in role])
    for x, y in combinations([c for c in free if c not in (a, b)], 2):
        paired = SequenceMatcher(None, x.name, y.name).ratio() >= 0.5  # as h1 and h2 are
        twin = Ends(x, y)
        if not paired or twin.overlap < 0.5 or {*twin.shared.str.lower()} <= {"true", "false"}:
            continue  # not the same attribute of each end
        if twin.alike.mean() <= 0.5 and not (Ends(a, b).alike & ~twin.alike).any():
            continue
        sides = [{"value": v.values, "name": end.values} for v, end in ((x, a), (y, b))]
        seen = pd.concat(pd.DataFrame(side).assign(when=roles[2][0].values) for side in sides)
        seen = seen[~cells.among(seen["value"], cells.MISSING)].dropna().drop_duplicates()
        if seen.duplicated(["name", "when"]).any():
            notes.doubt(
                f"one name in {a} or {b} goes with several values of {x} and {y} at one time, so "
                f"different nodes may have merged; {reading([(x, a), (y, b), *roles[2:]])}"
            )
