// The ladder's maximum-entropy ensembles. A cell is one pair on one day, in the order of
// `links.flat()`, and a total is the list of the cells that it adds up.

import { clamp, range } from "./numbers.js";
import { PAIRS, PAIRS_OF } from "./society.js";

export const addUp = (values, total) => total.reduce((soFar, c) => soFar + values[c], 0);

/** Each kind of total, in a series of so many days. */
export function totalsOver(nDays) {
  const [days, pairs] = [range(0, nDays), range(0, PAIRS.length)];
  const cells = (these, when) => these.flatMap((pair) => when.map((day) => pair * nDays + day));
  return {
    all: [cells(pairs, days)],
    byPerson: PAIRS_OF.map((own) => cells(own, days)),
    byPair: pairs.map((pair) => cells([pair], days)),
    byDay: days.map((day) => cells(pairs, [day])),
    byPersonAndDay: PAIRS_OF.flatMap((own) => days.map((day) => cells(own, [day]))),
  };
}

/** Each cell's probability in the ensemble that keeps these totals of `links`. */
export function ensemble(links, totals, tolerance) {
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
    if (Math.max(...totals.map(improve)) < tolerance) break;
  }
  return p;
}
