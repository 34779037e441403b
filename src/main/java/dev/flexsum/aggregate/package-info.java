/** Sums of sets: exact in the plane, and from inside by boxes, their hull, homothets and extreme profiles. */
@NullMarked
package dev.flexsum.aggregate;

import org.jspecify.annotations.NullMarked;
