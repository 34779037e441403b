/** Other people's documents, to and from the model. Here: what all conversions share. */
@NullMarked
package dev.flexsum.formats;

import org.jspecify.annotations.NullMarked;
