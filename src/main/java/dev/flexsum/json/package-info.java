/** Devices, series and horizons to and from JSON, and what is wrong with a document in plain words. */
@NullMarked
package dev.flexsum.json;

import org.jspecify.annotations.NullMarked;
