/** Checks the README and the pages under {@code docs} against the running service, so that they cannot go stale. */
@NullMarked
package dev.flexsum.docs;

import org.jspecify.annotations.NullMarked;
