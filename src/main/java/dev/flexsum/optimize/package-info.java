/** The exact optimum over a sum of sets, or over a union of such sums. Here: the entry points. */
@NullMarked
package dev.flexsum.optimize;

import org.jspecify.annotations.NullMarked;
