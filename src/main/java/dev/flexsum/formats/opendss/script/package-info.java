/** The text of OpenDSS scripts: files, words, numbers and arrays. It knows nothing of circuits. */
@NullMarked
package dev.flexsum.formats.opendss.script;

import org.jspecify.annotations.NullMarked;
