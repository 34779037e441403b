package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Times;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the caller wants from an export.
 *
 * @param column the start of the values' header
 * @param time the starts of the headers that hold the time, where they are not to be found
 * @param timeMarks which end of its row a lone time is, where the file is not to decide
 * @param step how long numbered periods are, where their count is not to decide
 * @param readings what an energy is, where its trend is not to decide
 */
public record SeriesOptions(
        @Nullable String column,
        List<String> time,
        @Nullable TimeMark timeMarks,
        @Nullable Duration step,
        @Nullable Readings readings,
        @Nullable Measure unit,
        @Nullable OffsetDateTime from,
        @Nullable OffsetDateTime to) {

    public enum TimeMark {
        START,
        END
    }

    public enum Readings {
        /** The energy of the row's own interval. */
        INTERVAL,
        /** A meter's running total. */
        CUMULATIVE
    }

    public static SeriesOptions of(Parameters parameters, @Nullable ZoneId zone) {
        OffsetDateTime from = Times.ofParameter(parameters, "from", zone).orElse(null);
        OffsetDateTime to = Times.ofParameter(parameters, "to", zone).orElse(null);
        if (from != null && to != null && !to.isAfter(from)) {
            throw Parameters.invalid("to", "must be after from");
        }
        return new SeriesOptions(
                parameters.text("column").orElse(null),
                parameters.all("time"),
                parameters.choice("timeMarks", TimeMark.class).orElse(null),
                parameters.text("step").map(SeriesOptions::step).orElse(null),
                parameters.choice("readings", Readings.class).orElse(null),
                parameters.text("unit").map(SeriesOptions::unit).orElse(null),
                from,
                to);
    }

    public boolean expects(String header) {
        return (column != null && Table.starts(column, header))
                || time.stream().anyMatch(name -> Table.starts(name, header));
    }

    private static Duration step(String text) {
        Duration step = text.matches("PT\\d{1,4}[MH]") ? Duration.parse(text) : Duration.ZERO;
        if (step.isZero() || Duration.ofDays(1).toMinutes() % step.toMinutes() != 0) {
            throw Parameters.invalid("step", "must be a whole part of a day, such as PT15M, not " + Faults.quote(text));
        }
        return step;
    }

    private static Measure unit(String symbol) {
        return Measure.parse(symbol)
                .filter(Measure::converts)
                .orElseThrow(() -> Parameters.invalid(
                        "unit", "must be a unit such as EUR/MWh, ct/kWh, MW or kWh, not " + Faults.quote(symbol)));
    }
}
