/**
 * An interior-point method for linear programmes whose blocks are joined by a few linking rows. It knows nothing of
 * devices.
 */
@NullMarked
package dev.flexsum.linprog;

import org.jspecify.annotations.NullMarked;
