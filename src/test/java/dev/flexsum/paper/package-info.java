/** The experiments of the paper on boxes and homothets, and the test that the manual shows their figures. */
@NullMarked
package dev.flexsum.paper;

import org.jspecify.annotations.NullMarked;
