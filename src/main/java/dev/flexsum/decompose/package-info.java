/** The largest box in a set, (P2), and the staged decomposition of a set into such boxes (HPD). */
@NullMarked
package dev.flexsum.decompose;

import org.jspecify.annotations.NullMarked;
