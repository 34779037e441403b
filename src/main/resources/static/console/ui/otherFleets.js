/** @import { Fleet } from "../api/types.js" */
import { ask } from "../api/client.js";
import { empty } from "./blocks.js";
import { el } from "./dom.js";
import { linkTo } from "./route.js";

const MOST_TRIED = 20;

/**
 * Says that a view has nothing to show, and then links to fleets for which it has.
 * @param {string} view
 * @param {string} lack
 * @param {(fleet: string) => Promise<boolean>} fits
 */
export function otherFleets(view, lack, fits) {
  const notice = empty(lack);
  const list = async () => {
    /** @type {{ fleets: Fleet[] }} */
    const { fleets } = await ask({ path: "fleets" });
    for (const { fleet } of fleets.slice(0, MOST_TRIED)) {
      if (await fits(fleet)) notice.append(" ", el("a", { href: linkTo(view, fleet) }, `See ${fleet}.`));
    }
  };
  // The links are only a help, so a failure needs no notice.
  list().catch(() => {});
  return notice;
}
