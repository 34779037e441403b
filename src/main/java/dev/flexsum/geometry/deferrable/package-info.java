/** Loads that run once, at a time of our choosing. */
@NullMarked
package dev.flexsum.geometry.deferrable;

import org.jspecify.annotations.NullMarked;
