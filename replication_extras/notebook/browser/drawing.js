// Drawing in SVG. A mark is a string of SVG, and a panel is a function from a width in pixels to
// `{ height, marks }`. Panels are drawn anew for each width, so letters keep their size on a phone.

import { sum } from "./numbers.js";

// The colours of plots.py.
export const BLUE = "#0072B2";
export const GREEN = "#009E73";
export const RED = "#D55E00";
export const SKY = "#56B4E9";
export const INK = "#222222";
export const GREY = "#999999";
export const PALE = "#F0F0F0";

const GAP = 24; // between panels
const PHONE = 560; // a figure that is narrower than this stacks its panels

const rounded = (value) => (typeof value === "number" ? Number(value.toFixed(2)) : value);

export function tag(name, attributes, content = []) {
  const written = Object.entries(attributes).map(([key, value]) => `${key}="${rounded(value)}"`);
  return `<${name} ${written.join(" ")}>${[content].flat(Infinity).join("")}</${name}>`;
}

export const MIDDLE = { "text-anchor": "middle" };
export const END = { "text-anchor": "end" };
export const BOLD = { "font-weight": "bold" };
export const DASHED = { "stroke-dasharray": "4 3" };

export const text = (x, y, words, look) => tag("text", { x, y, ...look }, words);
export const title = (words) => text(0, 13, words, BOLD);
export const dot = (cx, cy, r, fill, look) => tag("circle", { cx, cy, r, fill, ...look });
export const box = (x, y, width, height, fill, look) =>
  tag("rect", { x, y, width, height, fill, ...look });

/** A line through a list of points `[x, y]`. */
export function line(points, stroke, width = 1, look = {}) {
  const written = points.map((point) => point.map(rounded).join(",")).join(" ");
  return tag("polyline", { points: written, fill: "none", stroke, "stroke-width": width, ...look });
}

export const across = (y, from, to, ...look) => line([[from, y], [to, y]], ...look);
export const upright = (x, from, to, ...look) => line([[x, from], [x, to]], ...look);

/** The function that takes values from `low` to `high` onto the pixels from `from` to `to`. */
export const scale = (low, high, from, to) => (value) =>
  from + ((value - low) / (high - low)) * (to - from);

/** Numbers under a panel, at height `y`, with the axis's name below them. It takes 36 pixels. */
export function axis(place, y, ticks, name) {
  const middle = (place(ticks[0]) + place(ticks.at(-1))) / 2;
  return [
    ticks.map((tick) => upright(place(tick), y, y + 4, GREY)),
    ticks.map((tick) => text(place(tick), y + 16, tick, MIDDLE)),
    text(middle, y + 32, name, MIDDLE),
  ];
}

/** One row of a pair's history: a box for each run of days on which `history` is true. */
export function runs(history, place, y, height, fill) {
  let outline = "";
  for (let start = 0; start < history.length; start++) {
    if (!history[start] || history[start - 1]) continue;
    let stop = start;
    while (history[stop]) stop++;
    const [left, right, top, bottom] = [place(start), place(stop), y, y + height].map(rounded);
    outline += `M${left} ${top}H${right}V${bottom}H${left}Z`;
  }
  return outline && tag("path", { d: outline, fill });
}

const moved = (x, y, marks) => tag("g", { transform: `translate(${rounded(x)} ${y})` }, marks);

export const beside = (...panels) => (width) => {
  const each = (width + GAP) / panels.length;
  const drawn = panels.map((panel) => panel(each - GAP));
  return {
    height: Math.max(...drawn.map((panel) => panel.height)),
    marks: drawn.map((panel, k) => moved(k * each, 0, panel.marks)),
  };
};

export const stacked = (...panels) => (width) => {
  const drawn = panels.map((panel) => panel(width));
  const heights = drawn.map((panel) => panel.height + GAP / 2);
  return {
    height: sum(heights) - GAP / 2,
    marks: drawn.map((panel, k) => moved(0, sum(heights.slice(0, k)), panel.marks)),
  };
};

export const besideIfRoom = (...panels) => (width) =>
  (width < PHONE ? stacked : beside)(...panels)(width);

export const MARGIN = 6;

/** The whole picture. Like the book's others, it is drawn on white, which dark mode inverts. */
export function picture(panel, width) {
  const drawn = panel(width - 2 * MARGIN);
  const height = drawn.height + 2 * MARGIN;
  const frame = { xmlns: "http://www.w3.org/2000/svg", viewBox: `0 0 ${width} ${height}` };
  const letters = { fill: INK, "font-family": "Helvetica, Arial, sans-serif", "font-size": 13 };
  const marks = [box(0, 0, width, height, "white"), moved(MARGIN, MARGIN, drawn.marks)];
  return tag("svg", { ...frame, width, height, ...letters }, marks);
}
