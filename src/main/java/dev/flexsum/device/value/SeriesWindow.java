package dev.flexsum.device.value;

import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The named series of one query, each cut to the part that the query's window uses. A name is looked up and scanned once.
 * After that each use costs the same whatever the series' length, and copies no values. Any thread may ask.
 */
public final class SeriesWindow {
    /** Part of a series, with the indices of its least and its greatest value. */
    private record Part(Series series, int least, int most) {
        static Part of(Series series) {
            int least = 0;
            int most = 0;
            if (series instanceof Series.Stepped stepped) {
                ChunkedArray values = stepped.samples();
                for (int k = 1; k < values.length(); k++) {
                    least = values.get(k) < values.get(least) ? k : least;
                    most = values.get(k) > values.get(most) ? k : most;
                }
            }
            return new Part(series, least, most);
        }
    }

    /** What a name gives: the values within the window, those with the one in force at its end, or why there are none. */
    private sealed interface Lookup {
        record Found(Part within, Part throughEnd) implements Lookup {}

        record Unusable(String why) implements Lookup {}
    }

    /** A view of a series, and the copy of the device that holds it. */
    private static final int BYTES_PER_USE = 192;

    private final LongAdder uses = new LongAdder();
    private final Horizon window;
    private final Map<String, Series> own;
    private final Function<String, Optional<Series>> stored;
    private final Map<String, Lookup> byName = new ConcurrentHashMap<>();

    /** @param own the query's series, which go before the stored ones; a name among their values means a stored one */
    public SeriesWindow(Horizon window, Map<String, Series> own, Function<String, Optional<Series>> stored) {
        this.window = window;
        this.own = own;
        this.stored = stored;
    }

    public Horizon window() {
        return window;
    }

    /** The heap that what was resolved so far may take, on the high side. */
    public long bytesOfUses() {
        return BYTES_PER_USE * uses.sum();
    }

    /** The values within the window, if all are in range. A reason is in words that follow the field's name. */
    public Resolution<Series> within(Series.Named named, Range range) {
        return resolve(named, range, Lookup.Found::within);
    }

    /** The same with the value in force at the moment when the window ends, at which a state limit binds. */
    public Resolution<Series> throughEnd(Series.Named named, Range range) {
        return resolve(named, range, Lookup.Found::throughEnd);
    }

    private Resolution<Series> resolve(Series.Named named, Range range, Function<Lookup.Found, Part> which) {
        Lookup lookup = byName.get(named.name());
        if (lookup == null) {
            lookup = byName.computeIfAbsent(named.name(), this::lookUp);
        }
        if (lookup instanceof Lookup.Unusable unusable) {
            return failed(named, unusable.why());
        }
        uses.increment();
        Part part = which.apply((Lookup.Found) lookup);
        Series series = scaled(part.series(), named);
        return faultAt(series, part.least(), range)
                .or(() -> faultAt(series, part.most(), range))
                .map(fault -> failed(named, (named.rescales() ? "whose scaled value " : "whose value ") + fault))
                .orElseGet(() -> Resolution.of(series));
    }

    private static Resolution<Series> failed(Series.Named named, String why) {
        return Resolution.failed(named, "names the series '" + named.name() + "', " + why);
    }

    private static Optional<String> faultAt(Series series, int index, Range range) {
        return series instanceof Series.Stepped stepped
                ? range.fault(stepped.samples().get(index))
                        .map(fault -> "at " + Horizon.format(stepped.span().timeOf(index)) + " " + fault)
                : range.fault(series.values());
    }

    private Lookup lookUp(String name) {
        Series given = own.get(name);
        Series series = find(name, given);
        if (series == null) {
            return new Lookup.Unusable(
                    given instanceof Series.Named alias
                            ? "for which the query names '" + alias.name() + "', which the fleet does not have"
                            : "which neither the fleet nor the query has");
        }
        Optional<String> gap = series.gap(window);
        if (gap.isPresent()) {
            return new Lookup.Unusable("but that " + gap.get());
        }
        long end = window.microsToStep(window.steps());
        return new Lookup.Found(Part.of(upTo(series, end - 1)), Part.of(upTo(series, end)));
    }

    private @Nullable Series find(String name, @Nullable Series given) {
        if (given instanceof Series.Named alias) {
            return stored.apply(alias.name())
                    .map(series -> scaled(series, alias))
                    .orElse(null);
        }
        return given != null ? given : stored.apply(name).orElse(null);
    }

    /** The values in force from the window's start to so many microseconds later, as far as there are any. */
    private Series upTo(Series series, long micros) {
        if (series instanceof Series.PerStep perStep) {
            // A first step that is short is the end of a whole one.
            return new Series.Stepped(window.timeOf(1).minus(window.step()), window.step(), perStep.values());
        } else if (series instanceof Series.Stepped stepped) {
            long before = -window.microsTo(stepped.start());
            long step = Horizon.micros(stepped.step());
            int first = (int) (before / step);
            int end = (int) Math.min(stepped.samples().length(), (before + micros) / step + 1);
            return new Series.Stepped(
                    stepped.start().plus(first * step, ChronoUnit.MICROS),
                    stepped.step(),
                    stepped.samples().slice(first, end));
        }
        return series;
    }

    private static Series scaled(Series series, Series.Named by) {
        if (!by.rescales()) {
            return series;
        }
        return series instanceof Series.Stepped stepped
                ? new Series.Stepped(
                        stepped.start(), stepped.step(), stepped.samples().scaled(by.scale(), by.offset()))
                : new Series.Constant(by.scale() * series.values()[0] + by.offset());
    }
}
