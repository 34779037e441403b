/** Devices from and to a table, one a row; schedules and setpoints to a table. */
@NullMarked
package dev.flexsum.formats.sheet;

import org.jspecify.annotations.NullMarked;
