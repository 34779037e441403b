/** Sets in the P-Q plane, for an instant: convex polygons, and the polygon that stands in for an inverter's circle. */
@NullMarked
package dev.flexsum.geometry.pq;

import org.jspecify.annotations.NullMarked;
