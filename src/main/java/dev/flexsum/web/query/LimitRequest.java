package dev.flexsum.web.query;

import dev.flexsum.device.Placement;
import dev.flexsum.device.Selection;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.query.limit.Limit;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A limit on net power, or on the power of a group of devices with its own base load. */
@Schema(description = "A limit on the devices that select picks, or without select on net power")
public record LimitRequest(
        @Schema(description = "Unsigned; its tightest value within each step holds") @Nullable
        Series maxImportKw,

        @Schema(description = "Unsigned; its tightest value within each step holds") @Nullable
        Series maxExportKw,

        QueryFields.@Nullable SelectRequest select,

        @Schema(
                description = "Counts only each device's share on this phase, and a third of the query's baseLoadKw",
                allowableValues = {"a", "b", "c"})
        @Nullable
        String phase,

        @Schema(description = "The other demand behind the limit, which counts in full; only with select or phase")
        @Nullable
        Series baseLoadKw,

        @Schema(
                description =
                        "The limit may be passed, at this price for each kWh beyond it; only with the objective cost")
        @Nullable
        Double penaltyPerKwh) {

    /** A query's field {@code limits}. */
    static List<Limit> toLimits(
            @Nullable List<LimitRequest> limits, RequestReader reader, Series netBaseKw, boolean ofCost) {
        List<LimitRequest> given = Objects.requireNonNullElse(limits, List.of());
        reader.count("/limits", given.size(), 0, 0, reader.limits().gridLimits());
        return IntStream.range(0, given.size())
                .mapToObj(g -> given.get(g).toLimit(reader, "/limits/" + g, netBaseKw, ofCost))
                .toList();
    }

    private Limit toLimit(RequestReader reader, String pointer, Series netBaseKw, boolean ofCost) {
        if (penaltyPerKwh != null && !ofCost) {
            reader.fault(pointer + "/penaltyPerKwh", "is allowed only with the objective type cost");
        }
        if (maxImportKw == null && maxExportKw == null) {
            reader.fault(pointer, "needs maxImportKw or maxExportKw");
        }
        if (phase != null) {
            reader.word(pointer + "/phase", phase, "a", "b", "c");
        }
        if (select == null && phase == null && baseLoadKw != null) {
            reader.fault(
                    pointer + "/baseLoadKw",
                    "is allowed only with select or phase; without them the query's own baseLoadKw counts");
        }
        return new Limit(
                select == null ? Selection.ALL : select.toSelection(),
                phase,
                select == null && baseLoadKw == null
                        ? shareOf(netBaseKw)
                        : reader.orZero(pointer + "/baseLoadKw", baseLoadKw),
                reader.optional(pointer + "/maxImportKw", maxImportKw, Range.UNSIGNED),
                reader.optional(pointer + "/maxExportKw", maxExportKw, Range.UNSIGNED),
                penaltyPerKwh == null
                        ? null
                        : reader.number(pointer + "/penaltyPerKwh", penaltyPerKwh, 0, Range.UNSIGNED));
    }

    /** The query's own base load names no phases, so it is split over all three, as such a device is. */
    private Series shareOf(Series netBaseKw) {
        if (phase == null) {
            return netBaseKw;
        }
        double share = 1.0 / Placement.ALL_PHASES.length();
        if (netBaseKw instanceof Series.Stepped stepped) {
            return new Series.Stepped(stepped.start(), stepped.step(), Vectors.scaled(share, stepped.values()));
        }
        double[] kw = Vectors.scaled(share, netBaseKw.values());
        return netBaseKw instanceof Series.PerStep ? new Series.PerStep(kw) : new Series.Constant(kw[0]);
    }
}
