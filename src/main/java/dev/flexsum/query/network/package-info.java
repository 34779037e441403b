/** Puts a query's devices on their fleet's feeder, and reports on its state. */
@NullMarked
package dev.flexsum.query.network;

import org.jspecify.annotations.NullMarked;
