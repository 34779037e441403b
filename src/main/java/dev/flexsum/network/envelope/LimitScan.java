package dev.flexsum.network.envelope;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.flow.OperatingLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Looks through all of a feeder's limits for those that some use of given envelopes breaks. Where it finds none, they are safe.
 * Where it finds some, it skips others like them, since the envelopes must change and be scanned again.
 */
final class LimitScan {
    private static final int MOST_FOUND = 64;

    /** The cosine between two voltages' slopes above which mending one all but mends the other. */
    private static final double ALIKE = 0.98;

    /** The screen's slopes are taken to be wrong by this share of their size, and by twice the most that was seen. */
    private static final double LEAST_SLOPE_ERROR = 0.05;

    /** The share by which a voltage's change can outgrow its tangent, for each unit of that change. */
    private static final double CURVATURE = 3;

    private static final double LOADING_MARGIN = 1.05;
    private static final double LOWEST_PLAUSIBLE_PU = 0.3;

    private final LimitScreen screen;
    private final UseFlows flows;
    private final Uses uses;
    private final WorstCaseSearch search;
    private final double[] widthKw;
    private final List<WorstCase> broken = new ArrayList<>();
    private double lowestPu = Double.POSITIVE_INFINITY;
    private double highestPu;

    /** The highest loading in any flow that was read in full, and where it was. */
    private Loading fullest = new Loading(-1, Double.NEGATIVE_INFINITY, new double[0]);

    private record Loading(int quantity, double value, double[] use) {}

    LimitScan(LimitScreen screen, UseFlows flows, Uses uses, WorstCaseSearch search) {
        this.screen = screen;
        this.flows = flows;
        this.uses = uses;
        this.search = search;
        widthKw = Vectors.plus(uses.highKw(), -1, uses.lowKw());
    }

    /** The worst cases that break a limit. */
    List<WorstCase> run() throws UseFlows.Collapse {
        double[] atCentre = readAll(uses.centre());
        readAll(uses.cornerFor(Vectors.filled(widthKw.length, 1)));
        readAll(uses.cornerFor(Vectors.filled(widthKw.length, -1)));
        if (!flows.jumps().isEmpty()) {
            visitEachPhasesExtremes();
        }
        scanVoltages(1);
        scanVoltages(-1);
        scanCurrents(atCentre);
        checkAllThatWasSolved();
        return broken;
    }

    /** A load may jump at a voltage that is far from any limit, where no search would go. */
    private void visitEachPhasesExtremes() throws UseFlows.Collapse {
        for (int conductor = 1; conductor <= Terminal.PHASES; conductor++) {
            double[] signs = flows.signsOf(conductor);
            flows.at(uses.cornerFor(signs));
            flows.at(uses.cornerFor(Vectors.scaled(-1, signs)));
        }
    }

    private double[] readAll(double[] use) throws UseFlows.Collapse {
        double[] values = flows.at(use).state().values();
        for (int q = flows.quantities().voltages(); q < values.length; q++) {
            if (values[q] > fullest.value()) {
                fullest = new Loading(q, values[q], use);
            }
        }
        return values;
    }

    private void scanVoltages(int sign) throws UseFlows.Collapse {
        List<double[]> ofBroken = new ArrayList<>();
        double slopeError = -1;
        for (int q : worstFirst(
                flows.quantities().voltages(),
                q -> sign * flows.extremeOf(q, sign).value())) {
            UseFlows.Extreme seen = flows.extremeOf(q, sign);
            LimitScreen.Slopes slopes = screen.slopesOf(q, seen.phasor(), seen.amperesPerKw());
            double reach = seen.value()
                    + sign * mostGain(slopes, sign, seen.use(), LEAST_SLOPE_ERROR + 2 * Math.max(0, slopeError));
            lowestPu = Math.min(lowestPu, reach);
            highestPu = Math.max(highestPu, reach);
            if ((slopeError >= 0 && search.excessOf(q, sign, reach) <= 0) || ofBroken.size() == MOST_FOUND) {
                continue;
            }
            double[] effect = Vectors.times(slopes.along(), widthKw);
            double size = Vectors.norm(effect);
            if (ofBroken.stream().anyMatch(other -> Vectors.dot(other, effect) > ALIKE * size)) {
                continue;
            }
            WorstCase found = search.climb(q, sign, seen.use());
            slopeError = Math.max(slopeError, errorOf(slopes, found));
            if (noteIfBroken(found)) {
                ofBroken.add(Vectors.scaled(size > 0 ? 1 / size : 0, effect));
            }
        }
    }

    /** The most by which any use can take a voltage beyond its value at one, if each slope is off by a share of its size. */
    private double mostGain(LimitScreen.Slopes slopes, int sign, double[] use, double error) {
        double[] lowKw = uses.lowKw();
        double[] highKw = uses.highKw();
        double gain = 0;
        for (int k = 0; k < use.length; k++) {
            double along = sign * slopes.along()[k];
            double doubt = error * slopes.size()[k];
            gain += Vectors.max(
                    0, Vectors.max((doubt + along) * (highKw[k] - use[k]), (doubt - along) * (use[k] - lowKw[k])));
        }
        return gain * (1 + CURVATURE * gain);
    }

    private double errorOf(LimitScreen.Slopes estimate, WorstCase exact) {
        double error = 0;
        for (int k = 0; k < widthKw.length; k++) {
            error += widthKw[k] * Math.abs(exact.slopes()[k] - exact.sign() * estimate.along()[k]);
        }
        return error == 0 ? 0 : Math.min(1, error / Vectors.dot(widthKw, estimate.size()));
    }

    /** At constant power a current rises as its voltage falls, so the estimates allow for the whole range of voltages. */
    private void scanCurrents(double[] atCentre) throws UseFlows.Collapse {
        double perVolt = LOADING_MARGIN / Math.max(LOWEST_PLAUSIBLE_PU, lowestPu);
        double[] centre = uses.centre();
        double[] swingKw = new double[centre.length];
        Arrays.setAll(swingKw, k -> Math.max(uses.highKw()[k] - centre[k], centre[k] - uses.lowKw()[k]));
        int[] currents = screen.currents();
        double[] reach = new double[currents.length];
        Arrays.setAll(reach, c -> perVolt * (highestPu * atCentre[currents[c]] + screen.loadingOf(c, swingKw)));
        int most = broken.size() + MOST_FOUND;
        for (int c : worstFirst(currents.length, c -> reach[c])) {
            if (search.excessOf(currents[c], 1, reach[c]) <= 0 || broken.size() >= most) {
                return;
            }
            for (double[] corner : search.peaksOf(currents[c], perVolt * highestPu)) {
                WorstCase found = search.climb(currents[c], 1, corner);
                readAll(found.use());
                noteIfBroken(found);
            }
        }
    }

    /** The screen leaves out constant and repeated currents, and a later flow may show what an estimate missed. */
    private void checkAllThatWasSolved() throws UseFlows.Collapse {
        if (broken.isEmpty()
                && fullest.quantity() >= 0
                && search.excessOf(fullest.quantity(), 1, fullest.value()) > OperatingLimits.TOLERANCE) {
            broken.add(search.climb(fullest.quantity(), 1, fullest.use()));
        }
        for (int q = 0; q < flows.quantities().voltages() && broken.isEmpty(); q++) {
            for (int sign : new int[] {1, -1}) {
                UseFlows.Extreme seen = flows.extremeOf(q, sign);
                if (search.excessOf(q, sign, seen.value()) > OperatingLimits.TOLERANCE) {
                    broken.add(search.climb(q, sign, seen.use()));
                }
            }
        }
    }

    private boolean noteIfBroken(WorstCase found) throws UseFlows.Collapse {
        List<WorstCase> cases = found.breaksLimit() ? List.of(found) : search.beside(found);
        return broken.addAll(cases.stream().filter(WorstCase::breaksLimit).toList());
    }

    private static List<Integer> worstFirst(int count, IntToDoubleFunction severity) {
        double[] keys = IntStream.range(0, count).mapToDouble(severity).toArray();
        return IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -keys[k]))
                .toList();
    }
}
