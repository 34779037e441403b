/** A feeder as admittances between conductors. It knows nothing of devices or of file formats. */
@NullMarked
package dev.flexsum.network;

import org.jspecify.annotations.NullMarked;
