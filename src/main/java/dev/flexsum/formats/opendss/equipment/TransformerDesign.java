package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ojalgo.scalar.ComplexNumber;

/** What a transformer and a transformer code say alike. */
final class TransformerDesign {
    private static final double NORMAL_OVERLOAD = 1.1;
    private static final int MOST_PAIRS = CircuitElement.MOST_TERMINALS * (CircuitElement.MOST_TERMINALS - 1) / 2;

    private List<Winding> windings = List.of(new Winding(), new Winding());
    private int active;

    /** Per unit of the first winding's rating, by pair of windings: 1-2, 1-3 and so on, and then 2-3. */
    private double[] reactances = new double[MOST_PAIRS];

    private double coreLossPu;
    private double magnetisingPu;
    private double antifloatPu = 1e-6;
    private double normalKva = NORMAL_OVERLOAD * new Winding().kva;

    TransformerDesign() {
        Arrays.setAll(reactances, TransformerDesign::defaultReactance);
    }

    TransformerDesign copy() {
        TransformerDesign copy = new TransformerDesign();
        copy.windings = windings.stream().map(Winding::copy).toList();
        copy.reactances = reactances.clone();
        copy.coreLossPu = coreLossPu;
        copy.normalKva = normalKva;
        copy.takeShuntReactances(this);
        return copy;
    }

    void takeShuntReactances(TransformerDesign other) {
        magnetisingPu = other.magnetisingPu;
        antifloatPu = other.antifloatPu;
    }

    boolean set(String property, Argument value) {
        switch (property) {
            case "windings" -> {
                windings = Stream.generate(Winding::new)
                        .limit(value.integer(2, CircuitElement.MOST_TERMINALS))
                        .toList();
                active = Math.min(active, windings.size() - 1);
            }
            case "wdg" -> active = value.integer(1, windings.size()) - 1;
            case "kva" -> setKva(value.positive());
            case "conns", "kvs", "kvas", "taps", "%rs" -> {
                String single = property.substring(0, property.length() - 1);
                forEachWinding(value, (item, winding) -> windings.get(winding).set(single, item));
                normalKva = single.equals("kva") ? NORMAL_OVERLOAD * windings.get(0).kva : normalKva;
            }
            case "xhl", "x12" -> setReactance(0, value);
            case "xht", "x13" -> setReactance(1, value);
            case "xlt", "x23" -> setReactance(2, value);
            case "xscarray" -> {
                double[] percents = value.numbers(MOST_PAIRS);
                IntStream.range(0, percents.length).forEach(pair -> reactances[pair] = percents[pair] / 100);
            }
            case "%loadloss" -> windings.subList(0, 2).forEach(winding -> winding.resistancePu = value.number() / 200);
            case "%noloadloss" -> coreLossPu = value.number() / 100;
            case "%imag" -> magnetisingPu = value.number() / 100;
            case "ppm_antifloat" -> antifloatPu = value.number() / 1e6;
            case "normhkva" -> normalKva = value.notNegative();
            default -> {
                return windings.get(active).set(property, value);
            }
        }
        return true;
    }

    private static double defaultReactance(int pair) {
        return pair == 0 ? 0.07 : pair == 1 ? 0.35 : 0.3;
    }

    private void setReactance(int pair, Argument percent) {
        if (percent.number() == 0) {
            percent.note("as in OpenDSS, a transformer's reactance of 0 stands for the default");
        }
        reactances[pair] = percent.number() == 0 ? defaultReactance(pair) : percent.number() / 100;
    }

    /** The first winding's rating goes to all, and two windings always have the same. */
    private void setKva(double kva) {
        (active == 0 || windings.size() == 2 ? windings : List.of(windings.get(active)))
                .forEach(winding -> winding.kva = kva);
        normalKva = active == 0 ? NORMAL_OVERLOAD * kva : normalKva;
    }

    /** As in OpenDSS, the last winding is the active one afterwards. */
    void forEachWinding(Argument array, ObjIntConsumer<Argument> action) {
        List<Argument> items = array.items();
        if (items.size() > windings.size()) {
            array.note("as in OpenDSS, the members of an array beyond the transformer's windings were left out");
        }
        for (int winding = 0; winding < Math.min(items.size(), windings.size()); winding++) {
            action.accept(items.get(winding), winding);
        }
        active = windings.size() - 1;
    }

    List<Winding> windings() {
        return windings;
    }

    int activeWinding() {
        return active;
    }

    /** The power that a winding may carry for long. */
    double normalKva(int winding) {
        return normalKva * windings.get(winding).kva / windings.get(0).kva;
    }

    /** The inductive susceptance that ties a winding to the ground. */
    double antifloatPu() {
        return antifloatPu;
    }

    /** The admittances between the windings, per unit. The core lies at the second. */
    ZMatrixRMaj admittancePu(double frequencyRatio) {
        int others = windings.size() - 1;
        ZMatrixRMaj fromFirst = Admittances.inverse(Admittances.matrix(
                others,
                (i, j) -> leakage(0, i + 1, frequencyRatio)
                        .add(leakage(0, j + 1, frequencyRatio))
                        .subtract(leakage(Math.min(i, j) + 1, Math.max(i, j) + 1, frequencyRatio))
                        .divide(2.0)));
        ZMatrixRMaj admittance = new ZMatrixRMaj(others + 1, others + 1);
        for (int i = 1; i <= others; i++) {
            for (int j = 1; j <= others; j++) {
                ComplexNumber entry = Admittances.get(fromFirst, i - 1, j - 1);
                Admittances.add(admittance, i, j, entry);
                Admittances.add(admittance, 0, 0, entry);
                Admittances.add(admittance, i, 0, entry.negate());
                Admittances.add(admittance, 0, j, entry.negate());
            }
        }
        Admittances.add(admittance, 1, 1, ComplexNumber.of(coreLossPu, -magnetisingPu / frequencyRatio));
        return admittance;
    }

    /** The short-circuit impedance between a winding and a later one. */
    private ComplexNumber leakage(int first, int second, double frequencyRatio) {
        if (first == second) {
            return ComplexNumber.ZERO;
        }
        int pair = first * (2 * windings.size() - first - 1) / 2 + second - first - 1;
        return ComplexNumber.of(
                windings.get(first).resistancePu + windings.get(second).resistancePu,
                reactances[pair] * frequencyRatio);
    }
}
