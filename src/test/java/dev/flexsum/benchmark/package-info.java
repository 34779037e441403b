/** The measurements behind the manual's figures: the jar over HTTP, general solvers beside it, and single kernels. */
@NullMarked
package dev.flexsum.benchmark;

import org.jspecify.annotations.NullMarked;
