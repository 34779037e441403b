package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.reserve.ReserveProduct;
import dev.flexsum.query.ReserveQuery;
import dev.flexsum.query.answer.ReserveAnswer;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How much reserve should the fleet sell, and who holds it? */
public record ReserveRequest(
        @JsonUnwrapped MarketFields market,

        @Schema(
                description =
                        "Paid for each kW by which the fleet can be called to draw less, held for an hour; 0 by default")
        @Nullable
        Series upPricePerKwHour,

        @Schema(description = "The same for drawing more") @Nullable
        Series downPricePerKwHour,

        @Schema(
                description =
                        "For how long a bid is constant: whole steps, counted from the horizon's start. One step by default")
        @Nullable
        Duration block,

        @Schema(description = "How long an activation may last: whole steps. One step by default") @Nullable
        Duration sustain,

        @Schema(description = "Whether up must equal down", defaultValue = "false") @Nullable
        Boolean symmetric,

        @Schema(description = "A bid is 0 or at least this", defaultValue = "0") @Nullable
        Double minimumKw,

        @Schema(description = "A bid is a multiple of this; 0 for any size", defaultValue = "0") @Nullable
        Double incrementKw,

        @Schema(
                description = "Stop when value − bound is within this share of the gain from reserve",
                defaultValue = "0.005")
        @Nullable
        Double tolerance)
        implements QueryRequest<ReserveAnswer> {

    private static final double DEFAULT_TOLERANCE = 5e-3;
    private static final double SMALLEST_INCREMENT_KW = 0.001;

    @Override
    public QueryFields shared() {
        return market.shared();
    }

    @Override
    public ReserveQuery toQuery(RequestReader reader) {
        double increment = reader.number("/incrementKw", incrementKw, 0, Range.UNSIGNED);
        if (increment > 0 && increment < SMALLEST_INCREMENT_KW) {
            reader.fault(
                    "/incrementKw",
                    "must be 0, for any size, or at least " + SMALLEST_INCREMENT_KW + ", not " + increment);
        }
        return new ReserveQuery(
                market.toTerms(reader),
                new ReserveProduct(
                        perStep(reader, "/upPricePerKwHour", upPricePerKwHour),
                        perStep(reader, "/downPricePerKwHour", downPricePerKwHour),
                        wholeSteps(reader, "/block", block),
                        wholeSteps(reader, "/sustain", sustain),
                        !reader.window().hasEqualSteps(),
                        Boolean.TRUE.equals(symmetric),
                        new ReserveProduct.Sizes(reader.number("/minimumKw", minimumKw, 0, Range.UNSIGNED), increment)),
                reader.number("/tolerance", tolerance, DEFAULT_TOLERANCE, Range.FRACTION));
    }

    private static double[] perStep(RequestReader reader, String pointer, @Nullable Series price) {
        return Vectors.times(
                reader.orZero(pointer, price).mean(reader.window()),
                reader.window().hours());
    }

    /** A duration as a number of steps, which is 1 by default and at most that of the horizon. */
    private static int wholeSteps(RequestReader reader, String pointer, @Nullable Duration given) {
        Horizon window = reader.window();
        Duration step = window.step();
        if (given == null) {
            return 1;
        }
        if (given.compareTo(step) < 0
                || !step.multipliedBy(given.dividedBy(step)).equals(given)) {
            reader.fault(pointer, "must be one or more whole steps of %s, not %s".formatted(step, given));
            return 1;
        }
        return (int) Math.min(window.steps(), given.dividedBy(step));
    }
}
