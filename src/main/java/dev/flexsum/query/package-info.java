/** The questions that a fleet answers, one class each, and the pipeline that runs them all. */
@NullMarked
package dev.flexsum.query;

import org.jspecify.annotations.NullMarked;
