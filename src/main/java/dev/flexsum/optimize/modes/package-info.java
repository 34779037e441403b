/** The search over what is not convex: the mode of each store, appliance and meter in each step. */
@NullMarked
package dev.flexsum.optimize.modes;

import org.jspecify.annotations.NullMarked;
