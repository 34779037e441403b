/** The load run: the jar on a small heap, under more work than it can take. */
@NullMarked
package dev.flexsum.load;

import org.jspecify.annotations.NullMarked;
