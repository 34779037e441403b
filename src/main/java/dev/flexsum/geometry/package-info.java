/** Sets of power profiles and what can be asked of one set. Nothing here knows a device type. */
@NullMarked
package dev.flexsum.geometry;

import org.jspecify.annotations.NullMarked;
