/** The search over what is not convex: whether a lossy store charges or discharges in each step. */
@NullMarked
package dev.flexsum.optimize.modes;

import org.jspecify.annotations.NullMarked;
