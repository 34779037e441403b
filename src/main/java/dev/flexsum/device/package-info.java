/** Device records, series and time windows. A device and a window give a set. */
@NullMarked
package dev.flexsum.device;

import org.jspecify.annotations.NullMarked;
