/**
 * The convex relaxation of a problem with sites or owners' costs, written as a linear programme with one block per
 * participant.
 */
@NullMarked
package dev.flexsum.optimize.interior;

import org.jspecify.annotations.NullMarked;
