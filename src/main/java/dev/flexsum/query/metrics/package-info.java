/** What queries and their solves report about themselves. */
@NullMarked
package dev.flexsum.query.metrics;

import org.jspecify.annotations.NullMarked;
