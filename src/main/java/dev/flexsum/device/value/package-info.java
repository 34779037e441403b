/** What a field can hold: numbers with their units and ranges, series and horizons. */
@NullMarked
package dev.flexsum.device.value;

import org.jspecify.annotations.NullMarked;
