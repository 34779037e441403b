package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.query.DispatchQuery;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.method.Method;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Can the fleet follow this, and who does what? */
public record DispatchRequest(
        @JsonUnwrapped QueryFields shared,

        @Schema(allowableValues = "exact", defaultValue = "exact") @Nullable
        String method,

        @Schema(description = "The fleet's own power", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        Series targetKw,

        @Schema(description = "For an instant; 0 by default") @Nullable
        Series targetKvar,

        @Schema(
                description =
                        "The largest miss that counts as delivered; by default 0.0001 × the largest target, and at least 0.0001")
        @Nullable
        Double toleranceKw,

        @Schema(
                description = "Of the schedules that deliver, pick one with the least bills and owners' costs",
                defaultValue = "false")
        @Nullable
        Boolean cheapest,

        @Schema(
                description =
                        "A need that has a price may be missed, as in the profiles of offer and of a cost objective. It implies cheapest",
                defaultValue = "false")
        @Nullable
        Boolean softNeeds,

        @Nullable NetworkRequest network,

        @Schema(description = "Answer each device's share", defaultValue = "true") @Nullable
        Boolean setpoints,

        @JsonUnwrapped ViewFields views)
        implements QueryRequest<DispatchAnswer> {

    private Pricing pricing() {
        if (Boolean.TRUE.equals(softNeeds)) {
            return Pricing.SOFT_NEEDS;
        }
        return Boolean.TRUE.equals(cheapest) ? Pricing.FIRM_NEEDS : Pricing.NONE;
    }

    @Override
    public DispatchQuery toQuery(RequestReader reader) {
        MethodChoice.method(reader, method, "to dispatch", Method.EXACT);
        MethodChoice.boxes(reader, shared.boxes());
        return new DispatchQuery(
                reader.target("", targetKw, targetKvar),
                toleranceKw == null ? null : reader.number("/toleranceKw", toleranceKw, 0, Range.UNSIGNED),
                pricing(),
                MethodChoice.network(reader, network, Method.EXACT),
                views.toViews(!Boolean.FALSE.equals(setpoints)));
    }
}
