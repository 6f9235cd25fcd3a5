// Four reasons for a link to persist, and the memory that the paper's model H2 reports for each.

import { ring } from "./chain.js";
import { run } from "./controls.js";
import { BLUE, BOLD, END, GREY, INK, MIDDLE, PALE, RED, across, axis } from "./drawing.js";
import { besideIfRoom, box, dot, runs, scale, text, title, upright } from "./drawing.js";
import { mean, percent, range, sum } from "./numbers.js";
import { PAIRS, PAIRS_OF, PEOPLE, isWeekend, society } from "./society.js";

const DAYS = 112;
const DAYS_SHOWN = 42;
const AWAY = "#BFE2F7";

const ofPair = (logs, k) => logs[PAIRS[k][0]] + logs[PAIRS[k][1]];

/** Fits H2, or without memory H2nm. Returns its AIC, and each pair's ln y. */
function fit(links, withMemory) {
  const n = links.map(sum);
  const m = links.map((days) => sum(days.map((linked, t) => linked * days[(t + 1) % DAYS])));
  const logX = PEOPLE.map(() => -0.5);
  const logY = PEOPLE.map(() => 0);
  const model = (k, dx = 0, dy = 0) =>
    ring(Math.exp(ofPair(logX, k) + dx), Math.exp(ofPair(logY, k) + dy), DAYS);

  // By how much a person's expected links and persisting links exceed the observed ones.
  function excess(person, dx, dy) {
    const total = { n: 0, m: 0 };
    for (const k of PAIRS_OF[person]) {
      const expected = model(k, dx, dy);
      total.n += expected.n - n[k];
      total.m += expected.m - m[k];
    }
    return total;
  }

  // One step of Newton's method on one person's two factors. Returns the size of the step.
  function improve(person) {
    const h = 1e-6;
    const [now, moreX, moreY] = [excess(person, 0, 0), excess(person, h, 0), excess(person, 0, h)];
    const [nn, nm, mm] = [(moreX.n - now.n) / h, (moreX.m - now.m) / h, (moreY.m - now.m) / h];
    const dy = withMemory ? (nm * now.n - nn * now.m) / (nn * mm - nm ** 2) : 0;
    const dx = -(now.n + nm * dy) / nn;
    const size = Math.hypot(dx, dy);
    const trust = Math.min(1, 0.3 / size); // a long step can overshoot
    logX[person] += trust * dx;
    logY[person] += trust * dy;
    return size;
  }

  for (let round = 0; round < 100; round++) {
    if (Math.max(...PEOPLE.map(improve)) < 1e-5) break;
  }
  const logLikelihood = sum(
    PAIRS.map((_, k) => n[k] * ofPair(logX, k) + m[k] * ofPair(logY, k) - model(k).logZ),
  );
  const nParameters = PEOPLE.length * (withMemory ? 2 : 1);
  return { aic: 2 * nParameters - 2 * logLikelihood, logY: PAIRS.map((_, k) => ofPair(logY, k)) };
}

function compute(state) {
  const { links, away } = society(state, DAYS);
  const { aic, logY } = fit(links, true);
  return {
    links,
    away,
    gain: fit(links, false).aic - aic,
    typical: Math.exp(mean(logY)),
    people: PAIRS_OF.map((pairs) => Math.exp(mean(pairs.map((k) => logY[k])))),
  };
}

const key = (x, fill, words) => [box(x, 23, 10, 10, fill), text(x + 14, 33, words)];

const histories = ({ links, away }, state) => (width) => {
  const [left, top, step] = [50, 40, 8];
  const bottom = top + step * PAIRS_OF[0].length;
  const days = range(0, DAYS_SHOWN);
  const place = scale(0, DAYS_SHOWN, left, width - 8);
  const rows = PAIRS_OF[0].map((k, row) => {
    const eitherAway = days.map((day) => PAIRS[k].some((person) => away[person][day]));
    return [
      runs(eitherAway, place, top + row * step, step, AWAY),
      runs(links[k].slice(0, DAYS_SHOWN), place, top + row * step + 1, step - 2, INK),
    ];
  });
  const friends = [upright(left - 3, top, top + 4 * step, INK), text(0, top + 20, "friends")];
  const marks = [
    title("One person's meetings with the 19 others"),
    box(left, top, place(DAYS_SHOWN) - left, bottom - top, PALE),
    rows,
    key(left, INK, "met"),
    state.absences ? key(left + 56, AWAY, "one is away") : [],
    state.weekends ? runs(days.map(isWeekend), place, bottom, 4, RED) : [],
    state.weekends ? key(left + 158, RED, "weekend") : [],
    state.friendship ? friends : [],
    axis(place, bottom + 4, [0, 7, 14, 21, 28, 35, 42], "day"),
  ];
  return { height: bottom + 40, marks };
};

const report = ({ people, typical, gain }, state) => (width) => {
  const [top, bottom] = [78, 158];
  const place = (factor) => scale(Math.log(0.6), Math.log(100), 4, width - 12)(Math.log(factor));
  const truth = place(state.memory);
  const verdict = gain > 0 ? `Memory, by a factor of ${typical.toFixed(1)}` : "No memory";
  const marks = [
    title("What the paper's model reports"),
    text(0, 42, verdict, { ...BOLD, "font-size": 20, fill: gain > 0 ? BLUE : INK }),
    upright(truth, top - 4, bottom, RED, 2),
    text(truth, top - 9, "the truth", { ...MIDDLE, fill: RED }),
    people.map((factor, i) => dot(place(factor), top + 4 + 3.6 * i, 3.5, BLUE, { opacity: 0.8 })),
    text(width, top - 9, "a dot is a person", { ...END, fill: BLUE }),
    across(bottom, 4, width - 4, GREY),
    axis(place, bottom, [1, 2, 5, 10, 20, 50, 100], "a link today multiplies tomorrow's odds by"),
  ];
  return { height: bottom + 36, marks };
};

const WHY = {
  friendship: "Two people who met today are probably friends, who are likely to meet on any day.",
  weekends: "A day with a meeting is probably a weekday, and so the next day usually is too.",
  absences: "Two people who met today are both in town, and they probably still are tomorrow.",
};

function say({ gain, typical }, state) {
  const truth = state.memory > 1 ? `The true factor is ${state.memory}` : "No link has any memory";
  if (gain <= 0) return `${truth}, and the model reports none.`;
  const imitators = Object.keys(WHY).filter((reason) => state[reason]);
  const joined = imitators.length ? "but" : "and";
  const reported = `${truth}, ${joined} the model reports a factor of ${typical.toFixed(1)}.`;
  return [reported, ...imitators.map((reason) => WHY[reason])].join(" ");
}

const strength = { values: range(0, 21).map((k) => k / 20), say: (s) => (s ? percent(s) : "off") };

run("reasons", {
  state: { friendship: 0.8, weekends: 0, absences: 0, memory: 1, seed: 0 },
  sliders: {
    friendship: { label: "Friendship", ...strength },
    weekends: { label: "Weekends", ...strength },
    absences: { label: "Absences", ...strength },
    memory: {
      label: "Memory",
      values: range(4, 21).map((k) => k / 4),
      say: (factor) => (factor > 1 ? `× ${factor}` : "off"),
    },
  },
  buttons: { "Draw another network": (state) => state.seed++ },
  compute,
  draw: (numbers, state) => besideIfRoom(histories(numbers, state), report(numbers, state)),
  say,
});
