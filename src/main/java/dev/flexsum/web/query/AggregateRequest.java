package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.value.Series;
import dev.flexsum.query.AggregateQuery;
import dev.flexsum.query.answer.AggregateAnswer;
import dev.flexsum.query.method.Method;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What can the fleet do? */
public record AggregateRequest(
        @JsonUnwrapped QueryFields shared,

        @Schema(
                description =
                        "exact (the default) for an instant, vertices (the default) for a horizon; or an inner method",
                allowableValues = {"exact", "vertices", "boxes", "hull", "homothet"})
        @Nullable
        String method,

        @Schema(description = "For vertices: how many at most; twice the steps by default") @Nullable
        Integer vertexCount,

        @Schema(
                description =
                        "The prices that you expect. For vertices, their cheapest profiles are among them; for homothet on a horizon, the virtual battery is built for them")
        @Nullable
        List<Series> directions,

        @Schema(description = "Sample the coverage on a horizon of up to 8 steps", defaultValue = "false") @Nullable
        Boolean coverage,

        @Nullable NetworkRequest network)
        implements QueryRequest<AggregateAnswer> {

    @Override
    public AggregateQuery toQuery(RequestReader reader) {
        int steps = reader.window().steps();
        Method chosen = reader.isInstant()
                ? MethodChoice.method(
                        reader, method, "for an instant", Method.EXACT, Method.BOXES, Method.HULL, Method.HOMOTHET)
                : MethodChoice.method(
                        reader,
                        method,
                        "on a horizon, whose exact set has no short description",
                        Method.VERTICES,
                        Method.BOXES,
                        Method.HULL,
                        Method.HOMOTHET);
        if (chosen != Method.VERTICES && vertexCount != null) {
            reader.fault("/vertexCount", "applies only to method vertices");
        }
        int most = reader.limits().vertices();
        int count = reader.count("/vertexCount", vertexCount, Math.min(most, 2 * steps), 1, most);
        List<double[]> prices = MethodChoice.directions(reader, directions, chosen);
        return new AggregateQuery(
                chosen,
                MethodChoice.boxes(reader, shared.boxes()),
                count,
                prices,
                MethodChoice.sampled(reader, coverage),
                MethodChoice.network(reader, network, chosen));
    }
}
