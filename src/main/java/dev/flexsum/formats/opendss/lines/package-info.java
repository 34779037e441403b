/** OpenDSS's lines, with their codes, conductors and geometries. */
@NullMarked
package dev.flexsum.formats.opendss.lines;

import org.jspecify.annotations.NullMarked;
