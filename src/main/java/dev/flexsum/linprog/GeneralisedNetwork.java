package dev.flexsum.linprog;

/**
 * A generalised network for the {@link NetworkSimplex}, which takes over its arrays.
 *
 * @param node by end. Arc j has the ends 2j and 2j + 1, and the ground is numbered after the nodes
 * @param entry by end; 0 in the ground
 * @param supply by node, and last the ground: the right side
 * @param basis by node, its end of its first basic arc. The other end is at a later node, or in the ground
 */
record GeneralisedNetwork(int[] node, double[] entry, double[] range, double[] cost, double[] supply, int[] basis) {}
