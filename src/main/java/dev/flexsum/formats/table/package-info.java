/** The one reader of CSV files and workbooks as people save them: bytes to rows, and cells to numbers and times. */
@NullMarked
package dev.flexsum.formats.table;

import org.jspecify.annotations.NullMarked;
