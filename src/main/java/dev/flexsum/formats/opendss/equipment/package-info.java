/** OpenDSS's sources, transformers, capacitors and reactors. */
@NullMarked
package dev.flexsum.formats.opendss.equipment;

import org.jspecify.annotations.NullMarked;
