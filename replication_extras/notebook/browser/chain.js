// One pair's closed forms, as chapters 3 and 4 derive them.

/** The long run: the larger eigenvalue, the share `p` of linked days, and the correlation `r`. */
export function longRun(x, y) {
  const root = Math.sqrt((1 - x * y) ** 2 + 4 * x);
  const larger = (1 + x * y + root) / 2;
  const smaller = (1 + x * y - root) / 2;
  return { larger, p: (x * y - smaller) / root, r: smaller / larger };
}

/** On a ring of T days: ln Z, and the expected numbers of linked and of persisting days. */
export function ring(x, y, T) {
  const { larger, p, r } = longRun(x, y);
  const R = (steps) => p + (1 - p) * r ** steps;
  const closed = 1 + r ** T;
  return {
    logZ: T * Math.log(larger) + Math.log(closed),
    n: (T * R(T)) / closed,
    m: (T * R(1) * R(T - 1)) / closed,
  };
}
