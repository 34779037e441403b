package dev.flexsum.formats.pandapower;

import static dev.flexsum.formats.pandapower.SequenceMatrix.ONE;
import static dev.flexsum.formats.pandapower.SequenceMatrix.polar;
import static dev.flexsum.formats.pandapower.SequenceMatrix.times;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import dev.flexsum.network.Branch;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;

/**
 * Transformers of two and three windings. Each is a circuit in per unit of 1 MVA, behind an ideal transformer at each winding
 * that holds its rated voltage, its tap and its phase shift. The negative sequence is shifted the other way.
 */
final class TransformerTables {
    private static final List<String> TWO = List.of("hv", "lv");
    private static final List<String> THREE = List.of("hv", "mv", "lv");
    private static final int STAR = 3;
    private static final Complex_F64 NONE = new Complex_F64();

    /** No part of a split impedance is smaller, so that each has an admittance. */
    private static final double LEAST_SHARE = 1e-6;

    private final NetFile file;
    private final BusTable buses;
    private final SwitchTable switches;
    private final TapTables taps;
    private final RunOptions options;
    private final Notes notes;

    TransformerTables(NetFile file, BusTable buses, SwitchTable switches, RunOptions options, Notes notes) {
        this.file = file;
        this.buses = buses;
        this.switches = switches;
        this.taps = new TapTables(file, notes);
        this.options = options;
        this.notes = notes;
    }

    List<SequenceBranch> read() {
        List<SequenceBranch> branches = new ArrayList<>();
        for (NetRow row : file.rows("trafo")) {
            if (buses.connects(row, "hv_bus", "lv_bus")) {
                branches.add(twoWinding(row));
            }
        }
        for (NetRow row : file.rows("trafo3w")) {
            if (buses.connects(row, "hv_bus")) {
                branches.add(threeWinding(row));
            }
        }
        return branches;
    }

    private SequenceBranch twoWinding(NetRow row) {
        double parallel = row.positive("parallel", 1);
        double mva = row.positive("sn_mva") * parallel;
        Complex_F64 impedance = times(shortCircuit(taps.impedancesOf(row), "vk_percent", "vkr_percent"), 1 / mva);
        Complex_F64 hvPart = new Complex_F64(
                impedance.real * share(row, "leakage_resistance_ratio_hv"),
                impedance.imaginary * share(row, "leakage_reactance_ratio_hv"));
        Complex_F64 hv = times(taps.factor(row, "hv"), row.positive("vn_hv_kv"));
        Complex_F64 lv = times(taps.factor(row, "lv"), row.positive("vn_lv_kv")).times(lag(row, "shift_degree"));
        SequenceMatrix positive = twoPort(impedance, hvPart, times(magnetising(row, row.positive("sn_mva")), parallel))
                .inSiemens(hv, lv);

        NetRow given = file.zeroSequenceOf(row, "vk0_percent");
        Complex_F64 zero = given.number("vk0_percent", 0) == 0 ? assumedZero(impedance) : zeroImpedance(given, mva);
        double hvShare = share(given, "si0_hv_partial");
        double magnetisingRatio = given.number("mag0_percent", 0);
        Complex_F64 core = magnetisingRatio == 0
                ? NONE
                : ONE.divide(polar(
                        zero.getMagnitude() * magnetisingRatio,
                        Math.toDegrees(Math.atan2(1, given.number("mag0_rx", 0)))));
        VectorGroup group = groupOf(file.zeroSequenceOf(row, "vector_group"), TWO);
        SequenceMatrix zeroSequence = group.zeroSequence(List.of(times(zero, hvShare), times(zero, 1 - hvShare)), core)
                .inSiemens(hv.getMagnitude(), polarity(row, "shift_degree") * lv.getMagnitude());
        double rated = mva * row.positive("df", 1);
        return branch(
                row,
                TWO,
                new double[] {rated, rated},
                k -> group.earths(k, magnetisingRatio != 0),
                zeroSequence,
                positive);
    }

    /** Three two-winding transformers that meet at a star point, which is rated as the high-voltage winding is. */
    private SequenceBranch threeWinding(NetRow row) {
        double[] mva = THREE.stream()
                .mapToDouble(side -> row.positive("sn_" + side + "_mva"))
                .toArray();
        List<Complex_F64> legs = legs(taps.impedancesOf(row), "", mva);
        String lossSide =
                (row.lacks("loss_side") ? options.lossSide() : row.text("loss_side")).toLowerCase(Locale.ROOT);
        if (!THREE.contains(lossSide) && !lossSide.equals("star")) {
            throw row.refusal("loss_side", "must be hv, mv, lv or star, not " + Faults.quote(lossSide));
        }
        double starKv = row.positive("vn_hv_kv");
        SequenceMatrix positive = new SequenceMatrix(STAR + 1);
        if (lossSide.equals("star")) {
            positive.shunt(STAR, times(magnetising(row, mva[0]), 1 / (starKv * starKv)));
        }
        double[] zeroKv = new double[STAR];
        boolean tapAtStar = row.flag("tap_at_star_point", false);
        for (int k = 0; k < STAR; k++) {
            String side = THREE.get(k);
            String shift = "shift_" + side + "_degree";
            Complex_F64 tap = taps.factor(row, side);
            Complex_F64 rated = times(lag(row, shift), row.positive("vn_" + side + "_kv"));
            Complex_F64 core = lossSide.equals(side) ? magnetising(row, mva[k]) : NONE;
            SequenceMatrix leg = twoPort(legs.get(k), times(legs.get(k), 0.5), core)
                    .inSiemens(tapAtStar ? rated : rated.times(tap), times(tapAtStar ? ONE.divide(tap) : ONE, starKv));
            positive.add(leg, k, STAR);
            zeroKv[k] = polarity(row, shift) * rated.times(tap).getMagnitude();
        }
        VectorGroup group = groupOf(row, THREE);
        List<Complex_F64> zeroLegs = row.number("vk0_hv_percent", 0) == 0 ? assumedZero(legs) : legs(row, "0", mva);
        return branch(
                row,
                THREE,
                mva,
                k -> group.earths(k, false),
                group.zeroSequence(zeroLegs, NONE).inSiemens(zeroKv),
                positive.eliminate(STAR));
    }

    /** The columns hv, mv and lv are for the pairs hv-mv, mv-lv and lv-hv, each on the smaller rating of the two. */
    private static List<Complex_F64> legs(NetRow row, String sequence, double[] mva) {
        List<Complex_F64> pairs = IntStream.range(0, STAR)
                .mapToObj(k -> {
                    String column = sequence + "_" + THREE.get(k) + "_percent";
                    return times(
                            shortCircuit(row, "vk" + column, "vkr" + column),
                            1 / Math.min(mva[k], mva[(k + 1) % STAR]));
                })
                .toList();
        double least = LEAST_SHARE * pairs.get(0).getMagnitude();
        return IntStream.range(0, STAR)
                .mapToObj(k ->
                        times(pairs.get(k).plus(pairs.get((k + 2) % STAR)).minus(pairs.get((k + 1) % STAR)), 0.5))
                .map(leg -> leg.getMagnitude() < least ? new Complex_F64(0, least) : leg)
                .toList();
    }

    private SequenceBranch branch(
            NetRow row,
            List<String> sides,
            double[] mva,
            IntPredicate earths,
            SequenceMatrix zero,
            SequenceMatrix positive) {
        List<SequenceBranch.End> ends = IntStream.range(0, sides.size())
                .mapToObj(k -> switches.end(
                        row,
                        sides.get(k) + "_bus",
                        1000 * mva[k] / (Math.sqrt(3) * row.positive("vn_" + sides.get(k) + "_kv")),
                        earths.test(k)))
                .toList();
        return new SequenceBranch(row.id(), Branch.Kind.TRANSFORMER, ends, zero, positive, positive.transposed());
    }

    private SequenceMatrix twoPort(Complex_F64 impedance, Complex_F64 firstPart, Complex_F64 magnetising) {
        SequenceMatrix matrix = new SequenceMatrix(3);
        if (options.piModel()) {
            return matrix.series(0, 1, impedance)
                    .shunt(0, times(magnetising, 0.5))
                    .shunt(1, times(magnetising, 0.5));
        }
        return matrix.series(0, 2, firstPart)
                .series(1, 2, impedance.minus(firstPart))
                .shunt(2, magnetising)
                .eliminate(2);
    }

    /** In per unit of the rating. */
    private static Complex_F64 shortCircuit(NetRow row, String whole, String real) {
        return shortCircuit(row, whole, real, row.number(real));
    }

    private static Complex_F64 shortCircuit(NetRow row, String whole, String real, double realPercent) {
        double percent = row.number(whole);
        if (percent == 0 || Math.abs(realPercent) > Math.abs(percent)) {
            throw row.refusal(whole, "must not be 0, nor smaller than " + real);
        }
        double reactive = Math.signum(percent) * Math.sqrt(percent * percent - realPercent * realPercent);
        return new Complex_F64(realPercent / 100, reactive / 100);
    }

    private static Complex_F64 zeroImpedance(NetRow row, double mva) {
        double real = row.number("vkr0_percent", 0);
        return times(
                shortCircuit(row, "vk0_percent", "vkr0_percent", real == 0 ? row.number("vkr_percent") : real),
                1 / mva);
    }

    private <T> T assumedZero(T positive) {
        notes.add("a transformer without zero-sequence short-circuit voltages has those of the positive sequence");
        return positive;
    }

    /** The admittance of the core, in MVA at the rated voltage. */
    private static Complex_F64 magnetising(NetRow row, double mva) {
        double iron = row.number("pfe_kw", 0) / 1000;
        double whole = row.number("i0_percent", 0) / 100 * mva;
        return new Complex_F64(iron, -Math.sqrt(Math.max(0, whole * whole - iron * iron)));
    }

    private static double share(NetRow row, String column) {
        double share = row.number(column, 0.5);
        if (share < 0 || share > 1) {
            throw row.refusal(column, "must be from 0 to 1, not " + Faults.number(share));
        }
        return Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share));
    }

    private Complex_F64 lag(NetRow row, String column) {
        return polar(1, options.angles() ? -row.number(column, 0) : 0);
    }

    /** Between two wyes, a shift of 60°, 180° or 300° comes from a reversed winding, which reverses the zero sequence too. */
    private double polarity(NetRow row, String column) {
        return options.angles() && Math.floorMod(Math.round(row.number(column, 0)), 120) == 60 ? -1 : 1;
    }

    private VectorGroup groupOf(NetRow row, List<String> sides) {
        String text = row.text("vector_group");
        return VectorGroup.parse(text, sides.size()).orElseGet(() -> {
            notes.add(
                    "a transformer without a known vector_group is a Dyn, or with three windings a Dynyn, at the file's phase shift");
            if (!text.isEmpty()) {
                notes.addItem(
                        "these vector groups are not one of D, Y, YN, Z and ZN for each winding", Faults.quote(text));
            }
            return VectorGroup.usual(sides.size());
        });
    }
}
