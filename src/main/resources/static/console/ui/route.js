/** The view and the fleet are in the address, so that a view can be bookmarked. */

/**
 * @param {string} view
 * @param {string} [fleet]
 */
export function linkTo(view, fleet) {
  return fleet ? `#${view}?${new URLSearchParams({ fleet })}` : `#${view}`;
}

export function route() {
  const [view, query] = location.hash.slice(1).split("?");
  return { view, fleet: new URLSearchParams(query).get("fleet") };
}
