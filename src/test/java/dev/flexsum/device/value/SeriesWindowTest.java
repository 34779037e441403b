package dev.flexsum.device.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SeriesWindowTest {
    private static final OffsetDateTime START = OffsetDateTime.parse("2026-06-01T00:00:00+02:00");

    /** The series spans several chunks, and the windows begin and end anywhere in it, or beyond it. */
    @Test
    void aNameReadsAsTheScaledSeriesWrittenOutWould() {
        Random random = new Random(3);
        double[] values = random.doubles(9000, -1, 1).toArray();
        Series stored = new Series.Stepped(START, Duration.ofMinutes(10), values);
        Series writtenOut = new Series.Stepped(
                START,
                Duration.ofMinutes(10),
                Arrays.stream(values).map(value -> -1.5 * value + 2).toArray());
        for (int trial = 0; trial < 500; trial++) {
            Duration step = Duration.ofMinutes(5L * random.nextInt(1, 13));
            int steps = random.nextInt(1, 200);
            Horizon window = trial % 10 == 0
                    ? new Horizon(START.plusMinutes(90_000).minus(step.multipliedBy(steps)), step, steps)
                    : new Horizon(
                            START.plusMinutes(5L * random.nextInt(-500, 18_000)), step, steps, Duration.ofMinutes(5));

            Resolution<Series> found = new SeriesWindow(window, Map.of(), name -> Optional.of(stored))
                    .throughEnd(new Series.Named("any", -1.5, 2), Range.UNSIGNED);

            assertThat(found.whyNot().isEmpty()).isEqualTo(writtenOut.covers(window));
            if (found.whyNot().isEmpty()) {
                assertThat(found.value().mean(window)).containsExactly(writtenOut.mean(window));
                assertThat(found.value().least(window)).containsExactly(writtenOut.least(window));
                assertThat(found.value().atEnds(window)).containsExactly(writtenOut.atEnds(window));
                assertThat(found.value().splitsSteps(window)).isEqualTo(writtenOut.splitsSteps(window));
            }
        }
    }
}
