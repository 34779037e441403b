package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** (P2) for a set that is itself a box, where only a prescribed aspect leaves anything to do. */
final class BoxInBoxFitter implements BoxFitter {
    private final Box set;
    private final double @Nullable [] aspect;

    BoxInBoxFitter(Box set, double @Nullable [] aspect) {
        this.set = set;
        this.aspect = Arrays.stream(set.widths()).allMatch(width -> width > 0) ? aspect : null;
    }

    @Override
    public Box largest() {
        return shaped(set);
    }

    @Override
    public Optional<Box> largestIn(Box window, double[] leastWidths) {
        return aspect == null ? Optional.empty() : Optional.of(shaped(set.intersection(window)));
    }

    private Box shaped(Box region) {
        if (aspect == null) {
            return region;
        }
        BoxScaling scaling = BoxScaling.of(region);
        return new BoxScaling(scaling.centre(), Vectors.scaled(scaling.timesFitting(aspect), aspect))
                .box()
                .intersection(region);
    }
}
