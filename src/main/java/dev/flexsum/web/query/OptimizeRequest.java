package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.query.LongHorizonQuery;
import dev.flexsum.query.OptimizeQuery;
import dev.flexsum.query.Query;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.method.Method;
import dev.flexsum.settings.Limits;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What should the fleet do? */
public record OptimizeRequest(
        @JsonUnwrapped QueryFields shared,

        @Schema(
                allowableValues = {"exact", "boxes", "hull", "homothet"},
                defaultValue = "exact")
        @Nullable
        String method,

        @Schema(
                description =
                        "For homothet on a horizon: the prices for which the virtual battery is built, as in aggregate")
        @Nullable
        List<Series> directions,

        @Schema(requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        ObjectiveRequest objective,

        @Schema(description = "The rest of the demand: net is this plus the fleet's kW") @Nullable
        Series baseLoadKw,

        @Nullable List<LimitRequest> limits,
        @Nullable NetworkRequest network,

        @Schema(
                description = "Stop when value − bound is within this share of the objective's size",
                defaultValue = "0.0001")
        @Nullable
        Double tolerance,

        @Schema(description = "Also answer each device's share", defaultValue = "false") @Nullable
        Boolean setpoints,

        @Schema(description = "Also answer the natural schedule and its value", defaultValue = "false") @Nullable
        Boolean baseline,

        @JsonUnwrapped ViewFields views)
        implements QueryRequest<OptimizeAnswer> {

    private static final double DEFAULT_TOLERANCE = 1e-4;

    @Override
    public int mostSteps(Limits limits) {
        return limits.linearSteps();
    }

    @Override
    public Query<OptimizeAnswer> toQuery(RequestReader reader) {
        Method chosen = MethodChoice.method(
                reader, method, "to optimize", Method.EXACT, Method.BOXES, Method.HULL, Method.HOMOTHET);
        int steps = reader.window().steps();
        int usualSteps = reader.limits().steps();
        if (steps <= usualSteps) {
            return toQuery(reader, chosen);
        }
        fieldNotLinearInSteps(chosen).ifPresent(field -> {
            throw LongHorizonQuery.tooManySteps(steps, usualSteps, "with " + field);
        });
        OptimizeQuery query = toQuery(reader, chosen);
        if (reader.isSound() && query.objective().linearPrice().isEmpty()) {
            throw LongHorizonQuery.tooManySteps(
                    steps,
                    usualSteps,
                    "unless the objective is a cost with one price per step; a site may have a tariff");
        }
        return new LongHorizonQuery(query, usualSteps);
    }

    private Optional<String> fieldNotLinearInSteps(Method chosen) {
        if (chosen != Method.EXACT) {
            return Optional.of("method " + chosen.word());
        } else if (network != null) {
            return Optional.of("a network");
        } else if (objective != null && objective.q() != null) {
            return Optional.of("a matrix q");
        } else if (limits != null && !limits.isEmpty()) {
            return Optional.of("limits; a site may have its own");
        }
        return "always".equals(shared.limitsHold()) ? Optional.of("limitsHold always") : Optional.empty();
    }

    private OptimizeQuery toQuery(RequestReader reader, Method chosen) {
        Series baseKw = reader.orZero("/baseLoadKw", baseLoadKw);
        ObjectiveRequest goal = objective != null ? objective : ObjectiveRequest.MISSING;
        return new OptimizeQuery(
                chosen,
                MethodChoice.boxes(reader, shared.boxes()),
                MethodChoice.directions(reader, directions, chosen),
                goal.toObjective(reader, baseKw.mean(reader.window())),
                LimitRequest.toLimits(limits, reader, baseKw, "cost".equals(goal.type())),
                reader.number("/tolerance", tolerance, DEFAULT_TOLERANCE, Range.FRACTION),
                MethodChoice.network(reader, network, chosen),
                Boolean.TRUE.equals(baseline),
                views.toViews(setpoints));
    }
}
