package dev.flexsum.testing;

import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.LoadModel;
import dev.flexsum.network.Source;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.flow.FlowState;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Small feeders, written straight as admittances. */
public final class Feeders {
    public static final double VOLTS = 230;

    private Feeders() {}

    /** The inverse of a transposed three-phase impedance, given by sequence. */
    public static ZMatrixRMaj admittance(double r1, double x1, double r0, double x0) {
        ZMatrixRMaj z = new ZMatrixRMaj(3, 3);
        for (int i = 0; i < 9; i++) {
            int own = i / 3 == i % 3 ? 1 : 0;
            z.set(i / 3, i % 3, own * r1 + (r0 - r1) / 3, own * x1 + (x0 - x1) / 3);
        }
        CommonOps_ZDRM.invert(z);
        return z;
    }

    public static Terminal abc(int bus) {
        return new Terminal(bus, new int[] {1, 2, 3});
    }

    public static Source source(int bus, ZMatrixRMaj admittance) {
        ZMatrixRMaj volts = new ZMatrixRMaj(3, 1);
        for (int k = 0; k < 3; k++) {
            volts.set(k, 0, VOLTS * Math.cos(-2 * Math.PI * k / 3), VOLTS * Math.sin(-2 * Math.PI * k / 3));
        }
        return new Source("grid" + bus, abc(bus), volts, admittance, 1);
    }

    public static Branch line(String id, int from, int to, ZMatrixRMaj series, double amperes) {
        ZMatrixRMaj y = new ZMatrixRMaj(6, 6);
        for (int i = 0; i < 6; i++) {
            for (int j = 0; j < 6; j++) {
                int sign = i / 3 == j / 3 ? 1 : -1;
                y.set(i, j, sign * series.getReal(i % 3, j % 3), sign * series.getImag(i % 3, j % 3));
            }
        }
        return new Branch(id, Branch.Kind.LINE, List.of(abc(from), abc(to)), y, 3, new double[] {amperes, amperes});
    }

    public static List<Bus> buses(int count) {
        return IntStream.range(0, count)
                .mapToObj(bus -> new Bus("b" + bus, VOLTS, null))
                .toList();
    }

    /** A random tree from bus 0 with some loops closed, and loads of every kind, wye and delta. */
    public static Feeder random(Random random, int buses, int loops, int loads) {
        List<Branch> lines = new ArrayList<>();
        for (int k = 1; k < buses + loops; k++) {
            int to = k < buses ? k : 1 + random.nextInt(buses - 1);
            int from = k < buses ? Math.max(0, to - 1 - random.nextInt(4)) : random.nextInt(to);
            double r = (0.1 + random.nextDouble()) * 0.4 / buses;
            lines.add(line("l" + k, from, to, admittance(r, r / 3, 3 * r, r), 200));
        }
        List<LoadModel.Zip> laws = List.of(
                LoadModel.Zip.POWER, LoadModel.Zip.CURRENT, LoadModel.Zip.IMPEDANCE, new LoadModel.Zip(0, 0, 0.8));
        List<BackgroundLoad> background = new ArrayList<>();
        for (int k = 0; k < loads; k++) {
            int phase = 1 + random.nextInt(3);
            boolean delta = random.nextInt(3) == 0;
            double kw = (random.nextDouble() - 0.2) * 60 / loads;
            background.add(new BackgroundLoad(
                    "load" + k,
                    1 + random.nextInt(buses - 1),
                    new int[] {phase},
                    new int[] {delta ? phase % 3 + 1 : 0},
                    kw,
                    kw / 3,
                    delta ? VOLTS * Math.sqrt(3) : VOLTS,
                    new LoadModel(laws.get(random.nextInt(4)), laws.get(random.nextInt(4)), 0.5, 0.95, 1.05, 0),
                    kw < 0));
        }
        return new Feeder(buses(buses), List.of(source(0, admittance(0.003, 0.01, 0.003, 0.01))), lines, background);
    }

    /** The same state, or its refusal. */
    public static FlowState converged(FlowState state) {
        if (!state.converged()) {
            throw state.refusal("now");
        }
        return state;
    }
}
