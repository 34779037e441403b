/** How any layer says no: a refusal with a stable code, and the faults in the input that caused it. */
@NullMarked
package dev.flexsum.fault;

import org.jspecify.annotations.NullMarked;
