package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.market.Direction;
import dev.flexsum.market.offer.Shift;
import dev.flexsum.query.OfferQuery;
import dev.flexsum.query.answer.OfferAnswer;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What does a shift cost? */
public record OfferRequest(
        @JsonUnwrapped MarketFields market,

        @Schema(
                description = "When the window begins: a boundary between steps",
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        OffsetDateTime from,

        @Schema(description = "When it ends: a boundary between steps", requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        OffsetDateTime to,

        @Schema(
                description = "up draws less from the grid, and down more",
                allowableValues = {"up", "down"},
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String direction,

        @Schema(description = "How many shifts to price", defaultValue = "5") @Nullable
        Integer points,

        @Schema(description = "The fleet's own power without a shift; by default the cheapest plan") @Nullable
        Series baselineKw,

        @Schema(description = "Until then the fleet follows the baseline; by default the horizon's start") @Nullable
        OffsetDateTime fixedUntil,

        @Schema(description = "How far the fleet may swing the other way outside the window; by default any") @Nullable
        Double maxReboundKw)
        implements QueryRequest<OfferAnswer> {

    private static final int DEFAULT_POINTS = 5;
    private static final int MOST_POINTS = 100;

    @Override
    public QueryFields shared() {
        return market.shared();
    }

    @Override
    public OfferQuery toQuery(RequestReader reader) {
        return new OfferQuery(
                market.toTerms(reader),
                toShift(reader),
                reader.count("/points", points, DEFAULT_POINTS, 1, MOST_POINTS),
                baselineKw == null ? null : reader.mean("/baselineKw", baselineKw, Range.ANY));
    }

    private Shift toShift(RequestReader reader) {
        if (direction == null) {
            reader.fault("/direction", "is required: up or down");
        }
        if (from != null && to != null && !to.isAfter(from)) {
            reader.fault("/to", "must be after from");
        }
        if (from != null && fixedUntil != null && fixedUntil.isAfter(from)) {
            reader.fault("/fixedUntil", "must not be after from, since the fleet leaves its baseline then");
        }
        return new Shift(
                Direction.valueOf(
                        reader.word("/direction", direction, "up", "down").toUpperCase(Locale.ROOT)),
                required(reader, "/from", from),
                required(reader, "/to", to),
                fixedUntil == null ? 0 : boundary(reader, "/fixedUntil", fixedUntil),
                reader.number("/maxReboundKw", maxReboundKw, Double.POSITIVE_INFINITY, Range.UNSIGNED));
    }

    private static int required(RequestReader reader, String pointer, @Nullable OffsetDateTime time) {
        if (time == null) {
            reader.fault(pointer, "is required");
        }
        return time == null ? 0 : boundary(reader, pointer, time);
    }

    /** The step that begins at a time, or the number of steps for the horizon's end. */
    private static int boundary(RequestReader reader, String pointer, OffsetDateTime time) {
        Horizon window = reader.window();
        if (time.isBefore(window.start()) || time.isAfter(window.end())) {
            reader.fault(
                    pointer,
                    "must lie within the horizon, from %s to %s, not at %s"
                            .formatted(
                                    Horizon.format(window.start()),
                                    Horizon.format(window.end()),
                                    Horizon.format(time)));
            return time.isBefore(window.start()) ? 0 : window.steps();
        }
        int step = (int) IntStream.range(0, window.steps())
                .filter(t -> window.timeOf(t).isBefore(time))
                .count();
        if (!window.timeOf(step).isEqual(time)) {
            reader.fault(
                    pointer,
                    "must be a boundary between steps, such as %s or %s, not %s"
                            .formatted(
                                    Horizon.format(window.timeOf(step - 1)),
                                    Horizon.format(window.timeOf(step)),
                                    Horizon.format(time)));
        }
        return step;
    }
}
