/** Reads the JSON that pandapower writes, with the element models that pandapower documents and solves. */
@NullMarked
package dev.flexsum.formats.pandapower;

import org.jspecify.annotations.NullMarked;
