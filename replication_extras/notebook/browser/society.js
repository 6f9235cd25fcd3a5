// A synthetic network, in which each of several reasons for a link to persist can be turned up.

import { randomNumbers, range } from "./numbers.js";

export const PEOPLE = range(0, 20);
export const PAIRS = PEOPLE.flatMap((i) => range(i + 1, PEOPLE.length).map((j) => [i, j]));
/** For each person, the places in PAIRS of their pairs. */
export const PAIRS_OF = PEOPLE.map((i) =>
  range(0, PAIRS.length).filter((k) => PAIRS[k].includes(i)),
);

export const areFriends = ([i, j]) => Math.floor(i / 5) === Math.floor(j / 5); // circles of five
export const isWeekend = (day) => day % 7 >= 5;

/** Whether one person is away on each day. Time passes in spells of 4 to 11 days. */
function absencesOfOne(share, nDays, random) {
  const away = [];
  while (away.length < nDays) {
    const length = 4 + Math.floor(8 * random());
    away.push(...Array(length).fill(random() < share));
  }
  return away.slice(0, nDays);
}

/**
 * Returns `links[pair][day]` and `away[person][day]`. The first three reasons run from 0 to 1.
 * `memory` is the factor by which a link today multiplies the odds of one tomorrow. `fading` is
 * such a factor whose logarithm loses only a fifth each day. `changing` is the spread of a
 * wandering part of each pair's log-odds.
 *
 * The random numbers do not depend on the reasons, so a small turn makes a small change.
 */
export function society(reasons, nDays) {
  const { friendship, weekends, absences, memory, fading = 1, changing = 0, seed } = reasons;
  const [random, forChange] = [randomNumbers(seed), randomNumbers(seed + 1000)];
  const jolt = () => Math.sqrt(12) * (forChange() - 0.5); // with a spread of 1
  const away = PEOPLE.map(() => absencesOfOne(0.35 * absences, nDays, random));
  const links = PAIRS.map(([i, j]) => {
    let [linked, trace, wandering] = [random() < 0.3, 1.3, jolt()];
    return range(0, nDays).map((day) => {
      // Each term favours some pairs or days at the cost of others, to keep links about as common.
      let logOdds = -0.85;
      logOdds += friendship * (areFriends([i, j]) ? 2.5 : -1.5);
      logOdds += weekends * (isWeekend(day) ? -4 : 1);
      logOdds += Math.log(memory) * (linked ? 0.6 : -0.4);
      logOdds += Math.log(fading) * (trace - 1.3) + changing * wandering;
      linked = random() < 1 / (1 + Math.exp(-logOdds)) && !away[i][day] && !away[j][day];
      trace = 0.8 * trace + linked;
      wandering = 0.9 * wandering + Math.sqrt(1 - 0.9 ** 2) * jolt();
      return Number(linked);
    });
  });
  return { links, away };
}
