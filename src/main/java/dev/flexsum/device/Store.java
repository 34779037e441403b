package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.SemiContinuousStore;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Memory;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A device with a state that must stay within limits. */
public sealed interface Store extends Device permits Battery, Ev, Thermal {
    /** The field is the state times {@code perState}. */
    record StateField(String name, double perState) {}

    /** How its state reads as one of its own fields. */
    StateField stateField();

    /** The least power at which it can run, if it has one. */
    @Nullable
    Double leastRunningKw();

    @Override
    default boolean maySwitch() {
        return leastRunningKw() != null;
    }

    /** Five arrays, and a sixth for a minimum. */
    @Override
    default long bytesOfSet(int steps) {
        return (maySwitch() ? 6 : 5) * Memory.bytesOfArray(steps);
    }

    /** Its merit order, and the tables of a dynamic programme, take some fifty numbers a step. */
    @Override
    default long bytesOfWork(Horizon horizon) {
        return 50 * Memory.bytesOfArray(horizon.steps());
    }

    /** The share of each step to which its minimum power applies. */
    default double[] shareOfSteps(Horizon horizon) {
        return Vectors.filled(horizon.steps(), 1);
    }

    /** The schedules of a set of its own that keep its minimum power. */
    default FlexSet keepingMinimum(StorageSet set, Horizon horizon, Consumer<RelaxedLimits> ifRelaxed) {
        Double minKw = leastRunningKw();
        return minKw == null || minKw == 0
                ? set
                : SemiContinuousStore.of(
                        set,
                        Vectors.scaled(minKw, shareOfSteps(horizon)),
                        steps -> ifRelaxed.accept(new RelaxedLimits(
                                null,
                                "no schedule keeps both its limits and its minimum of %s kW, so %s under that"
                                        .formatted(
                                                Faults.number(minKw),
                                                steps == 1 ? "one step falls" : steps + " steps fall"))));
    }

    /** Reports a minimum power that lies above the highest. */
    static void checkMinimum(String field, @Nullable Double minKw, String maxField, double maxKw, FieldFaults faults) {
        if (minKw != null && minKw > maxKw) {
            faults.add(field, "must not be above " + maxField + ", " + Faults.number(maxKw));
        }
    }

    /** Its limits as its owner states them, before any that is out of reach has moved. */
    StorageBuilder stated(ModelOptions options);
}
