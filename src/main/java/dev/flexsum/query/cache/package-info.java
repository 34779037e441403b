/** What is kept between queries, within a byte budget: P-Q regions and decompositions. */
@NullMarked
package dev.flexsum.query.cache;

import org.jspecify.annotations.NullMarked;
