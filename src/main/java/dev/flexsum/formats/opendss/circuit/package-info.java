/** What all of OpenDSS's classes share: objects with properties, the circuit that holds them, and its assembly into a feeder. */
@NullMarked
package dev.flexsum.formats.opendss.circuit;

import org.jspecify.annotations.NullMarked;
