/** A price or load export as a series. */
@NullMarked
package dev.flexsum.formats.series;

import org.jspecify.annotations.NullMarked;
