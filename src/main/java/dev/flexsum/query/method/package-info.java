/** The values of a query's {@code method}: the exact sum, and the boxes, hull and homothets inside it. */
@NullMarked
package dev.flexsum.query.method;

import org.jspecify.annotations.NullMarked;
