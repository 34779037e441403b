/** What a solver is given and what it answers: limits, stopping rules, solutions and dual bounds. */
@NullMarked
package dev.flexsum.optimize.problem;

import org.jspecify.annotations.NullMarked;
