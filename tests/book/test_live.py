"""The live figures, on a page that holds nothing else. Their numbers must be the package's."""

import os
import re
from itertools import combinations
from unittest.mock import patch

import numpy as np
import pytest
from matplotlib.figure import Figure

import replication as rp
from replication_extras.legacy.functions import sliders
from replication_extras.notebook import live, widgets

NAMES = ["reasons", "pair", "break", "ladder", "excess"]
WIDTHS = {"wide": 750, "narrow": 360}
REASONS = ["Friendship", "Weekends", "Absences", "Memory"]
RUNGS = ["chance", "sociability", "friendship", "rhythm", "presence"]
# The labels that are too small to read, that the picture cuts off, or that lie on another label.
ILLEGIBLE = """svg => {
    const frame = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll('text')].map(t => [t, t.getBoundingClientRect()]);
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return labels.filter(([label, own]) =>
        own.height < 12 || own.left < frame.left || own.right > frame.right
        || labels.some(([other, theirs]) => other != label && overlap(own, theirs))
    ).map(([label]) => label.textContent);
}"""
# At each position of a slider, the correlation and all that the figure says.
SWEEP = """slider => Array.from({length: +slider.max + 1}, (_, place) => {
    slider.value = place;
    slider.dispatchEvent(new Event('input'));
    const figure = slider.closest('.live');
    return [figure.numbers.r, figure.textContent];
})"""


def html(*arguments, widget=live, **options):
    outputs = []
    with patch.object(widgets, "display", outputs.append):
        widget(*arguments, **options)
    return outputs[0].data


@pytest.fixture
def show(chromium):
    """Opens some HTML. The test fails if the page raises an error or asks for anything."""
    faults = []

    def open_page(content, width=750, **options):
        page = chromium.new_page(viewport={"width": width, "height": 1000}, **options)
        page.on("pageerror", faults.append)
        page.on("request", lambda request: faults.append(request.url))
        page.set_content(f'<!doctype html><body style="margin: 0">{content}')
        return page

    yield open_page
    for context in chromium.contexts:
        context.close()
    assert faults == []


def numbers(page):
    return page.evaluate("document.querySelector('.live').numbers")


def slider(page, label):
    return page.get_by_role("slider", name=label)


def press(page, label):
    page.get_by_role("button", name=label).click()


def drawn(page):
    return page.locator(".live-stage").inner_html()


def sentence(page):
    return page.get_by_role("status").inner_text()


def network(histories, n_people):
    """From one history for each pair, in the order 01, 02 and so on."""
    histories = np.reshape(histories, (n_people * (n_people - 1) // 2, -1))
    days = np.zeros((histories.shape[1], n_people, n_people), int)
    for history, (i, j) in zip(histories, combinations(range(n_people), 2), strict=True):
        days[:, i, j] = days[:, j, i] = history
    return rp.TemporalNetwork.from_array(days)


def turn_up(page, reasons):
    for reason in REASONS:
        slider(page, reason).press("End" if reason in reasons else "Home")


def test_the_reasons_are_fitted_as_the_package_fits_them(show):
    page = show(html("reasons"))
    for reasons in [[], *([reason] for reason in REASONS), REASONS[:3], REASONS]:
        turn_up(page, reasons)
        ours = numbers(page)
        net = network(ours["links"], 20)
        fit = rp.fit(net, "H2")
        log_y = fit.node_parameters()["log_y"].to_numpy()
        with_partners = log_y + (log_y.sum() - log_y) / 19
        assert ours["people"] == pytest.approx(np.exp(with_partners), rel=1e-3)
        assert ours["gain"] == pytest.approx(rp.fit(net, "H2nm").aic - fit.aic, abs=1e-3)
        headline = f"factor of {np.exp(2 * log_y.mean()):.1f}" if reasons else "No memory"
        assert headline in drawn(page)


def test_each_reason_alone_passes_for_memory_and_true_memory_is_measured_right(show):
    page = show(html("reasons"))
    for _ in range(5):
        for reason in REASONS:
            turn_up(page, [reason])
            assert "reports a factor" in sentence(page)
        assert "true factor is 5," in sentence(page)
        assert numbers(page)["typical"] == pytest.approx(5, rel=0.1)
        turn_up(page, [])
        assert "reports none" in sentence(page)
        press(page, "Draw another")


def test_the_pair_is_the_packages_chain(show):
    page = show(html("pair"))
    controls, lags = [slider(page, "x ="), slider(page, "y =")], np.arange(13)
    assert "xy = 0.7, the pair is linked on 20% of days" in sentence(page)
    for places in [(0, 0), (0, 45), (44, 0), (44, 45), (33, 0), (17, 12), (17, 26), (11, 34)]:
        for control, place in zip(controls, places, strict=True):
            control.fill(str(place))
        x, y = (float(control.get_attribute("aria-valuetext")) for control in controls)
        chain, ours = rp.Chain.from_weights(x, y), numbers(page)
        p, matrix = chain.link_probability(), chain.transition_matrix()
        assert [ours["p"], ours["stay"], ours["appear"]] == pytest.approx([p, *matrix[:, 0]])
        assert ours["time"] == pytest.approx(chain.relaxation_time(), abs=0.03)
        correlations = (chain.persistence(lags) - p**2) / (p - p**2)
        assert ours["correlations"] == pytest.approx(correlations, abs=1e-6)
        assert all(f">{chance:.2f}<" in drawn(page) for chance in matrix.flat)
        assert "NaN" not in drawn(page) + sentence(page)


@pytest.mark.parametrize("place", [0, 17, 33, 44])
def test_raising_y_to_the_end_says_when_the_correlation_falls_and_never_minus_zero(show, place):
    page = show(html("pair"))
    slider(page, "x =").fill(str(place))
    steps = slider(page, "y =").evaluate(SWEEP)
    assert not [words for _, words in steps if re.search(r"-0\.00|NaN|Infinity|100\.00%", words)]
    said = ["lowers the correlation" in words for _, words in steps]
    peak = np.argmax([correlation for correlation, _ in steps])
    assert not any(said[:peak]) and all(said[peak + 1 :])


def test_the_pairs_histories_follow_its_arrows(show):
    page, histories = show(html("pair")), []
    for _ in range(40):
        histories.append(numbers(page)["history"])
        page.get_by_role("button").dispatch_event("click")
    today, tomorrow = np.array(histories)[:, :-1], np.array(histories)[:, 1:]
    seen = [tomorrow[today].mean(), tomorrow[~today].mean()]
    stay, appear = rp.Chain.from_weights(0.04, 17.5).transition_matrix()[:, 0]
    assert seen == [pytest.approx(stay, abs=0.05), pytest.approx(appear, abs=0.015)]


def test_each_cut_has_the_packages_aic_and_the_search_makes_its_choice(show):
    page = show(html("break"))
    for _ in range(5):
        ours = numbers(page)
        net = network(np.arange(45)[:, None] < ours["links"], 10)
        assert ours["uncut"] == pytest.approx(rp.fit(net, "H3nm").aic)
        aics = {cut: rp.fit_segments(net, "H3nm", [cut]).aic for cut in range(2, 47)}
        assert {each["cut"]: each["aic"] for each in ours["curve"]} == pytest.approx(aics)
        assert f"to {aics[ours['chosen']['cut']]:.1f}." in sentence(page)
        while not numbers(page)["done"]:
            press(page, "Step the search")
        found = rp.find_breaks(net, "H3nm", method="paper")
        chosen = re.search(r"It chose (.+?)\.", sentence(page))[1]
        assert re.findall(r"\d+", chosen) == list(map(str, found.breaks))
        assert numbers(page)["uncut"] == pytest.approx(found.aic)
        press(page, "Draw another")


def test_the_ladder_is_the_packages(show):
    ours = numbers(page := show(html("ladder")))
    theirs = rp.explain_persistence(network(ours["links"], 20)).to_dict()
    assert ours["shares"] | {"observed": ours["observed"]} == pytest.approx(theirs, abs=1e-4)
    assert all(f">{share:.0%}<" in drawn(page) for share in theirs.values())


def test_each_rung_keeps_one_more_kind_of_total(show):
    page = show(html("ladder"))
    for place, rung in enumerate(RUNGS):
        slider(page, "Constraints").fill(str(place))
        verdicts = page.locator("svg text", has_text="kept").all_text_contents()
        assert verdicts == ["kept"] * place + ["not kept"] * (4 - place)
        assert f"expects {numbers(page)['shares'][rung]:.0%}" in sentence(page)


def test_the_curve_is_the_packages_and_two_causes_leave_the_same_mark(show):
    def curves():
        ours = numbers(page)
        theirs = rp.excess_persistence(network(ours["links"], 20), range(1, 15))
        now, kept = (np.array([row["excess"] for row in ours[name]]) for name in ("curve", "kept"))
        assert now == pytest.approx(theirs["excess"], abs=5e-4)
        reach = [row["reach"] for row in ours["curve"]]
        assert reach == pytest.approx(theirs["high"] - theirs["excess"], abs=5e-4)
        return now, kept

    page = show(html("excess"))
    changing, fading = curves()
    assert changing[3] > 0.025 and np.abs(changing - fading).max() < 0.015
    press(page, "Keep")
    slider(page, "Changing").press("Home")
    nothing, kept = curves()
    assert (kept == changing).all() and np.abs(nothing).max() < 0.015
    slider(page, "One-step").press("End")
    one_step, _ = curves()
    assert one_step[0] > 0.1 and abs(one_step[3]) < 0.015


@pytest.mark.parametrize("name", NAMES)
def test_every_control_works_by_keyboard_and_the_labels_stay_legible_on_a_phone(show, name):
    page = show(html(name), width=WIDTHS["narrow"])
    for control in page.locator("input, button").all():
        page.keyboard.press("Tab")
        assert control.evaluate("control => control == document.activeElement")
        opening = control.get_attribute("max") and control.input_value()
        for key in ["End", "Home", "ArrowRight"] if opening else ["Enter"]:
            before = drawn(page)
            page.keyboard.press(key)
            assert drawn(page) != before
            assert page.locator("svg").evaluate(ILLEGIBLE) == []
        if opening:
            control.fill(opening)
    assert page.evaluate("document.documentElement.scrollWidth") == WIDTHS["narrow"]


@pytest.mark.parametrize(
    ("name", "target"), [*((name, "input") for name in NAMES), ("break", "svg")]
)
def test_a_figure_redraws_while_a_finger_is_still_moving(show, name, target):
    page = show(html(name), width=WIDTHS["narrow"], has_touch=True)
    box, screen = page.locator(target).first.bounding_box(), page.context.new_cdp_session(page)
    pictures = set()
    for share in np.linspace(0.1, 0.9, 5):
        finger = {"x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2}
        kind = "touchMove" if pictures else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        pictures.add(drawn(page))
    assert len(pictures) >= 4


def test_the_cut_lands_where_the_mouse_is(show):
    page = show(html("break"))
    page.locator("svg text").get_by_text("36", exact=True).click(force=True)
    assert sentence(page).startswith("A cut at 36 ")
    page.mouse.move(100, 200)  # with no button down
    assert slider(page, "Cut").get_attribute("aria-valuetext") == "36"


@pytest.mark.parametrize("size", WIDTHS)
@pytest.mark.parametrize("name", NAMES)
def test_the_still_picture_is_what_the_figure_opens_on(show, name, size):
    still, opening = (
        widgets.BROWSER / "stills" / f"{name}-{size}.svg",
        show(html(name), WIDTHS[size]),
    )
    if os.environ.get("REDRAW_STILLS"):
        still.write_text(drawn(opening), encoding="utf-8")
    up_to_date = still.read_text(encoding="utf-8") == drawn(opening)
    assert up_to_date, "run this test again with REDRAW_STILLS=1"

    page = show(html(name), WIDTHS[size], java_script_enabled=False)
    assert page.locator("img").bounding_box()["width"] == WIDTHS[size]
    assert page.locator("img").evaluate("img => img.naturalWidth") == WIDTHS[size]
    assert page.locator("input, button, .live-hint").count() == 0


def test_print_keeps_the_picture_and_drops_the_controls(show):
    page = show("".join(map(html, NAMES)))
    page.emulate_media(media="print")
    assert page.locator("svg:visible").count() == len(NAMES)
    assert page.locator(":is(input, button, .live-hint):visible").count() == 0


def test_two_copies_on_a_page_have_their_own_hints_and_states(show):
    page = show(html("pair") + html("pair", 'Try "x < 1" & see.'))
    assert page.locator(".live-hint").last.inner_text() == 'Try "x < 1" & see.'
    slider(page, "y =").last.press("Home")
    first, second = page.get_by_role("status").all_inner_texts()
    assert "xy = 0.7," in first and "xy = 0," in second


def test_the_sliders_of_released_notebooks_pick_a_stored_picture(show):
    choices = {"x": [0.5, 1, 2], "linked at the start": [0, 1]}
    page = show(html(lambda *_: Figure((1, 1)), "A caption.", widget=sliders, **choices))
    frame = page.locator("[data-choice]:visible")
    assert frame.get_attribute("data-choice") == "1 1"
    for control, choice in zip(page.locator("input").all(), ["0.5 1", "0.5 0"], strict=True):
        control.press("ArrowLeft")
        assert frame.get_attribute("data-choice") == choice


def test_an_unknown_figure_is_refused_with_the_choices():
    with pytest.raises(ValueError, match="'lader'; choose from reasons, pair, break, ladder"):
        live("lader")
