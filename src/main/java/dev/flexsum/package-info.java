/** The service's entry point. {@code docs/architecture.md} maps the packages. */
@NullMarked
package dev.flexsum;

import org.jspecify.annotations.NullMarked;
