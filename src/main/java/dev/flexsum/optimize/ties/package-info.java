/** Tie-breaking: among equally good schedules, the one nearest to the natural schedule. */
@NullMarked
package dev.flexsum.optimize.ties;

import org.jspecify.annotations.NullMarked;
