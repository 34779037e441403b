/** The cost curve of a shift of the fleet's profile in a window. */
@NullMarked
package dev.flexsum.market.offer;

import org.jspecify.annotations.NullMarked;
