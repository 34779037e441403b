/** The registry: fleets in the database, and snapshots of one version in memory. */
@NullMarked
package dev.flexsum.fleet;

import org.jspecify.annotations.NullMarked;
