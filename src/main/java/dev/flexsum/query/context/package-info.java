/** One running query: its parameters, the devices that take part, their sets and its warnings. */
@NullMarked
package dev.flexsum.query.context;

import org.jspecify.annotations.NullMarked;
