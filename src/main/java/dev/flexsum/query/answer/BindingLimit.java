package dev.flexsum.query.answer;

import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Solution;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One side of a grid limit that the schedule runs against. */
public record BindingLimit(
        @Schema(description = "Its index in the query's limits")
        int limit,

        @Schema(allowableValues = {"maxImportKw", "maxExportKw"})
        String side,

        @Schema(description = "The steps at which the schedule touches it, from 0")
        int[] steps,

        @Schema(description = "For each of those, the most that the objective falls for one more kW")
        double[] valuePerKw,

        @Schema(description = "The same for one more kW at every step")
        double totalValuePerKw) {

    public static List<BindingLimit> in(Solution.Found found, List<GridLimit> limits) {
        List<BindingLimit> binding = new ArrayList<>();
        for (int g = 0; g < limits.size(); g++) {
            GridLimit limit = limits.get(g);
            double[] sum = found.sums()[g];
            double[] price = found.prices()[g];
            for (int sign : new int[] {1, -1}) {
                int[] steps = IntStream.range(0, sum.length)
                        .filter(t -> limit.touches(sum, t, sign))
                        .toArray();
                double[] worth = Arrays.stream(steps)
                        .mapToDouble(t -> Math.max(0, sign * price[t]))
                        .toArray();
                if (steps.length > 0) {
                    binding.add(new BindingLimit(
                            limit.index(),
                            side(sign),
                            steps,
                            PowerRounding.all(worth),
                            PowerRounding.one(Arrays.stream(worth).sum())));
                }
            }
        }
        return binding;
    }

    /** Where a side of a limit stands in the request. */
    public static String pointer(GridLimit limit, int sign) {
        return "/limits/" + limit.index() + "/" + side(sign);
    }

    public static String side(int sign) {
        return sign > 0 ? "maxImportKw" : "maxExportKw";
    }
}
