// One cut of a synthetic series, the AIC of H3nm at each position, and the paper's search.

import { run } from "./controls.js";
import { BLUE, BOLD, DASHED, END, GREEN, GREY, INK, MIDDLE, PALE, RED } from "./drawing.js";
import { across, axis, box, dot, line, scale, stacked, text, title, upright } from "./drawing.js";
import { clamp, randomNumbers, range, sum } from "./numbers.js";

const DAYS = 48;
const N_PAIRS = 45; // of ten people
const PLANTED = [18, 34];
const CHANCES = [0.2, 0.45, 0.3]; // of a link, in the three regimes
const SHORTEST = 2;

function series(seed) {
  const random = randomNumbers(seed);
  return range(0, DAYS).map((day) => {
    const chance = CHANCES[PLANTED.filter((planted) => planted <= day).length];
    return range(0, N_PAIRS).filter(() => random() < chance).length;
  });
}

/** The AIC of H3nm, given the number of links on each day. */
function aic(links) {
  const [n, chances] = [sum(links), N_PAIRS * links.length];
  const term = (count) => (count ? count * Math.log(count / chances) : 0);
  return 2 - 2 * (term(n) + term(chances - n));
}

const segments = (breaks) => [0, ...breaks].map((first, k) => [first, breaks[k] ?? DAYS]);

/** The total AIC for each further cut of the days from `first` to `stop - 1`, and for none. */
function weigh(links, breaks, first, stop) {
  const total = (cuts) => {
    const inOrder = cuts.toSorted((a, b) => a - b);
    return sum(segments(inOrder).map((segment) => aic(links.slice(...segment))));
  };
  const fixed = stop < DAYS ? [...breaks, stop] : breaks;
  const positions = range(first + SHORTEST, Math.max(first + SHORTEST, stop - SHORTEST + 1));
  const curve = positions.map((cut) => ({ cut, aic: total([...fixed, cut]) }));
  const uncut = total(fixed);
  const best = curve.reduce((a, b) => (b.aic < a.aic ? b : a), { aic: uncut });
  return { first, stop, fixed, curve, uncut, best: best.cut };
}

/** Every step of the paper's search, as in the loop of chapter 6. */
function search(links) {
  const steps = [];
  let [breaks, first, stop] = [[], 0, DAYS];
  for (;;) {
    const step = weigh(links, breaks, first, stop);
    steps.push(step);
    if (step.best) stop = step.best;
    else if (stop < DAYS) [breaks, first, stop] = [[...breaks, stop], stop, DAYS];
    else return steps;
  }
}

/** At step 0 the reader places the cut. At later steps the search does. */
function compute(state) {
  const links = series(state.seed);
  const steps = search(links);
  const step = steps[Math.max(0, state.step - 1)];
  const chosen = step.curve.find(({ cut }) => cut === (state.step ? step.best : state.cut));
  return { links, ...step, chosen, done: state.step === steps.length };
}

function nextStep(state) {
  state.step = compute(state).done ? 1 : state.step + 1;
  state.cut = compute(state).best ?? state.cut;
}

const placeOf = (width) => scale(0, DAYS, 40, width - 8);

const fits = ({ links, first, stop, fixed, chosen, done }) => (width) => {
  const place = placeOf(width);
  const height = scale(0, 32, 156, 40);
  const breaks = (chosen ? [...fixed, chosen.cut] : fixed).toSorted((a, b) => a - b);
  const bar = (count, day) =>
    box(place(day + 0.1), height(count), place(0.8) - place(0), height(0) - height(count), GREY, {
      opacity: done || (first <= day && day < stop) ? 0.7 : 0.2,
    });
  const level = ([from, to]) => sum(links.slice(from, to)) / (to - from);
  const marks = [
    title("Links on each day, and each segment's fit"),
    [0, 10, 20, 30].map((count) => text(34, height(count) + 4, count, END)),
    links.map(bar),
    segments(breaks).map((each) => across(height(level(each)), ...each.map(place), RED, 3)),
    fixed.map((cut) => upright(place(cut), 36, 156, BLUE, 2)),
    done ? PLANTED.map((cut) => text(place(cut), 32, "planted", MIDDLE)) : [],
    done ? PLANTED.map((cut) => upright(place(cut), 36, 156, INK, 1, DASHED)) : [],
    chosen ? handle(place(chosen.cut)) : [],
  ];
  return { height: 156, marks };
};

const handle = (x) => [
  upright(x, 36, 156, BLUE, 2),
  box(x - 15, 20, 30, 18, BLUE, { rx: 9 }),
  line([[x - 4, 25], [x - 8, 29], [x - 4, 33]], "white", 1.5),
  line([[x + 4, 25], [x + 8, 29], [x + 4, 33]], "white", 1.5),
];

const costs = ({ first, stop, curve, uncut, chosen }) => (width) => {
  const [top, bottom] = [40, 140];
  const place = placeOf(width);
  const values = [uncut, ...curve.map((each) => each.aic)];
  const [least, most] = [Math.min(...values, uncut - 10), Math.max(...values)];
  const height = scale(least, most, bottom - 8, top);
  const marks = [
    title("The AIC, for each position of the cut"),
    box(place(first), height(uncut), place(stop) - place(first), bottom - height(uncut), PALE),
    across(height(uncut), place(first), place(stop), INK, 1, DASHED),
    across(top - 14, place(0), place(0) + 24, INK, 1, DASHED),
    text(place(0) + 30, top - 10, "with no further cut"),
    [uncut, least].map((value) => text(34, height(value) + 4, Math.round(value), END)),
    line(curve.map((each) => [place(each.cut), height(each.aic)]), INK, 1.5),
    across(bottom, place(0), place(DAYS), GREY),
    axis(place, bottom, [0, 12, 24, 36, 48], "day"),
  ];
  if (chosen) {
    const [x, gain] = [place(chosen.cut), uncut - chosen.aic];
    const colour = gain > 0 ? GREEN : RED;
    const words = `${gain > 0 ? "gains" : "loses"} ${Math.abs(gain).toFixed(1)}`;
    marks.push(
      upright(x, height(uncut), height(chosen.aic), colour, 3),
      dot(x, height(chosen.aic), 5, BLUE),
      text(width - 8, 13, words, { ...END, ...BOLD, fill: colour }),
    );
  }
  return { height: bottom + 36, marks };
};

const listed = (days) => new Intl.ListFormat("en-GB").format(days.map(String));

function say({ first, stop, fixed, uncut, chosen, done }, { step }) {
  if (!step) {
    const verb = chosen.aic < uncut ? "lowers" : "raises";
    const change = `from ${uncut.toFixed(1)} to ${chosen.aic.toFixed(1)}`;
    return `A cut at ${chosen.cut} ${verb} the AIC ${change}.`;
  }
  const opening = `Step ${step}. Among days ${first} to ${stop - 1},`;
  if (chosen) return `${opening} the best cut is at ${chosen.cut}. Next we look to its left.`;
  if (!done) return `${opening} no cut gains. So ${stop} is a break, and we start again from it.`;
  const found = `It chose ${listed(fixed) || "no break"}. We planted ${listed(PLANTED)}.`;
  return `${opening} no cut gains, so the search ends. ${found}`;
}

const takeOver = (state) => (state.step = 0);

run("break", {
  state: { cut: 11, step: 0, seed: 11 }, // a series on which the search takes few steps
  sliders: {
    cut: { label: "Cut at day", values: range(SHORTEST, DAYS - SHORTEST + 1), also: takeOver },
  },
  buttons: {
    "Step the search": nextStep,
    "Draw another series": (state) => Object.assign(state, { seed: state.seed + 1, step: 0 }),
  },
  drag(state, x, width) {
    const place = placeOf(width);
    const day = scale(place(0), place(DAYS), 0, DAYS)(x);
    state.cut = clamp(Math.round(day), SHORTEST, DAYS - SHORTEST);
    takeOver(state);
  },
  compute,
  draw: (numbers) => stacked(fits(numbers), costs(numbers)),
  say,
});
