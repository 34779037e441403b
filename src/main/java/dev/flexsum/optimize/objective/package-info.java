/** What is minimised: a bill, a peak, a tracking error or a quadratic, each with its proximal operator. */
@NullMarked
package dev.flexsum.optimize.objective;

import org.jspecify.annotations.NullMarked;
