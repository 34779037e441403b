package dev.flexsum.device.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.device.StateBounds;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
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

    @Test
    void stateLimitTakesItsValuesAtTheStepsEndWhereTheTightestLeaveNoRoom() {
        StateBounds band = StateBounds.of(hourly(16, 21, 20), hourly(18, 23, 22), from(0, 60, 2));

        assertThat(band.floor()).containsExactly(21, 21);
        assertThat(band.ceiling()).containsExactly(23, 22);
    }

    @Test
    void limitsOnDifferentStepsMustNotCross() {
        List<String> faults = new ArrayList<>();
        Series high = new Series.Stepped(NOON.plusMinutes(30), Duration.ofMinutes(45), new double[] {9, 7, 9});

        StateBounds.checkOrder("minKw", HOURLY, "maxKw", high, (field, detail) -> faults.add(field + " " + detail));

        assertThat(faults).containsExactly("minKw must not be above maxKw, but 8 > 7 at 2026-06-01T13:15:00+02:00");
    }
}
