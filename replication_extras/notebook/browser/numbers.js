// Small helpers for lists of numbers.

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
export const percent = (share, decimals = 0) => `${(100 * share).toFixed(decimals)}%`;

/** The whole numbers from `start` to `stop - 1`. */
export const range = (start, stop) => Array.from({ length: stop - start }, (_, k) => start + k);

/** Returns a function that gives numbers between 0 and 1. A seed always gives the same ones. */
export function randomNumbers(seed) {
  const PRIME = 2 ** 31 - 1; // with 48271, this is Park and Miller's generator
  let state = (1234567 * (seed + 1)) % PRIME;
  return () => {
    state = (state * 48271) % PRIME;
    return state / PRIME;
  };
}
