package dev.flexsum.benchmark;

import dev.flexsum.decompose.Decomposer;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The work for one device. Each call takes the next of many, so that the processor cannot learn one's branches. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class Kernels {
    private static final int DEVICES = 1024;
    private static final Horizon DAY = SyntheticFleet.day(96);
    private static final DecompositionBudget UNLIMITED = new DecompositionBudget(Integer.MAX_VALUE, Deadline.never());

    private final SyntheticFleet town = new SyntheticFleet(1, true);
    private final List<Device> batteries = town.devices(DEVICES, List.of(SyntheticFleet.Kind.BATTERY), 1);
    private final List<FlexSet> stores = RandomSets.over(batteries, DAY);
    private final List<FlexSet> shortStores =
            RandomSets.over(batteries, new Horizon(DAY.start(), Duration.ofMinutes(30), 6));
    private final List<Polygon> inverters = town.devices(DEVICES, List.of(SyntheticFleet.Kind.PV), 1).stream()
            .map(pv -> pv.at(new Horizon(DAY.start(), DAY.step(), 1), new InverterCircle(24), why -> {})
                    .charging())
            .toList();
    private final double[] price = town.prices(96, 0.2);
    private final double[] negativePrice = town.prices(96, 0.03);
    private final double[] target = Vectors.scaled(-40, negativePrice);
    private final double[] kw = new double[96];
    private final ProjectionJacobian jacobian = new ProjectionJacobian(96);
    private int turn;

    private <T> T next(List<T> all) {
        return all.get(turn++ & (DEVICES - 1));
    }

    @Benchmark
    public FlexSet buildSet() {
        return next(batteries).over(DAY, why -> {});
    }

    @Benchmark
    public double cheapest() {
        return next(stores).cheapest(price, kw);
    }

    @Benchmark
    public double cheapestAtNegativePrices() {
        return next(stores).cheapest(negativePrice, kw);
    }

    @Benchmark
    public double[] nearest() {
        next(stores).nearest(target, kw, jacobian);
        return kw;
    }

    @Benchmark
    public Decomposition decomposeInverter() {
        return Decomposer.decompose(next(inverters), DecompositionParameters.free(1), UNLIMITED);
    }

    @Benchmark
    public Decomposition decomposeSixStepStore() {
        return Decomposer.decompose(next(shortStores), DecompositionParameters.free(1), UNLIMITED);
    }
}
