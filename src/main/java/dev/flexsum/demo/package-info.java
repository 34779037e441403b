/** A synthetic fleet, for a first try of the service and for its tests and benchmark. */
@NullMarked
package dev.flexsum.demo;

import org.jspecify.annotations.NullMarked;
