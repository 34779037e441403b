/** Sums of scaled and shifted prototypes: a polygon for an instant, a virtual battery on a horizon. */
@NullMarked
package dev.flexsum.aggregate.homothet;

import org.jspecify.annotations.NullMarked;
