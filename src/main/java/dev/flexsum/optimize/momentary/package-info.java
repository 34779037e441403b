/** Limits that hold at each moment, and not only for the mean of a step. */
@NullMarked
package dev.flexsum.optimize.momentary;

import org.jspecify.annotations.NullMarked;
