/** The share of the true set that an inner approximation holds, measured or sampled. */
@NullMarked
package dev.flexsum.aggregate.coverage;

import org.jspecify.annotations.NullMarked;
