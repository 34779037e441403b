/** Reads a feeder from OpenDSS scripts. The rules of the language and of its models are those of EPRI's OpenDSS. */
@NullMarked
package dev.flexsum.formats.opendss;

import org.jspecify.annotations.NullMarked;
