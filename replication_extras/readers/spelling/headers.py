"""What the name of a column says about it. Case, spaces and punctuation do not count."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

_NODE = "(?:node|id|user|person|individual|participant|actor|vertex|animal|name|tag|ind|[pnv])"
_WHEN = "(?:time|date|at|ts|year|month|week|day|snapshot)?(?:utc|s|ms|sec)?"
_DURATION = (
    r"\w*duration\w*|(?:dur|length)(?:in)?(?:s|ms|secs?|seconds|mins?|minutes|h|hours|days)?"
)
_OTHER = r"\w*(?:scores?|goals)\d?|unnamed\d*|"  # a result, or a blank name
_ROLES = {
    "source": (
        rf"i|u|a|(?:source|src|from|sender|caller|ego|tail){_NODE}?(?:id)?"
        rf"|{_NODE}(?:id)?[1ai](?:id)?"
    ),
    "target": (
        rf"j|v|b|(?:target|tgt|dst|dest|destination|to|receiver|recipient|callee|alter|head)"
        rf"{_NODE}?(?:id)?|{_NODE}(?:id)?[2bj](?:id)?"
    ),
    "time": (
        r"(?:t|ts|(?:unix|epoch|contact|event)?(?:time|timestamp|date|datetime)|unixts|epoch"
        r"|day|week|month|year|when|snapshot|step|timestep|frame|period|wave)(?:utc|s|ms|sec)?"
    ),
    "start": rf"(?:t|time|date|year)?(?:start|begin|onset)(?:s|ed)?{_WHEN}",
    "end": rf"(?:t|time|date|year)?(?:end|stop|finish|terminus)(?:s|ed)?{_WHEN}",
    "measure": rf"w|weights?|count|value|rating|rssi|distance|amount|index|{_OTHER}|{_DURATION}",
}
_UNITS = {
    "ns": "ns|nsec|nanos|nanoseconds?",
    "us": "us|usec|micros|microseconds?",
    "ms": "ms|msec|millis|milliseconds?",
    "s": "s|secs?|seconds?",
    "min": "mins?|minutes?",
    "h": "h|hrs?|hours?",
    "D": "days?",
    "W": "(?:year|iso)?weeks?",
    "month": "(?:year)?months?",
    "quarter": "(?:year)?quarters?",
    "year": "years?|yrs?",
}
DATE_PARTS = ("year", "quarter", "month", "week", "day", "hour", "minute", "second")
_SHORT = {"yr": "year", "mo": "month", "mon": "month", "wk": "week", "dy": "day", "hr": "hour"}


def roles_of(names: Sequence[str]) -> dict[str, list[int]]:
    """The positions of the names that are known, by role. A measure is neither node nor time."""
    roles = {
        role: [k for k, name in enumerate(names) if name and re.fullmatch(pattern, _plain(name))]
        for role, pattern in _ROLES.items()
    }
    return {role: found for role, found in roles.items() if found}


def _names(pattern: str) -> Callable[[str], bool]:
    """A test of whether a name fits the pattern."""
    return lambda name: bool(re.fullmatch(pattern, _plain(name)))


is_duration = _names(_DURATION)
# In which group, or by whom, someone was seen.
is_group = _names(
    r"(?:sub)?(?:group|party|team|event|meeting|session|observer)(?:id|no|nr|num|number)?"
)
# A 0 under such a name means that there was no contact.
is_weight = _names(
    r"w|(?:edge|link|tie)?(?:weights?|counts?|value|strength|freq|frequency)"
    r"|(?:n|num|numberof)(?:contacts|calls|messages|interactions)"
)
# The number of a row or an edge. A header's blank name is an index's.
is_identifier = _names(
    r"(?:edge|link|tie|pair|dyad|row|record|line|contact|interaction|transaction|event|obs"
    r"|observation|message|msg|e?mail|call|serial|uu?)?"
    r"(?:id|key|no|nr|num|number|index|idx)|row|record|line|edge|obs|rownames?|unnamed\d*|"
)
excludes_end = _names(r".*terminus.*")  # in statnet, the first time without the link


def date_part(name: str) -> str | None:
    """Which of ``DATE_PARTS`` the column is, if any."""
    part = re.sub(r"of(?:the)?(?:year|month|week|day)$|s$", "", _plain(name))
    return part if part in DATE_PARTS else _SHORT.get(part)


def unit_in(name: str) -> str | None:
    """The unit that ends a name such as ``time_ms`` or ``Duration (min)``, if any."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", re.sub("[\u00b5\u03bc]", "u", name))
    last = words[-1].lower() if words else ""
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, last)), None)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
