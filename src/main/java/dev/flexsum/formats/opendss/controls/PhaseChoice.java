package dev.flexsum.formats.opendss.controls;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ojalgo.scalar.ComplexNumber;

/**
 * Which phase a control goes by.
 *
 * @param rule max, min, avg, or empty for a fixed phase
 * @param phase from 0
 */
record PhaseChoice(String rule, int phase) {
    static final PhaseChoice FIRST = new PhaseChoice("", 0);

    static PhaseChoice of(Argument value) {
        return Character.isLetter(value.initial())
                ? new PhaseChoice(value.choice("max min avg"), 0)
                : new PhaseChoice("", value.integer(1, CircuitElement.MOST_CONDUCTORS) - 1);
    }

    /** As in OpenDSS, the first stands in for a phase that is not there. */
    int among(List<ComplexNumber> byPhase) {
        Comparator<Integer> bySize =
                Comparator.comparingDouble(k -> byPhase.get(k).norm());
        Stream<Integer> all = IntStream.range(0, byPhase.size()).boxed();
        return switch (rule) {
            case "max" -> all.max(bySize).orElseThrow();
            case "min" -> all.min(bySize).orElseThrow();
            default -> phase < byPhase.size() ? phase : 0;
        };
    }

    double size(List<ComplexNumber> byPhase) {
        return rule.equals("avg")
                ? byPhase.stream().mapToDouble(ComplexNumber::norm).average().orElseThrow()
                : byPhase.get(among(byPhase)).norm();
    }
}
