/** The one reader of tables as people save them, in CSV, xlsx, JSON or a market's XML: bytes to rows, and cells to numbers and times. */
@NullMarked
package dev.flexsum.formats.table;

import org.jspecify.annotations.NullMarked;
