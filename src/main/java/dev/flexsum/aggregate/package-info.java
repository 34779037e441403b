/** Sums of sets, exact or from inside. Here: what the approximations share. */
@NullMarked
package dev.flexsum.aggregate;

import org.jspecify.annotations.NullMarked;
