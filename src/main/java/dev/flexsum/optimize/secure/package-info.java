/** Schedules and P-Q regions that keep a feeder's limits under the AC equations, by successive linearisation. */
@NullMarked
package dev.flexsum.optimize.secure;

import org.jspecify.annotations.NullMarked;
