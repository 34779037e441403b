/** OpenDSS's controls of taps, capacitors and switches, and how they settle. */
@NullMarked
package dev.flexsum.formats.opendss.controls;

import org.jspecify.annotations.NullMarked;
