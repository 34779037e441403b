/** The query routes: their requests, how those are checked, and how progress is streamed. */
@NullMarked
package dev.flexsum.web.query;

import org.jspecify.annotations.NullMarked;
