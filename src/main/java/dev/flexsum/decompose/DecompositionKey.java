package dev.flexsum.decompose;

import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** All that a decomposition depends on, as a key: equal contents have equal boxes. It shares the set's arrays. */
public final class DecompositionKey {
    private static final int OVERHEAD_BYTES = 48;

    private final Class<? extends FlexSet> kind;
    private final double[][] numbers;
    private final DecompositionParameters parameters;
    private final int hash;

    public DecompositionKey(FlexSet set, DecompositionParameters parameters) {
        this.kind = set.getClass();
        this.numbers = numbersOf(set);
        this.parameters = parameters;
        this.hash = 31 * Arrays.deepHashCode(numbers) + parameters.hashCode();
    }

    private static double[][] numbersOf(FlexSet set) {
        if (set instanceof Polygon polygon) {
            double[] vertices = new double[2 * polygon.vertexCount()];
            Arrays.setAll(vertices, i -> i % 2 == 0 ? polygon.kw(i / 2) : polygon.kvar(i / 2));
            return polygon.vertexCount() > 2 ? new double[][] {vertices} : new double[][] {vertices, polygon.natural()};
        }
        if (set instanceof StorageSet store) {
            double[] scalars = DoubleStream.concat(
                            DoubleStream.of(store.start(), store.goal()),
                            Arrays.stream(store.laws())
                                    .flatMapToDouble(law -> DoubleStream.of(law.keep(), law.gain(), law.drain())))
                    .toArray();
            return new double[][] {store.lowKw(), store.highKw(), store.floor(), store.ceiling(), store.drift(), scalars
            };
        }

        if (set instanceof Polytope polytope) {
            double[][] rows = Arrays.copyOf(polytope.a(), polytope.a().length + 1);
            rows[rows.length - 1] = polytope.b();
            return rows;
        }
        BoxSet box = (BoxSet) set;
        return new double[][] {box.bounds().lower(), box.bounds().upper()};
    }

    /** The heap that it keeps alive. */
    public long bytes() {
        return OVERHEAD_BYTES
                + Arrays.stream(numbers)
                        .mapToLong(row -> Memory.bytesOfArray(row.length))
                        .sum();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof DecompositionKey key
                && hash == key.hash
                && kind.equals(key.kind)
                && parameters.equals(key.parameters)
                && Arrays.deepEquals(numbers, key.numbers);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
