package dev.flexsum.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StateBoundsTest {
    private static final OffsetDateTime NOON = OffsetDateTime.parse("2026-06-01T12:00:00+02:00");

    private static Series hourly(double... values) {
        return new Series.Stepped(NOON, Duration.ofHours(1), values);
    }

    @Test
    void stateLimitTakesItsValuesAtTheStepsEndWhereTheTightestLeaveNoRoom() {
        StateBounds band =
                StateBounds.of(hourly(16, 21, 20), hourly(18, 23, 22), new Horizon(NOON, Duration.ofHours(1), 2));

        assertThat(band.floor()).containsExactly(21, 21);
        assertThat(band.ceiling()).containsExactly(23, 22);
    }

    @Test
    void limitsOnDifferentStepsMustNotCross() {
        List<String> faults = new ArrayList<>();
        Series high = new Series.Stepped(NOON.plusMinutes(30), Duration.ofMinutes(45), new double[] {9, 7, 9});

        StateBounds.checkOrder(
                "minKw", hourly(4, 8, 2), "maxKw", high, (field, detail) -> faults.add(field + " " + detail));

        assertThat(faults).containsExactly("minKw must not be above maxKw, but 8 > 7 at 2026-06-01T13:15:00+02:00");
    }
}
