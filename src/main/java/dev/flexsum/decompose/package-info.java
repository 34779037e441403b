/** The staged decomposition of a set into boxes (HPD), and what it may cost. */
@NullMarked
package dev.flexsum.decompose;

import org.jspecify.annotations.NullMarked;
