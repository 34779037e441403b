package dev.flexsum.device.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;

class SeriesTest {
    private static final OffsetDateTime NOON = OffsetDateTime.parse("2026-06-01T12:00:00+02:00");
    private static final Series HOURLY = hourly(4, 8, 2);

    private static Series hourly(double... values) {
        return new Series.Stepped(NOON, Duration.ofHours(1), values);
    }

    private static Horizon from(int minutesPastNoon, int stepMinutes, int steps) {
        return new Horizon(
                NOON.plusMinutes(minutesPastNoon).withOffsetSameInstant(ZoneOffset.UTC),
                Duration.ofMinutes(stepMinutes),
                steps);
    }

    @Test
    void isAveragedOverStepsThatStraddleItsOwn() {
        assertThat(HOURLY.mean(from(15, 60, 2))).containsExactly(5, 6.5);
        assertThat(HOURLY.mean(from(30, 150, 1))).containsExactly(new double[] {4.8}, within(1e-15));
        assertThat(HOURLY.mean(from(30, 30, 4))).containsExactly(4, 8, 8, 2);
    }

    @Test
    void givesItsExtremesWithinEachStep() {
        assertThat(HOURLY.least(from(30, 60, 2))).containsExactly(4, 2);
        assertThat(HOURLY.most(from(0, 60, 3))).containsExactly(4, 8, 2);
        assertThat(HOURLY.atEnds(from(0, 60, 3))).containsExactly(8, 2, 2);
    }

    @Test
    void coversOnlyWhatLiesWhollyWithinIt() {
        assertThat(HOURLY.covers(from(0, 90, 2))).isTrue();
        assertThat(HOURLY.covers(from(1, 90, 2))).isFalse();
        assertThat(HOURLY.covers(from(-1, 15, 1))).isFalse();
    }
}
