/** The sites of a query: their trees, their limits and bills, and what each method makes of them. */
@NullMarked
package dev.flexsum.query.site;

import org.jspecify.annotations.NullMarked;
