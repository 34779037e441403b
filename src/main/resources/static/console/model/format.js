/** Numbers and counts as text. */

const COARSE = new Intl.NumberFormat("en", { maximumFractionDigits: 2, signDisplay: "negative" });
const FINE = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, signDisplay: "negative" });

/** @param {number} value Under a billionth it is rounding noise, and shown as 0. */
export function number(value) {
  const size = Math.abs(value);
  return (size < 1 && size > 1e-9 ? FINE : COARSE).format(value).replace("-", "−");
}

/** @param {number} share */
export function percent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

/**
 * @param {number} amount
 * @param {string} noun
 */
export function count(amount, noun) {
  return `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** @param {number[]} point */
export function pointText([kw, kvar]) {
  return `${number(kw)} kW, ${number(kvar)} kvar`;
}
