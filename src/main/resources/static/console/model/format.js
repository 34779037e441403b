/** Numbers and counts as text. */

const COARSE = new Intl.NumberFormat("en", { maximumFractionDigits: 2, signDisplay: "negative" });
const [CENTS, SMALL_CHANGE] = [2, 4].map(
  (maximumFractionDigits) =>
    new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits, signDisplay: "negative" }),
);
const FINE = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, signDisplay: "negative" });

/** @param {number} value Under a billionth it is rounding noise, and shown as 0. */
export function number(value) {
  const size = Math.abs(value);
  return (size < 1 && size > 1e-9 ? FINE : COARSE).format(value).replace("-", "−");
}

/** @param {number} kw What a fleet or a site may do, which rounding must not enlarge. */
export function promisedKw(kw) {
  return number(Math.floor(100 * kw + 1e-4) / 100);
}

/**
 * @param {number} amount
 * @param {string} [currency]
 */
export function money(amount, currency) {
  const text = (Math.abs(amount) < 0.1 ? SMALL_CHANGE : CENTS).format(amount).replace("-", "−");
  return currency ? `${text} ${currency}` : text;
}

/** @param {number} voltage */
export function perUnit(voltage) {
  return voltage.toFixed(3);
}

/** @param {number} share */
export function percent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

/**
 * @param {number} amount
 * @param {string} noun
 * @param {string} [plural]
 */
export function count(amount, noun, plural = `${noun}s`) {
  return `${number(amount)} ${amount === 1 ? noun : plural}`;
}

/** @param {number[]} point */
export function pointText([kw, kvar]) {
  return `${number(kw)} kW, ${number(kvar)} kvar`;
}
