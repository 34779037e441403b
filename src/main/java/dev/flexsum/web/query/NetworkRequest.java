package dev.flexsum.web.query;

import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.query.network.NetworkOptions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A query's field {@code network}. */
@Schema(description = "The limits of the fleet's feeder, which hold under the AC equations, and the conditions on it")
public record NetworkRequest(
        @Schema(description = "At every node that has a device or a load", defaultValue = "0.9") @Nullable
        Double minVoltagePu,

        @Schema(defaultValue = "1.1") @Nullable Double maxVoltagePu,

        @Schema(
                description = "Of every line and transformer: its highest phase current over the rated one",
                defaultValue = "1")
        @Nullable
        Double maxLoading,

        @Schema(description = "Multiplies the loads that the feeder's file brought along; 1 by default") @Nullable
        Series loadScale,

        @Schema(description = "The voltage of every source; by default the file's") @Nullable
        Series sourceVoltagePu,

        @Schema(
                description = "Whether inverters may give kvar over a horizon. At an instant they always may",
                defaultValue = "false")
        @Nullable
        Boolean reactive) {
    static final NetworkRequest DEFAULTS = new NetworkRequest(null, null, null, null, null, null);

    private static final double MOST_PER_UNIT = 10;

    NetworkOptions toOptions(RequestReader reader) {
        OperatingLimits usual = OperatingLimits.USUAL;
        OperatingLimits limits = new OperatingLimits(
                reader.number("/network/minVoltagePu", minVoltagePu, usual.minVoltagePu(), Range.UNSIGNED),
                reader.number("/network/maxVoltagePu", maxVoltagePu, usual.maxVoltagePu(), Range.POSITIVE),
                reader.number("/network/maxLoading", maxLoading, usual.maxLoading(), Range.POSITIVE));
        checkPerUnit(reader, "/network/minVoltagePu", limits.minVoltagePu());
        checkPerUnit(reader, "/network/maxVoltagePu", limits.maxVoltagePu());
        checkPerUnit(reader, "/network/maxLoading", limits.maxLoading());
        if (limits.minVoltagePu() >= limits.maxVoltagePu()) {
            reader.fault(
                    "/network/" + (minVoltagePu == null ? "maxVoltagePu" : "minVoltagePu"),
                    "minVoltagePu (%s) must be under maxVoltagePu (%s)"
                            .formatted(Faults.number(limits.minVoltagePu()), Faults.number(limits.maxVoltagePu())));
        }

        reader.reserveSeries(8);
        Series scale = Objects.requireNonNullElse(
                reader.optional("/network/loadScale", loadScale, Range.UNSIGNED), new Series.Constant(1));
        Series source = reader.optional("/network/sourceVoltagePu", sourceVoltagePu, Range.POSITIVE);
        checkPerUnit(
                reader,
                "/network/sourceVoltagePu",
                source == null ? 0 : Vectors.largestMagnitude(source.most(reader.window())));
        return new NetworkOptions(limits, scale, source, Boolean.TRUE.equals(reactive));
    }

    private static void checkPerUnit(RequestReader reader, String pointer, double value) {
        if (value > MOST_PER_UNIT) {
            reader.fault(
                    pointer,
                    "is per unit, where 1 is the nominal value, so it must be at most 10, not " + Faults.number(value));
        }
    }
}
