/** Extreme profiles of a fleet, whose convex hull is deliverable. */
@NullMarked
package dev.flexsum.aggregate.vertex;

import org.jspecify.annotations.NullMarked;
