/** Sums of the devices' boxes, as a union or as their convex hull. */
@NullMarked
package dev.flexsum.aggregate.box;

import org.jspecify.annotations.NullMarked;
