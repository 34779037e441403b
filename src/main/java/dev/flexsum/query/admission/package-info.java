/** Which queries may run now: slots, the memory budget, and the queue for both. */
@NullMarked
package dev.flexsum.query.admission;

import org.jspecify.annotations.NullMarked;
