/** Operating envelopes: the range of power that each site may use as it likes, with the feeder within its limits. */
@NullMarked
package dev.flexsum.network.envelope;

import org.jspecify.annotations.NullMarked;
