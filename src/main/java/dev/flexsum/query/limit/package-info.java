/** A query's grid limits: who is behind each, and what to say when one is broken. */
@NullMarked
package dev.flexsum.query.limit;

import org.jspecify.annotations.NullMarked;
