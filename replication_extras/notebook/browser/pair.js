// One pair with the factors x and y: its history, its rule for tomorrow, and its correlations.

import { longRun } from "./chain.js";
import { run } from "./controls.js";
import { BLUE, DASHED, END, GREY, INK, MIDDLE, PALE, RED } from "./drawing.js";
import { across, axis, besideIfRoom, box, dot, line, runs, scale } from "./drawing.js";
import { stacked, tag, text, title, upright } from "./drawing.js";
import { percent, randomNumbers, range } from "./numbers.js";

const DAYS = 120;
const LAGS = range(0, 13);
const PAST_PEAK =
  "Raising y now lowers the correlation: the pair is mostly linked, and its gaps get shorter.";

function compute({ x, y, seed }) {
  const { p, r } = longRun(x, y);
  const appear = p * (1 - r);
  const stay = Math.max(0, appear + r); // at y = 0, rounding could make it negative
  const random = randomNumbers(seed);
  const history = [random() < p];
  while (history.length < DAYS) history.push(random() < (history.at(-1) ? stay : appear));
  const correlations = LAGS.map((lag) => r ** lag);
  return { p, r, stay, appear, history, correlations, time: -1 / Math.log(Math.abs(r)) };
}

const strip = ({ history }) => (width) => {
  const place = scale(0, DAYS, 4, width - 12);
  const marks = [
    title("One history, filled where linked"),
    box(place(0), 22, place(DAYS) - place(0), 26, PALE),
    runs(history, place, 22, 26, INK),
    axis(place, 48, [0, 30, 60, 90, 120], "day"),
  ];
  return { height: 82, marks };
};

/** A curve with four control points, as thick as it is likely, and its probability at `label`. */
function arrow(points, label, chance, colour) {
  const [[fromX, fromY], [toX, toY]] = points.slice(2);
  const angle = (Math.atan2(toY - fromY, toX - fromX) * 180) / Math.PI;
  const curve = `M${points[0]}C${points.slice(1).join(" ")}`;
  const head = `translate(${toX} ${toY}) rotate(${Math.round(angle)})`;
  return [
    tag("path", { d: curve, fill: "none", stroke: colour, "stroke-width": 0.5 + 6 * chance }),
    tag("path", { d: "M-2 -7L9 0L-2 7Z", fill: colour, transform: head }),
    text(...label, chance.toFixed(2), { ...MIDDLE, fill: colour, "font-size": 15 }),
  ];
}

const diagram = ({ stay, appear }) => (width) => {
  const [middle, y] = [Math.round(width / 2), 88];
  // `side` is -1 for the linked state and 1 for the unlinked one, which is its mirror image.
  function state(side, name, remain, [fill, ink], [remainColour, leaveColour]) {
    const at = (right, up) => [middle + side * right, y + side * up];
    const leaving = [at(46, 22), at(20, 40), at(-14, 40), at(-38, 27)];
    const remaining = [at(90, 20), at(133, 56), at(139, -48), at(98, -23)];
    return [
      arrow(leaving, [middle, y + 5 + side * 49], 1 - remain, leaveColour),
      arrow(remaining, [middle + side * 149, y + 5], remain, remainColour),
      dot(...at(64, 0), 30, fill, { stroke: INK }),
      text(middle + side * 64, y + 4, name, { ...MIDDLE, fill: ink }),
    ];
  }
  const marks = [
    title("The probabilities, from today to tomorrow"),
    state(-1, "linked", stay, [INK, "white"], [RED, INK]),
    state(1, "unlinked", 1 - appear, [PALE, INK], [INK, INK]),
  ];
  return { height: 146, marks };
};

const decay = ({ correlations }) => (width) => {
  const place = scale(0, LAGS.at(-1), 32, width - 12);
  const height = scale(-1, 1, 134, 28);
  const points = correlations.map((value, lag) => [place(lag), height(value)]);
  const marks = [
    title("The correlation between two days"),
    [-1, 0, 1].map((value) => [
      across(height(value), 24, width - 4, GREY, 0.7, value ? DASHED : {}),
      text(18, height(value) + 4, value, END),
    ]),
    line(points, BLUE, 1, { opacity: 0.3 }),
    points.map(([x, y]) => [upright(x, height(0), y, BLUE, 2), dot(x, y, 3.5, BLUE)]),
    axis(place, 134, [0, 2, 4, 6, 8, 10, 12], "days apart"),
  ];
  return { height: 170, marks };
};

function say({ p, r, time }, { x, y }) {
  const often = p > 0.9999 ? "over 99.99%" : percent(p, p < 0.01 || p > 0.99 ? 2 : 0);
  const share = `With xy = ${Number((x * y).toPrecision(3))}, the pair is linked on ${often} of days.`;
  if (y === 1) return `${share} It has no memory: today says nothing about tomorrow.`;
  const fades = `which falls to about a third of its size every ${time.toFixed(1)} days`;
  const size = Math.abs(r) < 0.005 ? "almost no correlation" : `a correlation of ${r.toFixed(2)}, ${fades}`;
  // For a given x, the correlation is greatest at xy = 1 + 2x.
  const pastPeak = x * y > 1 + 2 * x ? ` ${PAST_PEAK}` : "";
  return `${share} Neighbouring days have ${size}.${pastPeak}`;
}

/** Round numbers, about evenly spaced in their logarithm, from 10^low to 10^high. */
function roundNumbers(low, high) {
  const digits = [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 8];
  const values = range(low, high).flatMap((power) => digits.map((d) => Number(`${d}e${power}`)));
  return [...values, 10 ** high];
}

run("pair", {
  state: { x: 0.04, y: 17.5, seed: 0 }, // the pair that the chapters work by hand
  sliders: {
    x: { label: "Linking, x =", values: roundNumbers(-3, 1) },
    y: { label: "Persisting, y =", values: [0, ...roundNumbers(-1, 3)] },
  },
  buttons: { "Draw another history": (state) => state.seed++ },
  compute,
  draw: (numbers) => stacked(strip(numbers), besideIfRoom(diagram(numbers), decay(numbers))),
  say,
});
