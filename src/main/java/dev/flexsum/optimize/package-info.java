/** Objectives, and the one solver that minimises any of them over a sum of sets under grid limits. */
@NullMarked
package dev.flexsum.optimize;

import org.jspecify.annotations.NullMarked;
