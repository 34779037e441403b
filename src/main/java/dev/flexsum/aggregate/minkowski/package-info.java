/** The Minkowski sum itself: exact in the P-Q plane, and by its outer bounds on a horizon. */
@NullMarked
package dev.flexsum.aggregate.minkowski;

import org.jspecify.annotations.NullMarked;
