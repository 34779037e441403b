package dev.flexsum.web.query;

import dev.flexsum.device.Tariff;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.objective.Track;
import dev.flexsum.query.site.Tariffs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What to minimise. Each type takes only its own fields. */
@Schema(
        description =
                "What to minimise. A cost is its own tariff on net power, plus the sites' bills and the owners' costs, so it"
                        + " needs no price. Import counts toward its demand charge while demandWindow is above 0, and always by default")
public record ObjectiveRequest(
        @Schema(
                allowableValues = {"cost", "peak", "track", "quadratic"},
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String type,

        @Schema(description = "cost: what imported energy costs; 0 by default") @Nullable
        Series pricePerKwh,

        @Schema(description = "cost: what exported energy earns; the price by default. It may be above it") @Nullable
        Series exportPricePerKwh,

        @Schema(description = "cost: the charge on the highest net import") @Nullable
        Double demandChargePerKw,

        @Schema(description = "cost: the net import that is already paid for; 0 by default") @Nullable
        Double peakSoFarKw,

        @Schema(description = "cost: above 0 while import counts toward the demand charge; always by default") @Nullable
        Series demandWindow,

        @Schema(description = "track: the net power to follow") @Nullable
        Series targetKw,

        @Schema(description = "track, for an instant: the reactive power to follow") @Nullable
        Series targetKvar,

        @Schema(description = "quadratic: the linear term of ½·xᵀq·x + cᵀx, one value per axis")
        double @Nullable [] c,

        @Schema(description = "quadratic: a positive semidefinite matrix")
        double @Nullable [][] q) {

    static final ObjectiveRequest MISSING =
            new ObjectiveRequest(null, null, null, null, null, null, null, null, null, null);
    private static final String AT = "/objective";

    /** As many as finding the eigenvectors of q takes. */
    private static final int COPIES_OF_MATRIX = 5;

    /** After a fault the result is only a stand-in, as the reader will refuse the query. */
    Objective toObjective(RequestReader reader, double[] baseKw) {
        if (type == null) {
            reader.fault(
                    equals(MISSING) ? AT : AT + "/type",
                    "is required: an objective's type is cost, peak, track or quadratic");
            return new Peak(baseKw);
        }
        String known = reader.word(AT + "/type", type, "peak", "cost", "track", "quadratic");
        if (known.equals(type)) {
            refuseFieldsOfOtherTypes(reader);
        }
        return switch (known) {
            case "cost" -> cost(reader, baseKw);
            case "track" -> new Track(Vectors.plus(reader.target(AT, targetKw, targetKvar), -1, baseKw), baseKw.length);
            case "quadratic" -> quadratic(reader);
            default -> new Peak(baseKw);
        };
    }

    /** For a query that takes no other type. */
    Cost toCost(RequestReader reader, double[] baseKw) {
        if (type == null) {
            reader.fault(equals(MISSING) ? AT : AT + "/type", "is required: here the objective's type is cost");
        } else if (reader.word(AT + "/type", type, "cost").equals(type)) {
            refuseFieldsOfOtherTypes(reader);
        }
        return cost(reader, baseKw);
    }

    private void refuseFieldsOfOtherTypes(RequestReader reader) {
        onlyFor("cost", "pricePerKwh", pricePerKwh != null, reader);
        onlyFor("cost", "exportPricePerKwh", exportPricePerKwh != null, reader);
        onlyFor("cost", "demandChargePerKw", demandChargePerKw != null, reader);
        onlyFor("cost", "peakSoFarKw", peakSoFarKw != null, reader);
        onlyFor("cost", "demandWindow", demandWindow != null, reader);
        onlyFor("track", "targetKw", targetKw != null, reader);
        onlyFor("track", "targetKvar", targetKvar != null, reader);
        onlyFor("quadratic", "c", c != null, reader);
        onlyFor("quadratic", "q", q != null, reader);
    }

    private void onlyFor(String owner, String field, boolean given, RequestReader reader) {
        if (given && !owner.equals(type)) {
            reader.fault(AT + "/" + field, "belongs to the objective type " + owner + ", not to " + type);
        }
    }

    private Cost cost(RequestReader reader, double[] baseKw) {
        Tariff tariff = new Tariff(
                reader.price(AT + "/pricePerKwh", pricePerKwh),
                reader.price(AT + "/exportPricePerKwh", exportPricePerKwh),
                reader.number(AT + "/demandChargePerKw", demandChargePerKw, 0, Range.UNSIGNED),
                reader.number(AT + "/peakSoFarKw", peakSoFarKw, 0, Range.UNSIGNED),
                reader.optional(AT + "/demandWindow", demandWindow, Range.ANY));
        Cost cost = Tariffs.bill(tariff, baseKw, reader.window());
        for (int t = 0; t < baseKw.length; t++) {
            // Rounding in a mean is no reason to search a step's modes.
            if (cost.sell()[t] - cost.buy()[t] <= 1e-12 * Math.abs(cost.buy()[t])) {
                cost.sell()[t] = Math.min(cost.sell()[t], cost.buy()[t]);
            }
        }
        return cost;
    }

    private Quadratic quadratic(RequestReader reader) {
        double[] linear = reader.vector(AT + "/c", c);
        if (q == null) {
            return Quadratic.linear(linear);
        }
        if (q.length != linear.length) {
            reader.fault(AT + "/q", "has " + q.length + " rows, and needs " + linear.length + ", one per axis");
        }
        for (int i = 0; i < q.length && reader.isSound(); i++) {
            reader.vector(AT + "/q/" + i, q[i]);
        }
        if (reader.isSound()) {
            reader.reserveSeries(COPIES_OF_MATRIX * q.length);
        }
        Optional<Quadratic> convex = reader.isSound() ? Quadratic.of(linear, q) : Optional.empty();
        if (convex.isEmpty() && reader.isSound()) {
            reader.fault(AT + "/q", "must be positive semidefinite, but has a negative eigenvalue");
        }
        return convex.orElseGet(() -> Quadratic.linear(linear));
    }
}
