/** Where a feeder's buses are drawn. */

/** @import { Topology } from "../api/types.js" */

/** @typedef {{ places: Map<string, number[]>, toScale: boolean }} Layout */

/**
 * By the file's coordinates, with a bus that lacks them put on its neighbour. A file with few or none gets a tree.
 * @param {Topology} topology
 * @returns {Layout}
 */
export function layoutOf(topology) {
  const parents = spanningForest(topology);
  /** @type {Layout["places"]} */
  const places = new Map(
    topology.buses.flatMap(({ name, x, y }) => (x === undefined || y === undefined ? [] : [[name, [x, y]]])),
  );
  if (2 * new Set([...places.values()].map(String)).size <= parents.size)
    return { places: tree(parents), toScale: false };
  const borrow = (/** @type {string | undefined} */ bus, /** @type {string | undefined} */ from) => {
    const place = places.get(from ?? "");
    if (bus !== undefined && place && !places.has(bus)) places.set(bus, place);
  };
  for (const [bus, parent] of parents) borrow(bus, parent);
  for (const [bus, parent] of [...parents].reverse()) borrow(parent, bus);
  for (const [bus, parent] of parents) borrow(bus, parent);
  return { places, toScale: true };
}

/**
 * Each bus with the one that feeds it, which comes before it. The sources' buses and the first of each island have none.
 * @param {Topology} topology
 */
function spanningForest({ buses, sources, branches }) {
  const ends = branches.flatMap(({ buses: [first, ...others] }) =>
    others.flatMap((other) => [
      [first, other],
      [other, first],
    ]),
  );
  const neighbours = Map.groupBy(ends, ([bus]) => bus);
  /** @type {Map<string, string | undefined>} */
  const parents = new Map();
  for (const root of [...sources.map((source) => source.bus), ...buses.map((bus) => bus.name)]) {
    const reached = parents.has(root) ? [] : [root];
    if (reached.length) parents.set(root, undefined);
    for (const bus of reached) {
      for (const [, next] of neighbours.get(bus) ?? []) {
        if (parents.has(next)) continue;
        parents.set(next, bus);
        reached.push(next);
      }
    }
  }
  return parents;
}

/**
 * Buses lie to the right of what feeds them. Each has a strip as high as the number of ends that it feeds, and sits in its middle.
 * @param {Map<string, string | undefined>} parents
 */
function tree(parents) {
  /** @type {Map<string | undefined, number>} */
  const ends = new Map();
  for (const [bus, parent] of [...parents].reverse()) ends.set(parent, (ends.get(parent) ?? 0) + (ends.get(bus) ?? 1));
  /** @type {Map<string | undefined, { depth: number, free: number }>} */
  const strips = new Map([[undefined, { depth: 0, free: 0 }]]);
  /** @type {Layout["places"]} */
  const places = new Map();
  for (const [bus, parent] of parents) {
    const outer = strips.get(parent) ?? { depth: 0, free: 0 };
    const height = ends.get(bus) ?? 1;
    strips.set(bus, { depth: outer.depth + 1, free: outer.free });
    places.set(bus, [outer.depth, outer.free + height / 2]);
    outer.free += height;
  }
  return places;
}
