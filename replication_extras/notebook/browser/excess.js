// The excess persistence of a synthetic network, in which three causes can be turned up.

import { run } from "./controls.js";
import { BLUE, DASHED, END, GREY, INK, PALE, RED } from "./drawing.js";
import { across, axis, besideIfRoom, box, dot, line, runs, scale } from "./drawing.js";
import { tag, text, title } from "./drawing.js";
import { ensemble, totalsOver } from "./ensembles.js";
import { range, sum } from "./numbers.js";
import { PAIRS_OF, society } from "./society.js";

const [N_DAYS, DAYS_SHOWN] = [140, 56];
const LAGS = range(1, 15);
const { byPair, byPersonAndDay } = totalsOver(N_DAYS);
const STEADY = { friendship: 0.4, weekends: 0.3, absences: 0.4, seed: 0 };
const NO_CAUSE = { memory: 1, fading: 1, changing: 0 };

/** The excess and the half-width of its band at each lag, as in memory/excess.py. */
function curve(links) {
  const a = links.flat();
  const p = ensemble(a, [...byPair, ...byPersonAndDay], 0.01);
  const v = p.map((chance) => chance * (1 - chance));
  const V = byPair.map((cells) => {
    const total = sum(cells.map((c) => v[c])) + 1e-6;
    return Math.max(total - sum(cells.map((c) => v[c] ** 2)) / total, total / 2);
  });
  return LAGS.map((lag) => {
    const u = Array(N_DAYS - lag).fill(0);
    let followed = 0;
    byPair.forEach(([first], pair) => {
      for (let day = 0, c = first; day < u.length; day++, c++) {
        u[day] += a[c] * a[c + lag] - p[c] * p[c + lag] + (v[c] * v[c + lag]) / V[pair];
        followed += a[c];
      }
    });
    const error = Math.sqrt(sum(u.map((value) => value ** 2)) + 1);
    return { lag, excess: sum(u) / followed, reach: (1.96 * error) / followed };
  });
}

const known = new Map(); // a fit takes a moment, and the kept curve is asked for again and again

function measured({ memory, fading, changing }) {
  const key = [memory, fading, changing].join();
  if (!known.has(key)) {
    const { links } = society({ ...STEADY, memory, fading, changing }, N_DAYS);
    known.set(key, { links, curve: curve(links) });
  }
  return known.get(key);
}

const compute = (state) => ({ ...measured(state), kept: measured(state.kept).curve });

const NAMES = {
  memory: "one-step memory",
  fading: "fading memory",
  changing: "changing friendships",
};

function causes(state) {
  const on = Object.keys(NAMES).filter((key) => state[key] !== NO_CAUSE[key]);
  return on.length > 1 ? `${on.length} causes together` : (NAMES[on[0]] ?? "no cause");
}

const curves = (numbers, state) => (width) => {
  const [top, bottom] = [62, 182];
  const highest = Math.max(...[...numbers.curve, ...numbers.kept].map(({ excess }) => excess));
  const most = 0.08 * Math.max(1, Math.ceil((highest + 0.015) / 0.08));
  const [place, height] = [scale(0.5, 14, 26, width - 8), scale(-most / 3, most, bottom, top)];
  const points = (rows, side = 0) =>
    rows.map(({ lag, excess, reach }) => [place(lag), height(excess + side * reach)]);
  const band = [...points(numbers.curve, 1), ...points(numbers.curve, -1).toReversed()];
  const marks = [
    title("Excess persistence, of 100 links"),
    text(0, 32, `now: ${causes(state)}`, { fill: RED }),
    text(0, 49, `kept, dashed: ${causes(state.kept)}`, { fill: BLUE }),
    [0, most / 2, most].map((share) => [
      across(height(share), 26, width - 8, share ? PALE : GREY),
      text(20, height(share) + 4, Math.round(100 * share), END),
    ]),
    tag("polygon", { points: band.flat().map(Math.round).join(" "), fill: RED, opacity: 0.2 }),
    line(points(numbers.kept), BLUE, 2, DASHED),
    line(points(numbers.curve), RED, 2),
    points(numbers.curve).map(([x, y]) => dot(x, y, 3, RED)),
    axis(place, bottom, [1, 4, 7, 10, 14], "lag, in days"),
  ];
  return { height: bottom + 36, marks };
};

const histories = ({ links }) => (width) => {
  const [top, step] = [30, 8];
  const bottom = top + step * PAIRS_OF[0].length;
  const place = scale(0, DAYS_SHOWN, 4, width - 8);
  const marks = [
    title("One person's meetings with the 19 others"),
    box(place(0), top, place(DAYS_SHOWN) - place(0), bottom - top, PALE),
    PAIRS_OF[0].map((pair, row) =>
      runs(links[pair].slice(0, DAYS_SHOWN), place, top + row * step + 1, step - 2, INK),
    ),
    axis(place, bottom, [0, 14, 28, 42, 56], "day"),
  ];
  return { height: bottom + 36, marks };
};

const at = (rows, lag) => `${Math.round(100 * rows[lag - 1].excess)}%`;
const told = (rows) => `${at(rows, 1)} of links after one day and ${at(rows, 4)} after four`;

function say(numbers, state) {
  const kept = `The kept curve, with ${causes(state.kept)}, has ${told(numbers.kept)}.`;
  return `With ${causes(state)}, the excess is ${told(numbers.curve)}. ${kept}`;
}

const factor = (value) => (value > 1 ? `× ${value}` : "none");

run("excess", {
  state: { ...NO_CAUSE, changing: 1, kept: { ...NO_CAUSE, fading: 2 } },
  sliders: {
    memory: { label: "One-step memory", values: [1, 1.5, 2, 3, 5], say: factor },
    fading: { label: "Fading memory", values: [1, 1.5, 2, 2.5, 3], say: factor },
    changing: {
      label: "Changing friendships",
      values: [0, 0.75, 1, 1.25, 1.5],
      say: (spread) => (spread ? `± ${spread}` : "none"),
    },
  },
  buttons: {
    "Keep this curve": (state) => {
      state.kept = { memory: state.memory, fading: state.fading, changing: state.changing };
    },
  },
  compute,
  draw: (numbers, state) => besideIfRoom(curves(numbers, state), histories(numbers)),
  say,
});
