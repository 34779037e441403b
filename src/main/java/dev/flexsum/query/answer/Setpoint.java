package dev.flexsum.query.answer;

import dev.flexsum.query.context.QueryContext;
import dev.flexsum.work.LazyList;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One device's share. */
public record Setpoint(
        String id,

        @Schema(description = "One per step; positive is drawn from the grid")
        double[] kw,

        @Schema(description = "For an instant") double @Nullable [] kvar) {

    /** Made as they are read, so that a large fleet's are never all in memory. */
    public static List<Setpoint> listOf(QueryContext context, IntFunction<double[]> shares) {
        return new LazyList<>(context.devices().size(), i -> {
            double[] point = shares.apply(i);
            return new Setpoint(
                    context.devices().get(i).id(),
                    PowerRounding.kw(point, context.parameters()),
                    PowerRounding.kvar(point, context.parameters()));
        });
    }
}
