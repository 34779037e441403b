/** An OpenADR 3.1 event as the series that a query takes. */
@NullMarked
package dev.flexsum.formats.openadr;

import org.jspecify.annotations.NullMarked;
