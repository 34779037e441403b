/** The unbalanced AC power flow, and its sensitivities. */
@NullMarked
package dev.flexsum.network.flow;

import org.jspecify.annotations.NullMarked;
