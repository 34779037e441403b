/** The console and Swagger UI, tried in Chromium as a user would; and the checks of the console's sources. */
@NullMarked
package dev.flexsum.console;

import org.jspecify.annotations.NullMarked;
