/** The API key or token. It lasts as long as the browser's tab. */

const NAME = "flexsum.secret";

export function secret() {
  return sessionStorage.getItem(NAME) ?? "";
}

/** @param {string} value Empty to forget it. */
export function keepSecret(value) {
  sessionStorage.setItem(NAME, value);
}
