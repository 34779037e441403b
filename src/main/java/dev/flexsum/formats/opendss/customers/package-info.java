/** OpenDSS's loads, generators, PV systems and storage, with their shapes and curves. */
@NullMarked
package dev.flexsum.formats.opendss.customers;

import org.jspecify.annotations.NullMarked;
