/** Who may call: credentials, scopes and fleets, and the checks that stand in for them on loopback. */
@NullMarked
package dev.flexsum.web.security;

import org.jspecify.annotations.NullMarked;
