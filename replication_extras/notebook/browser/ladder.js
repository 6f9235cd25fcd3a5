// The ladder of ensembles without memory, on a synthetic network.

import { run } from "./controls.js";
import { BLUE, BOLD, DASHED, END, GREEN, GREY, INK, RED, SKY } from "./drawing.js";
import { axis, beside, besideIfRoom, box, dot, line, scale } from "./drawing.js";
import { stacked, text, title, upright } from "./drawing.js";
import { addUp, ensemble, totalsOver } from "./ensembles.js";
import { percent, range, sum } from "./numbers.js";
import { PAIRS_OF, society } from "./society.js";

const FAINT = { opacity: 0.6 };
const DAYS = range(0, 28);
const REASONS = { friendship: 0.6, weekends: 0.6, absences: 0.7, memory: 5, seed: 0 };
const LINKS = society(REASONS, DAYS.length).links.flat();
const { all, byPerson, byPair, byDay, byPersonAndDay } = totalsOver(DAYS.length);

const RUNGS = {
  chance: { keeps: "the number of links", totals: all },
  sociability: { keeps: "each person's total", totals: byPerson },
  friendship: { keeps: "each pair's total", totals: byPair },
  rhythm: { keeps: "each day's total too", totals: [...byPair, ...byDay] },
  presence: {
    keeps: "each person's links on each day too",
    totals: [...byPair, ...byPersonAndDay],
  },
};

/** The share of links that are there again the next day, from links or from their probabilities. */
function persistence(p) {
  const notLast = byDay.slice(0, -1).flat();
  return sum(notLast.map((c) => p[c] * p[c + 1])) / addUp(p, notLast);
}

const FITTED = Object.keys(RUNGS).map((name) => [name, ensemble(LINKS, RUNGS[name].totals, 1e-4)]);

function compute({ rung }) {
  const shares = Object.fromEntries(FITTED.map(([name, p]) => [name, persistence(p)]));
  const p = Object.fromEntries(FITTED)[rung];
  return { links: LINKS, p, shares, observed: persistence(LINKS) };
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

const probabilities = ({ links, p }) => (width) => {
  const [top, step] = [24, 7];
  const place = scale(0, DAYS.length, 4, width - 8);
  const marks = PAIRS_OF[0].map((pair, row) =>
    DAYS.map((day) => {
      const [c, y] = [byPair[pair][day], top + step * row];
      return [
        box(place(day), y, place(1) - place(0), step, SKY, { "fill-opacity": p[c] }),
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

const draw = (numbers, state) =>
  stacked(
    besideIfRoom(ladder(numbers, state), probabilities(numbers)),
    besideIfRoom(
      beside(
        margin(numbers, "Each person's total", byPerson),
        margin(numbers, "Person 0's, by partner", PAIRS_OF[0].map((pair) => byPair[pair])),
      ),
      beside(
        margin(numbers, "Each day's total", byDay),
        margin(numbers, "Person 0's, by day", byPersonAndDay.slice(0, DAYS.length)),
      ),
    ),
  );

function say({ shares, observed }, { rung }) {
  const expects = `Keeping ${RUNGS[rung].keeps}, the ensemble expects ${percent(shares[rung])}`;
  return `${expects} of links to persist, and ${percent(observed)} do.`;
}

run("ladder", {
  state: { rung: "friendship" },
  sliders: { rung: { label: "Constraints up to", values: Object.keys(RUNGS) } },
  buttons: {},
  compute,
  draw,
  say,
});
