package dev.flexsum.web.query;

import dev.flexsum.device.Pricing;
import dev.flexsum.device.Selection;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.query.answer.Warning;
import dev.flexsum.query.context.FleetView;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.site.Tariffs;
import dev.flexsum.settings.Limits;
import dev.flexsum.web.guard.RequestMemory;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks a query's fields and fills in their defaults. A bad field is noted and read as a stand-in, so that the caller
 * hears of all faults at once; {@link #finish} then refuses the query.
 */
public final class RequestReader {
    private static final Duration DEFAULT_HOLD = Duration.ofMinutes(15);
    private static final Duration DEFAULT_TIME_LIMIT = Duration.ofSeconds(30);
    private static final int DEFAULT_SIDES = 24;
    private static final String NOT_COVERED = "series-does-not-cover";

    private final QueryFields request;
    private final Limits limits;
    private final Faults faults = new Faults();
    private final List<Warning> warnings = new ArrayList<>();
    private final Horizon window;
    private final FleetView view;
    private @Nullable Refusal unanswerable;

    RequestReader(QueryFields request, Limits limits, int mostSteps, Supplier<FleetSnapshot> fleet) {
        this.request = request;
        this.limits = limits;
        this.window = readWindow(mostSteps);
        this.view = new FleetView(fleet, window, readOwnSeries());
    }

    Limits limits() {
        return limits;
    }

    Horizon window() {
        return window;
    }

    boolean isInstant() {
        return request.horizon() == null;
    }

    boolean isSound() {
        return faults.count() == 0 && unanswerable == null;
    }

    void fault(String pointer, String detail) {
        faults.add(Fault.at(pointer, detail));
    }

    /** Counts only where the query is otherwise well formed. */
    void unanswerable(String code, String pointer, String detail) {
        unanswerable = Objects.requireNonNullElse(unanswerable, Refusal.unanswerable(code, pointer, detail));
    }

    /** The shared fields, or a refusal of all that was wrong. The time limit runs from here. */
    QueryParameters finish(String fleet, Pricing pricing) {
        int sides = count("/polygonSides", request.polygonSides(), DEFAULT_SIDES, 4, limits.polygonSides());
        if (sides % 2 != 0) {
            fault("/polygonSides", "must be even, not " + sides);
        }
        Duration timeLimit = request.run().timeLimit();
        if (timeLimit == null) {
            timeLimit = Collections.min(List.of(DEFAULT_TIME_LIMIT, limits.timeLimit()));
        } else if (timeLimit.isNegative() || timeLimit.isZero() || timeLimit.compareTo(limits.timeLimit()) > 0) {
            fault("/timeLimit", "must be positive and at most " + limits.timeLimit() + ", not " + timeLimit);
        }
        boolean always =
                word("/limitsHold", request.limitsHold(), "mean", "always").equals("always");
        faults.refuseIfAny();
        if (unanswerable != null) {
            throw unanswerable;
        }
        QueryFields.SelectRequest select = request.select();
        return new QueryParameters(
                fleet,
                view,
                window,
                isInstant(),
                select == null ? Selection.ALL : select.toSelection(),
                sides,
                Boolean.TRUE.equals(request.run().strict()),
                always,
                pricing,
                warnings,
                Deadline.after(timeLimit));
    }

    /** Nothing else can be read without it, so its faults end the reading. */
    private Horizon readWindow(int mostSteps) {
        Horizon horizon = request.horizon();
        QueryFields.InstantRequest instant = request.instant();
        if (horizon != null && instant != null) {
            throw Refusal.invalid("/instant", "give horizon or instant, not both");
        }
        if (horizon == null) {
            instant = Objects.requireNonNullElse(instant, new QueryFields.InstantRequest(null, null));
            horizon = new Horizon(
                    Objects.requireNonNullElse(
                            instant.at(), OffsetDateTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.SECONDS)),
                    Objects.requireNonNullElse(instant.holdFor(), DEFAULT_HOLD),
                    1);
        }
        Horizon.timeFault(horizon.start()).ifPresent(why -> fault(isInstant() ? "/instant/at" : "/horizon/start", why));
        Horizon.stepFault(horizon.step())
                .ifPresent(why -> fault(isInstant() ? "/instant/holdFor" : "/horizon/step", why));
        count("/horizon/steps", horizon.steps(), 1, 1, mostSteps);
        faults.refuseIfAny();
        return horizon;
    }

    /** Like a stored series, each is held against the window and a field's range only where it is used. */
    private Map<String, Series> readOwnSeries() {
        Map<String, Series> own = Objects.requireNonNullElse(request.run().series(), Map.of());
        own.forEach((name, series) -> {
            Optional<String> fault =
                    Series.Named.nameFault(name).map(why -> "its name " + why).or(() -> series.fault(Range.ANY));
            fault.ifPresent(faults.at("series").at(name)::add);
            if (fault.isEmpty() && series instanceof Series.PerStep) {
                series.gap(window).ifPresent(why -> unanswerable(NOT_COVERED, "/series/" + name, why));
            }
        });
        return own;
    }

    /** One of some words; the first by default. */
    String word(String pointer, @Nullable String given, String... known) {
        if (given != null && !List.of(known).contains(given)) {
            fault(pointer, "must be one of " + String.join(", ", known) + ", not " + Faults.quote(given));
            return known[0];
        }
        return Objects.requireNonNullElse(given, known[0]);
    }

    /** A count past its limit is refused at once, before anything of that size is made. */
    int count(String pointer, @Nullable Integer given, int orElse, int least, int most) {
        if (given != null && given > most) {
            Fault fault = Fault.at(pointer, "the limit is " + most + ", not " + given);
            throw new Refusal(Refusal.Kind.TOO_LARGE, "query-too-large", fault.describe(), List.of(fault));
        }
        if (given != null && given < least) {
            fault(pointer, "must be at least " + least + ", not " + given);
            return orElse;
        }
        return Objects.requireNonNullElse(given, orElse);
    }

    double number(String pointer, @Nullable Double given, double orElse, Range range) {
        return given != null && inRange(pointer, range, given) ? given : orElse;
    }

    /** One number per axis of the query's space. */
    double[] vector(String pointer, double @Nullable [] given) {
        int axes = isInstant() ? 2 : window.steps();
        if (given == null || given.length != axes) {
            String has = given == null ? "is required" : "has " + given.length + " values";
            fault(pointer, has + ", and needs " + axes + (isInstant() ? ": kW and kvar" : ": one per step"));
            return new double[axes];
        }
        inRange(pointer, Range.ANY, given);
        return given;
    }

    /** A point of the query's space, from the fields {@code targetKw} and {@code targetKvar} of an object. */
    double[] target(String object, @Nullable Series kw, @Nullable Series kvar) {
        double[] real = mean(object + "/targetKw", kw, Range.ANY);
        double[] reactive = orZero(object + "/targetKvar", kvar).mean(window);
        if (!isInstant() && Vectors.largestMagnitude(reactive) > 0) {
            fault(object + "/targetKvar", "applies only to an instant; a horizon has no reactive power");
        }
        return isInstant() ? new double[] {real[0], reactive[0]} : real;
    }

    /** A required series, averaged over each step. */
    double[] mean(String pointer, @Nullable Series series, Range range) {
        reserveSeries(1);
        if (series == null) {
            fault(pointer, "is required");
        }
        Series usable = optional(pointer, series, range);
        return usable != null ? usable.mean(window) : new double[window.steps()];
    }

    /** An optional price, which a schedule can follow only from step to step. */
    @Nullable
    Series price(String pointer, @Nullable Series given) {
        reserveSeries(1);
        Series series = optional(pointer, given, Range.ANY);
        Tariffs.misalignment(series, window)
                .ifPresent(why -> warnings.add(new Warning(null, "series-not-aligned", pointer + " " + why)));
        return series;
    }

    /** A series that covers the query, if one was given; for a name, the series that it stands for. */
    @Nullable
    Series optional(String pointer, @Nullable Series series, Range range) {
        if (series instanceof Series.Named named) {
            Resolution<Series> found = view.series().within(named, range);
            found.whyNot().ifPresent(why -> unanswerable(NOT_COVERED, pointer, why));
            return found.whyNot().isEmpty() ? found.value() : null;
        }
        return series != null && usable(pointer, series, range) ? series : null;
    }

    Series orZero(String pointer, @Nullable Series series) {
        return Objects.requireNonNullElse(optional(pointer, series, Range.ANY), new Series.Constant(0));
    }

    /** A small body can name thousands of series, and each grows to a value per step before the query is admitted. */
    void reserveSeries(int count) {
        RequestMemory.current().reserve(count * Memory.bytesOfArray(window.steps()));
    }

    private boolean usable(String pointer, Series series, Range range) {
        Optional<String> fault = series.fault(range);
        fault.ifPresent(why -> fault(pointer, why));
        if (fault.isEmpty()) {
            series.gap(window).ifPresent(why -> unanswerable(NOT_COVERED, pointer, why));
        }
        return fault.isEmpty() && series.covers(window);
    }

    private boolean inRange(String pointer, Range range, double... values) {
        Optional<String> fault = range.fault(values);
        fault.ifPresent(why -> fault(pointer, why));
        return fault.isEmpty();
    }
}
