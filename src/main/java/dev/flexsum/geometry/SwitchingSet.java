package dev.flexsum.geometry;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A set with gaps in its range of power. All that does not depend on the gaps is answered by its relaxation. */
public interface SwitchingSet extends DisjunctiveSet {

    @Override
    FlexSet relaxation();

    @Override
    default boolean switches() {
        return true;
    }

    @Override
    default FlexSet switchedAs(Supplier<double[]> point) {
        return inModesOf(point.get());
    }

    @Override
    default boolean isConvex() {
        return false;
    }

    @Override
    default int dimension() {
        return relaxation().dimension();
    }

    @Override
    default double leastCost(double[] price, double[] into) {
        return relaxation().leastCost(price, into);
    }

    @Override
    default boolean isPriced() {
        return relaxation().isPriced();
    }

    @Override
    default double cost(double[] point) {
        return relaxation().cost(point);
    }

    @Override
    default double costReach() {
        return relaxation().costReach();
    }

    @Override
    default void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        relaxation().nearest(target, into, jacobian);
    }

    @Override
    default Box bounds() {
        return relaxation().bounds();
    }

    @Override
    default Box powerRange() {
        return relaxation().powerRange();
    }

    @Override
    default double size() {
        return relaxation().size();
    }
}
