/** The routes that store and show fleets and devices. */
@NullMarked
package dev.flexsum.web.fleet;

import org.jspecify.annotations.NullMarked;
