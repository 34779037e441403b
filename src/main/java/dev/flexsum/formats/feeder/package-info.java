/** What the readers of feeders' files have in common. */
@NullMarked
package dev.flexsum.formats.feeder;

import org.jspecify.annotations.NullMarked;
