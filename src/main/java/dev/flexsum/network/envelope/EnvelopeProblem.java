package dev.flexsum.network.envelope;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.TimeSeriesFlow;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is asked.
 *
 * @param series with all that is not the sites' real power as its fixed part
 */
public record EnvelopeProblem(
        TimeSeriesFlow series, List<EnvelopeSite> sites, OperatingLimits limits, Fairness fairness, Sides sides) {

    /** The most that can be shared out in a step: each site's import and then its export, and 0 on a side that is not asked for. */
    double[] mostKw(int step) {
        return IntStream.range(0, 2 * sites.size())
                .mapToDouble(j -> sides.include(j) ? ownLimitKw(j, step) : 0)
                .toArray();
    }

    /** In the same order, what the base loads need on a side that is not asked for. */
    double[] givenKw(int step) {
        return IntStream.range(0, 2 * sites.size())
                .mapToDouble(j -> sides.include(j)
                        ? 0
                        : Vectors.clamp((j % 2 == 0 ? 1 : -1) * sites.get(j / 2).baseKw()[step], 0, ownLimitKw(j, step))
                                + 0.0)
                .toArray();
    }

    private double ownLimitKw(int index, int step) {
        EnvelopeSite site = sites.get(index / 2);
        return (index % 2 == 0 ? site.mostImportKw() : site.mostExportKw())[step];
    }

    /** Whether two steps ask the same. */
    boolean repeats(int step, int other) {
        return series.conditions().get(step).equals(series.conditions().get(other))
                && Arrays.equals(
                        series.fixed().get(step).kw(), series.fixed().get(other).kw())
                && Arrays.equals(
                        series.fixed().get(step).kvar(),
                        series.fixed().get(other).kvar())
                && Arrays.equals(mostKw(step), mostKw(other))
                && Arrays.equals(givenKw(step), givenKw(other))
                && sites.stream()
                        .flatMap(site -> site.circuits().stream())
                        .allMatch(circuit -> circuit.lowKw()[step] == circuit.lowKw()[other]
                                && circuit.highKw()[step] == circuit.highKw()[other]);
    }
}
