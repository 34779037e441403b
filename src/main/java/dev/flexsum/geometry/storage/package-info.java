/** The set of a store (a battery, a car, a house), and its kernels: the cheapest and the nearest schedule. */
@NullMarked
package dev.flexsum.geometry.storage;

import org.jspecify.annotations.NullMarked;
