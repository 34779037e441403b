/** Long work: spread over the cores with the same result on any number of them, and stopped in time. */
@NullMarked
package dev.flexsum.work;

import org.jspecify.annotations.NullMarked;
