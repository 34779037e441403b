/** Checks of the image, the Compose file and the Helm chart that need no Docker engine or cluster. */
@NullMarked
package dev.flexsum.delivery;

import org.jspecify.annotations.NullMarked;
