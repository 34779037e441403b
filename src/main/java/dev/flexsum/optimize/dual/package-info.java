/** The convex solver: proximal-point iterations, each solved in its dual by a semismooth Newton method. */
@NullMarked
package dev.flexsum.optimize.dual;

import org.jspecify.annotations.NullMarked;
