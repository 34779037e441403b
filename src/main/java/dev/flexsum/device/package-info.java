/** Device records, and the fields that declare them. A device and a horizon give a set. */
@NullMarked
package dev.flexsum.device;

import org.jspecify.annotations.NullMarked;
