package dev.flexsum.settings;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.util.unit.DataSize;

/** The most that one request may bring or ask for. {@code docs/operations.md} says what each is. */
@ConfigurationProperties("flexsum.limits")
public record Limits(
        @DefaultValue("256MB") DataSize bodySize,
        @DefaultValue("32") int nesting,
        @DefaultValue("250000") int devicesPerBatch,
        @DefaultValue("2000000") int devicesPerFleet,
        @DefaultValue("10000") int seriesPerFleet,
        @DefaultValue("110000") int seriesLength,
        @Name("steps") @Nullable Integer givenSteps,
        @DefaultValue("400000") int polytopeCells,
        @DefaultValue("720") int polygonSides,
        @DefaultValue("20000") int boxes,
        @DefaultValue("10000") int vertices,
        @DefaultValue("5000") int gridLimits,
        @DefaultValue("PT10M") Duration timeLimit) {

    private static final int USUAL_STEPS = 1344;

    /** Of a horizon whose work can grow faster than its steps. */
    public int steps() {
        return givenSteps != null ? givenSteps : USUAL_STEPS;
    }

    /** Of a horizon whose work is linear in its steps. A limit that was given holds for those too. */
    public int linearSteps() {
        return givenSteps != null ? givenSteps : Math.max(USUAL_STEPS, seriesLength);
    }
}
