package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * (P2) for a store, written in its states so that each row joins only two neighbouring steps.
 *
 * <p>The state rises with every step's power, so a box fits when its lower corner keeps the floor and its upper corner
 * the ceiling. Each step that can have width has three variables: the box's width, and how far the two corners' states
 * lie above that of a reference schedule. With a prescribed aspect, one scale replaces all the widths.
 *
 * @param steps the steps that can have width; at the others the power is the reference's
 * @param slopes by step, the state per kW that the upper corner is charged with
 * @param limits the power limits, cut by the region's window
 * @param scaling a deliverable reference schedule within those limits, and the widths to expect
 */
record StorageProgram(
        StorageSet store, int[] steps, double[] slopes, Box limits, BoxScaling scaling, double @Nullable [] aspect) {
    private static final int ROWS_PER_STEP = 7;

    Optional<Box> solve(Deadline deadline) {
        return InteriorPoint.solve(program(), deadline).map(this::box);
    }

    private LogProgram program() {
        LogProgram program =
                new LogProgram(width(steps.length - 1) + (aspect == null ? 3 : 1), ROWS_PER_STEP * steps.length);
        double state = store.start();
        for (int t = 0, link = 0; link < steps.length; t++) {
            state = store.advance(state, scaling.centre()[t], t);
            if (t == steps[link]) {
                addStep(program, link++, state);
            }
        }
        if (aspect != null) {
            program.maximiseLogOf(width(0), scaling.timesFitting(aspect));
        }
        return program;
    }

    private void addStep(LogProgram program, int link, double state) {
        int t = steps[link];
        StateLaw law = store.law(t);
        double keep = keep(link);
        double change = law.change(scaling.centre()[t]);
        double typical = scaling.widths()[t];
        double typicalState = typical * law.gain();
        program.plus(-1, lower(link)).atMost(state - store.floor()[t], typicalState);
        program.plus(1, upper(link)).atMost(store.ceiling()[t] - state, typicalState);
        program.plus(keep, lower(link - 1))
                .plus(-1, lower(link))
                .atMost(change - law.change(limits.lower()[t]), typicalState);
        program.plus(-keep, upper(link - 1))
                .plus(1, upper(link))
                .atMost(slopes[t] * limits.upper()[t] - change, typicalState);
        if (limits.lower()[t] < 0) {
            addWidth(program, link, law.drain());
        }
        if (limits.lower()[t] >= 0 || (limits.upper()[t] > 0 && law.gain() < law.drain())) {
            addWidth(program, link, law.gain());
        }
        if (aspect == null) {
            program.maximiseLogOf(width(link), typical);
        }
    }

    /** The lower corner's power must earn the lower state's change at this slope: {@code width + lower ≤ upper}. */
    private void addWidth(LogProgram program, int link, double slope) {
        int t = steps[link];
        double keep = keep(link);
        double change = store.law(t).change(scaling.centre()[t]);
        program.plus(-keep / slope, lower(link - 1))
                .plus(keep / slopes[t], upper(link - 1))
                .plus(aspect == null ? 1 : aspect[t], width(link))
                .plus(1 / slope, lower(link))
                .plus(-1 / slopes[t], upper(link))
                .atMost(change / slopes[t] - change / slope, scaling.widths()[t]);
    }

    private Box box(double[] x) {
        Box box = new Box(scaling.centre().clone(), scaling.centre().clone());
        for (int link = 0; link < steps.length; link++) {
            int t = steps[link];
            double rise = x[upper(link)] - (link == 0 ? 0 : keep(link) * x[upper(link - 1)]);
            double kw = (store.law(t).change(scaling.centre()[t]) + rise) / slopes[t];
            box.upper()[t] = Vectors.min(kw, limits.upper()[t]);
            box.lower()[t] = Vectors.max(kw - x[width(link)] * (aspect == null ? 1 : aspect[t]), limits.lower()[t]);
        }
        return box;
    }

    /** The share of the previous link's state that is left at this one. */
    private double keep(int link) {
        int gap = link == 0 ? 1 : steps[link] - steps[link - 1];
        double keep = store.laterLaw().keep();
        return gap == 1 ? keep : Math.pow(keep, gap);
    }

    private int width(int link) {
        return aspect == null ? 3 * link : 2 * steps.length;
    }

    /** Negative before the first link, where both corners have the reference's state. */
    private int lower(int link) {
        return aspect == null ? 3 * link + 1 : 2 * link;
    }

    private int upper(int link) {
        return lower(link) + 1;
    }
}
