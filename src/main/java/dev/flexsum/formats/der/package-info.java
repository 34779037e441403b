/** IEEE 2030.5 and SunSpec: nameplates and status in, controls out. Both count generation as positive. */
@NullMarked
package dev.flexsum.formats.der;

import org.jspecify.annotations.NullMarked;
