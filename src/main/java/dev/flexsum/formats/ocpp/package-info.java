/** Cars' setpoints as OCPP charging profiles. */
@NullMarked
package dev.flexsum.formats.ocpp;

import org.jspecify.annotations.NullMarked;
