/** Running services and databases for tests. */
@NullMarked
package dev.flexsum.testing;

import org.jspecify.annotations.NullMarked;
