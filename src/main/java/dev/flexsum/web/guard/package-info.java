/** What every request passes on its way in: it gets an id, and its body is weighed against the heap. */
@NullMarked
package dev.flexsum.web.guard;

import org.jspecify.annotations.NullMarked;
