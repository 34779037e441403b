/** Settings that more than one layer reads. */
@NullMarked
package dev.flexsum.settings;

import org.jspecify.annotations.NullMarked;
