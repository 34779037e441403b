/** The choice between the two methods that solve a convex relaxation. */
@NullMarked
package dev.flexsum.optimize.relaxation;

import org.jspecify.annotations.NullMarked;
