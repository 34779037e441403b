package dev.flexsum.query;

import dev.flexsum.optimize.GridLimit;
import dev.flexsum.optimize.Solution;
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

        @Schema(description = "The steps at which it binds, from 0")
        int[] steps,

        @Schema(description = "For each of those, the most that the objective falls for one more kW")
        double[] valuePerKw,

        @Schema(description = "The same for one more kW at every step")
        double totalValuePerKw) {

    private static final double AT_LIMIT_KW = 1e-6;

    static List<BindingLimit> in(Solution.Found found, List<GridLimit> limits) {
        List<BindingLimit> binding = new ArrayList<>();
        for (int g = 0; g < limits.size(); g++) {
            double[] sum = found.sums()[g];
            double[] price = found.prices()[g];
            for (int sign : new int[] {1, -1}) {
                double[] bound =
                        sign > 0 ? limits.get(g).highKw() : limits.get(g).lowKw();
                int[] steps = IntStream.range(0, sum.length)
                        .filter(t -> sign * price[t] > 0 || sign * (bound[t] - sum[t]) <= AT_LIMIT_KW)
                        .toArray();
                double[] worth = Arrays.stream(steps)
                        .mapToDouble(t -> Math.max(0, sign * price[t]))
                        .toArray();
                if (steps.length > 0) {
                    binding.add(new BindingLimit(
                            g,
                            side(sign),
                            steps,
                            Printed.all(worth),
                            Printed.one(Arrays.stream(worth).sum())));
                }
            }
        }
        return binding;
    }

    static String side(int sign) {
        return sign > 0 ? "maxImportKw" : "maxExportKw";
    }
}
