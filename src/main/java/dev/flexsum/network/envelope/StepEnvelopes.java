package dev.flexsum.network.envelope;

import dev.flexsum.fault.Refusal;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.LoadJumps;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the envelopes of one step, by successive linearisation.
 *
 * <p>Each round finds the {@link WorstCase} of the limits that are known to matter, writes each as a row in the envelopes, and
 * shares out the room under those rows. Once that changes nothing, a {@link LimitScan} looks at all limits, and either adds some or
 * passes the envelopes. Only envelopes that it has passed are returned. Where the rounds do not settle, they aim ever further
 * inside the limits and accept ever more, down to no room at all.
 */
final class StepEnvelopes {
    private static final int MOST_ROUNDS = 80;

    /** After this many rounds, each that makes the worst excess worse shortens the moves, which ends a cycle. */
    private static final int FREE_ROUNDS = 8;

    /** The rounds near the answer after which the aim moves inward. */
    private static final int PATIENCE = 6;

    /** The mean share by which the envelopes could still grow when they count as settled. */
    private static final double SETTLED = 3e-4;

    /** The same for any one of them. */
    private static final double SETTLED_EACH = 0.01;

    /** After a move by more than this share, other limits are likely to matter. */
    private static final double FAR = 0.1;

    /** The factor by which an envelope may grow in one round, and that by which a row may have to shrink. */
    private static final double TRUST = 3;

    /** A worst case is forgotten for the next step if it leaves more than this share of its row. */
    private static final double SLACK_ROW = 0.05;

    private static final double PARTS_OF_KW = 1e6;
    private static final int HALVINGS = 40;

    /**
     * The answer, and a start for a like step.
     *
     * @param sharedKw each site's import and then its export, with 0 on a side that is not asked for
     */
    record Result(double[] sharedKw, List<WorstCase> binding) {}

    private final EnvelopeProblem problem;
    private final Connections connections;
    private final LimitScreen screen;
    private final int step;
    private final Deadline deadline;
    private final Memory memory;
    private final double[] mostKw;
    private final double[] givenKw;
    private final LoadJumps jumps;
    private final BitSet crossedJumps = new BitSet();
    private List<WorstCase> known = List.of();
    private boolean zeroIsSafe;
    private double growth = TRUST;
    private int nearRounds;

    StepEnvelopes(
            EnvelopeProblem problem,
            Connections connections,
            LimitScreen screen,
            int step,
            Deadline deadline,
            Memory memory) {
        this.problem = problem;
        this.connections = connections;
        this.screen = screen;
        this.step = step;
        this.deadline = deadline;
        this.memory = memory;
        jumps = new LoadJumps(problem.series().flow());
        mostKw = problem.mostKw(step);
        givenKw = problem.givenKw(step);
    }

    /** Some envelopes, with the flows that have been solved within them. */
    private final class Trial implements AutoCloseable {
        private final MemoryLease lease = new MemoryLease(memory);
        private final Uses uses;
        private final UseFlows flows;
        private final WorstCaseSearch search;

        Trial(double[] sharedKw, BitSet allowedFor) {
            uses = new Uses(connections, step, Vectors.plus(givenKw, 1, sharedKw));
            flows = new UseFlows(problem.series(), step, connections, jumps, deadline, lease);
            search = new WorstCaseSearch(flows, uses, problem.limits(), allowedFor);
        }

        List<WorstCase> scan() throws UseFlows.Collapse {
            return new LimitScan(screen, flows, uses, search).run();
        }

        @Override
        public void close() {
            lease.close();
        }
    }

    /** @param like the result of a step that is probably much the same */
    Result solve(@Nullable Result like) {
        boolean warm = like != null
                && IntStream.range(0, mostKw.length).allMatch(j -> mostKw[j] == 0 || like.sharedKw()[j] > 0);
        known = like == null ? List.of() : like.binding();
        double[] kw = like != null && warm ? fitted(like.sharedKw()) : firstGuess();
        double[] solvable = new double[kw.length];
        boolean far = !warm;
        boolean collapsed = false;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            try (Trial trial = new Trial(kw, crossedJumps)) {
                double before = worstExcess();
                renewKnown(trial);
                if (round >= FREE_ROUNDS && worstExcess() > Math.max(before, OperatingLimits.TOLERANCE)) {
                    growth = Math.sqrt(growth);
                }
                double[] next = share(trial, kw);
                boolean settled = known.stream().noneMatch(WorstCase::breaksLimit) && hardlyBetter(kw, next);
                if (settled || far || collapsed) {
                    List<WorstCase> broken = trial.scan();
                    if (settled && !crossesNewJumps(trial) && broken.isEmpty()) {
                        return new Result(kw, binding(trial, kw));
                    }
                    remember(broken);
                    next = broken.isEmpty() ? next : share(trial, kw);
                }
                far = isFar(kw, next);
                nearRounds += (far || settled) && round < MOST_ROUNDS / 3 ? 0 : 1;
                solvable = kw;
                kw = next;
            } catch (UseFlows.Collapse e) {
                requireZeroIsSafe();
                collapsed = true;
                growth = Math.sqrt(growth);
                double[] inside = new double[kw.length];
                for (int j = 0; j < kw.length; j++) {
                    inside[j] = solvable[j] < kw[j] ? (solvable[j] + kw[j]) / 2 : kw[j] / Math.max(growth, 1.01);
                }
                kw = fitted(inside);
            }
        }
        requireZeroIsSafe();
        throw Refusal.unanswerable(
                "limits-undecided",
                "/network",
                "the search for safe envelopes did not settle "
                        + problem.series().when().apply(step));
    }

    /** From now on they are allowed for. Only settled envelopes count, as an early guess may cross many more. */
    private boolean crossesNewJumps(Trial trial) {
        int before = crossedJumps.cardinality();
        crossedJumps.or(trial.flows.crossedJumps());
        return crossedJumps.cardinality() > before;
    }

    private int impatience() {
        return Math.max(0, nearRounds - PATIENCE);
    }

    /** Equal envelopes, halved until the limits hold when all sites import, and when all export. */
    private double[] firstGuess() {
        requireZeroIsSafe();
        double levelKw = Vectors.largestMagnitude(mostKw);
        for (int k = 0; k < HALVINGS && !keepsLimitsInFullUse(EqualShares.levelled(levelKw, levelKw, mostKw)); k++) {
            levelKw /= 2;
        }
        return fitted(Vectors.filled(mostKw.length, levelKw));
    }

    private boolean keepsLimitsInFullUse(double[] kw) {
        try (Trial trial = new Trial(kw, new BitSet())) {
            for (int side : new int[] {1, -1}) {
                double[] values = trial.flows
                        .at(trial.uses.cornerFor(Vectors.filled(connections.count(), side)))
                        .state()
                        .values();
                if (problem.limits().worstExcess(trial.flows.quantities(), values) > OperatingLimits.TOLERANCE) {
                    return false;
                }
            }
            return true;
        } catch (UseFlows.Collapse e) {
            return false;
        }
    }

    private void renewKnown(Trial trial) throws UseFlows.Collapse {
        List<WorstCase> renewed = new ArrayList<>();
        for (WorstCase earlier : known) {
            renewed.add(trial.search.renew(earlier));
        }
        known = List.of();
        remember(renewed);
    }

    private void remember(List<WorstCase> cases) {
        List<WorstCase> all = new ArrayList<>(known);
        for (WorstCase found : cases) {
            if (all.stream().noneMatch(found::repeats)) {
                all.add(found);
            }
        }
        known = all;
    }

    /** The fairest envelopes under the known worst cases, each taken as a straight line. */
    private double[] share(Trial trial, double[] kw) {
        double aim = impatience() == 0 ? 0 : Math.scalb(OperatingLimits.TOLERANCE / 4, impatience());
        List<double[]> rows = new ArrayList<>();
        for (WorstCase worst : known) {
            double[] rates = trial.uses.ratesFor(worst.slopes());
            double used = Vectors.dot(rates, kw);
            double room = used - worst.excess() - aim;
            if (room <= used / TRUST) {
                requireZeroIsSafe();
                room = used / TRUST;
            }
            if (room > 0) {
                rows.add(Vectors.scaled(1 / room, rates));
            }
        }
        double[] reachKw = new double[kw.length];
        Arrays.setAll(reachKw, j -> Math.min(mostKw[j], growth * kw[j]));
        return fitted(
                problem.fairness() == Fairness.EQUAL
                        ? EqualShares.under(rows, reachKw)
                        : ProportionalShares.under(rows, reachKw, deadline));
    }

    /** Within the sites' own limits, alike if they must be, and rounded down as the answer will show them. */
    private double[] fitted(double[] kw) {
        double[] highest = new double[2];
        IntStream.range(0, kw.length).forEach(j -> highest[j % 2] = Math.max(highest[j % 2], kw[j]));
        double[] fitted = new double[kw.length];
        for (int j = 0; j < kw.length; j++) {
            double own = problem.fairness() == Fairness.EQUAL ? highest[j % 2] : kw[j];
            fitted[j] = own >= mostKw[j] ? mostKw[j] : Math.floor(own * PARTS_OF_KW) / PARTS_OF_KW;
        }
        return fitted;
    }

    private boolean hardlyBetter(double[] from, double[] to) {
        DoubleSummaryStatistics growths = growths(from, to).summaryStatistics();
        return growths.getAverage() <= Math.scalb(SETTLED, impatience())
                && growths.getMax() <= Math.scalb(SETTLED_EACH, impatience());
    }

    private static boolean isFar(double[] from, double[] to) {
        return growths(from, to).map(Math::abs).average().orElse(0) > FAR;
    }

    private static DoubleStream growths(double[] from, double[] to) {
        return IntStream.range(0, from.length).filter(j -> from[j] > 0).mapToDouble(j -> to[j] / from[j] - 1);
    }

    private double worstExcess() {
        return known.stream().mapToDouble(WorstCase::excess).max().orElse(0);
    }

    private List<WorstCase> binding(Trial trial, double[] kw) {
        return known.stream()
                .filter(worst -> -worst.excess() <= SLACK_ROW * Vectors.dot(trial.uses.ratesFor(worst.slopes()), kw))
                .toList();
    }

    /** Refuses the step if a limit is broken with nothing shared out. */
    private void requireZeroIsSafe() {
        if (zeroIsSafe) {
            return;
        }
        try (Trial trial = new Trial(new double[mostKw.length], new BitSet())) {
            trial.scan().stream()
                    .max(Comparator.comparingDouble(WorstCase::excess))
                    .ifPresent(worst -> {
                        throw NoEnvelopes.refusal(problem, step, worst);
                    });
        } catch (UseFlows.Collapse e) {
            throw e.state().refusal(problem.series().when().apply(step) + ", even with envelopes of 0");
        }
        zeroIsSafe = true;
    }
}
