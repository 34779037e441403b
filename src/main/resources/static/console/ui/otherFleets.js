/** @import { Fleet } from "../api/types.js" */
import { ask } from "../api/client.js";
import { empty } from "./blocks.js";
import { el } from "./dom.js";
import { linkTo } from "./route.js";

const MOST_TRIED = 5;

const prefixOf = (/** @type {string} */ fleet) => fleet.split("-")[0];

/**
 * Says that a view has nothing to show, and then links to related fleets for which it has, as from demo to demo-street.
 * It tries no others, since a try makes the service load that fleet.
 * @param {string} view
 * @param {string} current
 * @param {string} lack
 * @param {(fleet: string) => Promise<boolean>} fits
 */
export function otherFleets(view, current, lack, fits) {
  const notice = empty(lack);
  const list = async () => {
    /** @type {{ fleets: Fleet[] }} */
    const { fleets } = await ask({ path: "fleets" });
    const related = fleets.filter(({ fleet }) => fleet !== current && prefixOf(fleet) === prefixOf(current));
    for (const { fleet } of related.slice(0, MOST_TRIED)) {
      if (await fits(fleet)) notice.append(" ", el("a", { href: linkTo(view, fleet) }, `See ${fleet}.`));
    }
  };
  // The links are only a help, so a failure needs no notice.
  list().catch(() => {});
  return notice;
}
