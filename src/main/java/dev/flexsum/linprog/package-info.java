/**
 * An interior-point method for linear programmes whose blocks are joined by a few linking rows, and a simplex method for
 * one block that is a network. They know nothing of devices.
 */
@NullMarked
package dev.flexsum.linprog;

import org.jspecify.annotations.NullMarked;
