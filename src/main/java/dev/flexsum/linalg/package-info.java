/** Dense vectors, and the factorisations that the kernels and solvers share. Nothing here knows of power. */
@NullMarked
package dev.flexsum.linalg;

import org.jspecify.annotations.NullMarked;
