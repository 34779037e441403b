/** The plan and the bids for reserve, chosen together, and safe under every activation. */
@NullMarked
package dev.flexsum.market.reserve;

import org.jspecify.annotations.NullMarked;
