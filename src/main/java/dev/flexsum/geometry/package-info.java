/** What can be asked of one set of power profiles, and the simplest such set, a box. Nothing here knows a device type. */
@NullMarked
package dev.flexsum.geometry;

import org.jspecify.annotations.NullMarked;
