/** The prices and loads for which a compact set is built, before the real ones are known. */
@NullMarked
package dev.flexsum.aggregate.scenario;

import org.jspecify.annotations.NullMarked;
