/** Which sets are summed under which limits, and so which of them face the same price. */
@NullMarked
package dev.flexsum.optimize.coupling;

import org.jspecify.annotations.NullMarked;
