// The ladder of ensembles without memory on a synthetic network, and trades, which change no rung.

import { run } from "./controls.js";
import { BLUE, BOLD, DASHED, END, GREEN, GREY, INK, MIDDLE, PALE, RED, SKY } from "./drawing.js";
import { across, axis, beside, besideIfRoom, box, dot, line, scale } from "./drawing.js";
import { stacked, text, title, upright } from "./drawing.js";
import { clamp, percent, randomNumbers, range, sum } from "./numbers.js";
import { PAIRS, PAIRS_OF, PEOPLE, society } from "./society.js";

const FAINT = { opacity: 0.6 };
const DAYS = range(0, 28);
const REASONS = { friendship: 0.6, weekends: 0.6, absences: 0.7, memory: 5, seed: 0 };
const ORIGINAL = society(REASONS, DAYS.length).links.flat();

// A cell is one pair on one day, and a total is the list of the cells that it adds up.
const cell = (pair, day) => pair * DAYS.length + day;
const cells = (pairs, days) => pairs.flatMap((pair) => days.map((day) => cell(pair, day)));
const addUp = (values, total) => total.reduce((soFar, c) => soFar + values[c], 0);

const ALL_PAIRS = range(0, PAIRS.length);
const BY_PERSON = PAIRS_OF.map((pairs) => cells(pairs, DAYS));
const BY_PAIR = ALL_PAIRS.map((pair) => cells([pair], DAYS));
const BY_DAY = DAYS.map((day) => cells(ALL_PAIRS, [day]));
const BY_PERSON_AND_DAY = PAIRS_OF.flatMap((pairs) => DAYS.map((day) => cells(pairs, [day])));

const RUNGS = {
  chance: { keeps: "the number of links", totals: [cells(ALL_PAIRS, DAYS)] },
  sociability: { keeps: "each person's total", totals: BY_PERSON },
  friendship: { keeps: "each pair's total", totals: BY_PAIR },
  rhythm: { keeps: "each day's total too", totals: [...BY_PAIR, ...BY_DAY] },
  presence: {
    keeps: "each person's links on each day too",
    totals: [...BY_PAIR, ...BY_PERSON_AND_DAY],
  },
};

/** Each cell's probability in the maximum-entropy ensemble that keeps these totals of `links`. */
function ensemble(links, totals) {
  const p = new Float64Array(links.length).fill(0.5);
  const wanted = totals.map((total) => addUp(links, total));
  // Multiply the odds of one total's cells by a common factor, found by a step of Newton's method.
  function improve(total, k) {
    let [missing, variance] = [wanted[k], 1e-12];
    for (const c of total) {
      missing -= p[c];
      variance += p[c] * (1 - p[c]);
    }
    const factor = wanted[k] ? Math.exp(clamp(missing / variance, -1, 1)) : 0;
    for (const c of total) p[c] = (factor * p[c]) / (1 - p[c] + factor * p[c]);
    return Math.abs(missing);
  }
  for (let round = 0; round < 200; round++) {
    if (Math.max(...totals.map(improve)) < 1e-4) break;
  }
  return p;
}

/** The share of links that are there again the next day, from links or from their probabilities. */
function persistence(p) {
  const notLast = cells(ALL_PAIRS, DAYS.slice(0, -1));
  return sum(notLast.map((c) => p[c] * p[c + 1])) / addUp(p, notLast);
}

const pairOf = (i, j) => PAIRS_OF[i][j < i ? j : j - 1];

/**
 * Finds people a, b, c and d with the links ab and cd on one day only, and ac and bd on the next
 * day only, and swaps the two days' links. Person a is one of `firsts`.
 */
function trade(links, firsts, random) {
  const pick = (values) => values[Math.floor(random() * values.length)];
  for (;;) {
    const day = pick(DAYS.slice(0, -1));
    const change = (i, j) => links[cell(pairOf(i, j), day + 1)] - links[cell(pairOf(i, j), day)];
    const partner = (i, by) => pick(PEOPLE.filter((j) => j !== i && change(i, j) === by));
    const a = pick(firsts);
    const [b, c] = [partner(a, -1), partner(a, 1)];
    if (b === undefined || c === undefined) continue;
    const d = partner(c, -1);
    if (d === undefined || d === b || change(b, d) !== 1) continue;
    const early = [pairOf(a, b), pairOf(c, d), pairOf(a, c), pairOf(b, d)].map((k) => cell(k, day));
    for (const here of early) [links[here], links[here + 1]] = [links[here + 1], links[here]];
    return { people: [a, b, c, d], day, changed: early.flatMap((here) => [here, here + 1]) };
  }
}

function tradeOnce(state) {
  state.last = trade(state.links, [0], randomNumbers(state.trades++)); // the person who is drawn
}

function tradeOften(state) {
  const random = randomNumbers(state.trades);
  for (let k = 0; k < 500; k++) trade(state.links, PEOPLE, random);
  Object.assign(state, { trades: state.trades + 500, last: null });
}

let fitted, fittedTo; // moving the slider changes no link, and so needs no new fit

function compute({ links, rung }) {
  if (fittedTo !== links.join("")) {
    fitted = Object.entries(RUNGS).map(([name, { totals }]) => [name, ensemble(links, totals)]);
    fittedTo = links.join("");
  }
  const shares = Object.fromEntries(fitted.map(([name, p]) => [name, persistence(p)]));
  return { links, p: Object.fromEntries(fitted)[rung], shares, observed: persistence(links) };
}

const ladder = ({ shares, observed }, { rung }) => (width) => {
  const place = scale(0, 0.62, 76, width - 8);
  const rows = [...Object.entries(shares), ["observed", observed]];
  const reached = Object.keys(RUNGS).indexOf(rung);
  const bars = rows.map(([name, share], k) => {
    const y = 26 + 26 * k;
    const ahead = k > reached && name !== "observed";
    const look = name === rung ? BOLD : {};
    const fill = name === "observed" ? INK : BLUE;
    const ink = ahead ? INK : "white";
    return [
      text(70, y + 14, name, { ...END, ...look }),
      box(place(0), y, place(share) - place(0), 19, fill, { opacity: ahead ? 0.15 : 1 }),
      text(place(share) - 4, y + 14, percent(share), { ...END, ...look, fill: ink }),
    ];
  });
  const goal = upright(place(observed), 22, 175, INK, 1, DASHED);
  return { height: 178, marks: [title("Links that are there again the next day"), goal, bars] };
};

const probabilities = ({ links, p }, { last }) => (width) => {
  const [top, step] = [24, 7];
  const place = scale(0, DAYS.length, 4, width - 8);
  const marks = PAIRS_OF[0].map((pair, row) =>
    DAYS.map((day) => {
      const [c, y] = [cell(pair, day), top + step * row];
      const outline = last?.changed.includes(c) ? { stroke: RED, "stroke-width": 2 } : {};
      return [
        box(place(day), y, place(1) - place(0), step, SKY, { "fill-opacity": p[c], ...outline }),
        links[c] ? dot(place(day + 0.5), y + step / 2, 2, INK) : [],
      ];
    }),
  );
  const bottom = top + step * marks.length;
  const heading = title("Person 0's links, on this rung's probabilities");
  const days = axis(place, bottom, [0, 7, 14, 21, 28], "day");
  return { height: bottom + 36, marks: [heading, marks, days] };
};

/** The network's own totals as bars, and the ensemble's as a line, which is green if they agree. */
const margin = ({ links, p }, name, totals) => (width) => {
  const [seen, expected] = [links, p].map((values) => totals.map((total) => addUp(values, total)));
  const kept = seen.every((value, k) => Math.abs(value - expected[k]) < 0.01);
  const colour = kept ? GREEN : RED;
  const place = scale(0, totals.length, 0, width);
  const height = scale(0, Math.max(...seen, ...expected), 78, 38);
  const marks = [
    title(name),
    text(0, 29, kept ? "kept" : "not kept", { fill: colour }),
    seen.map((n, k) => upright(place(k + 0.5), height(0), height(n), GREY, place(0.8), FAINT)),
    line(expected.flatMap((n, k) => [[place(k), height(n)], [place(k + 1), height(n)]]), colour, 2),
  ];
  return { height: 78, marks };
};

/** The four people of the last trade on its two days, as they were or as they are now. */
const square = ({ people, day }, name, traded) => (width) => {
  const graphs = [0, 1].map((later) => {
    const middle = (width * (1 + 2 * later)) / 4;
    const [left, right, top, bottom] = [middle - 20, middle + 20, 34, 74];
    const corners = [[left, top], [right, top], [left, bottom], [right, bottom]];
    const links =
      Boolean(later) === traded
        ? [top, bottom].map((y) => across(y, left, right, RED, 3))
        : [left, right].map((x) => upright(x, top, bottom, RED, 3));
    return [
      box(middle - 37, 19, 74, 70, PALE, { rx: 6 }),
      links,
      corners.map(([x, y]) => dot(x, y, 11, "white", { stroke: INK })),
      corners.map(([x, y], k) => text(x, y + 4.5, people[k], MIDDLE)),
      text(middle, 103, `day ${day + later}`, MIDDLE),
    ];
  });
  return { height: 106, marks: [title(name), graphs] };
};

function draw(numbers, state) {
  const panels = [
    besideIfRoom(ladder(numbers, state), probabilities(numbers, state)),
    besideIfRoom(
      beside(
        margin(numbers, "Each person's total", BY_PERSON),
        margin(numbers, "Person 0's, by partner", PAIRS_OF[0].map((pair) => BY_PAIR[pair])),
      ),
      beside(
        margin(numbers, "Each day's total", BY_DAY),
        margin(numbers, "Person 0's, by day", BY_PERSON_AND_DAY.slice(0, DAYS.length)),
      ),
    ),
  ];
  if (!state.last) return stacked(...panels);
  const before = square(state.last, "Before the trade", false);
  return stacked(beside(before, square(state.last, "After the trade", true)), ...panels);
}

function say({ shares, observed }, { rung, trades }) {
  const expects = `Keeping ${RUNGS[rung].keeps}, the ensemble expects ${percent(shares[rung])}`;
  const sentence = `${expects} of links to persist, and ${percent(observed)} do.`;
  if (!trades) return sentence;
  const change = `from ${percent(persistence(ORIGINAL), 1)} to ${percent(observed, 1)}`;
  const count = trades > 1 ? `${trades} trades have` : "One trade has";
  return `${sentence} ${count} changed no total and no rung. The observed share went ${change}.`;
}

const untraded = () => ({ links: [...ORIGINAL], trades: 0, last: null });

run("ladder", {
  state: { rung: "friendship", ...untraded() },
  sliders: { rung: { label: "Constraints up to", values: Object.keys(RUNGS) } },
  buttons: {
    "Make a trade": tradeOnce,
    "Make 500 trades": tradeOften,
    Undo: (state) => Object.assign(state, untraded()),
  },
  compute,
  draw,
  say,
});
