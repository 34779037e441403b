/** The largest box, (P2), or the largest homothet in one set, by an interior-point method. */
@NullMarked
package dev.flexsum.decompose.fit;

import org.jspecify.annotations.NullMarked;
