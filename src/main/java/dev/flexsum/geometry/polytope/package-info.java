/** Convex sets in any dimension, given by half-spaces or as the hull of boxes, and the projections onto them. */
@NullMarked
package dev.flexsum.geometry.polytope;

import org.jspecify.annotations.NullMarked;
