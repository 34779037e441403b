package dev.flexsum.network.flow;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.LoadModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The voltages at which a background load's power jumps, as that of some {@link LoadModel}s does at an end of its range. No
 * sensitivity shows a jump, so a search that follows them must allow for the ones that it may cross.
 */
public final class LoadJumps {
    private static final double NEGLIGIBLE = 1e-9;

    /** Its sizes are shares of the leg's nominal power. */
    private record Jump(int leg, LoadModel model, double edge, double ofKw, double ofKvar) {}

    private final List<Jump> jumps = new ArrayList<>();

    public LoadJumps(PowerFlow flow) {
        for (int leg = flow.ports().size(); leg < flow.legs().size(); leg++) {
            LoadModel model = flow.legs().get(leg).model();
            for (double edge : new double[] {model.minPu(), model.maxPu()}) {
                Jump jump =
                        new Jump(leg, model, edge, model.jumpAt(model.kw(), edge), model.jumpAt(model.kvar(), edge));
                if (edge > 0
                        && edge < LoadModel.NO_MAXIMUM
                        && Math.abs(jump.ofKw()) + Math.abs(jump.ofKvar()) > NEGLIGIBLE) {
                    jumps.add(jump);
                }
            }
        }
    }

    public boolean isEmpty() {
        return jumps.isEmpty();
    }

    /** Marks each jump by the side of it on which a state lies; one on its ramp is on both. */
    public void markSides(FlowState state, BitSet inside, BitSet outside) {
        for (int j = 0; j < jumps.size(); j++) {
            double share = insideShare(jumps.get(j), state);
            inside.set(j, inside.get(j) || share > 0);
            outside.set(j, outside.get(j) || share < 1);
        }
    }

    /** The most that some of the jumps can move a quantity from its value in a state: up for a positive sign, or else down. */
    public double mostEffect(BitSet which, FlowState state, int quantity, int sign) {
        double[] phasor = state.phasor(quantity);
        double size = Vectors.norm(phasor);
        if (size == 0) {
            return 0;
        }
        Sensitivities.Gradient byLeg = new Sensitivities(state)
                .along(
                        quantity,
                        phasor[0] / size,
                        phasor[1] / size,
                        state.flow().legs().size());
        double[] watts = state.legPower();
        double most = 0;
        for (int j : which.stream().toArray()) {
            Jump jump = jumps.get(j);
            int leg = jump.leg();
            double inward = sign
                    * (byLeg.perKw()[leg] * watts[2 * leg] * jump.ofKw()
                            + byLeg.perKvar()[leg] * watts[2 * leg + 1] * jump.ofKvar())
                    / 1000;
            double share = insideShare(jump, state);
            most += Math.max(inward * (1 - share), -inward * share);
        }
        return most;
    }

    private static double insideShare(Jump jump, FlowState state) {
        double volts = Math.hypot(state.legVolts()[2 * jump.leg()], state.legVolts()[2 * jump.leg() + 1]);
        return jump.model()
                .insideShare(volts / state.flow().legs().get(jump.leg()).ratedVolts(), jump.edge());
    }
}
