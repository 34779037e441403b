package dev.flexsum.query.context;

import dev.flexsum.device.Ev;
import dev.flexsum.device.RelaxedLimits;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.query.answer.Warning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects one query's warnings. Any thread may add one. */
public final class Warnings {
    private static final int MOST_LISTED = 100;

    private final Participants participants;
    private final QueryParameters parameters;
    private final List<Warning> ofLimits = Collections.synchronizedList(new ArrayList<>());
    private final List<Warning> others = Collections.synchronizedList(new ArrayList<>());
    private final @Nullable RelaxedLimits[] relaxed;

    Warnings(Participants participants, QueryParameters parameters) {
        this.participants = participants;
        this.parameters = parameters;
        this.relaxed = new RelaxedLimits[participants.devices().size()];
        others.addAll(parameters.warnings());
    }

    /** Adds a warning, unless it is there already; without a device, it is about the fleet. */
    public void add(@Nullable String device, String code, String detail) {
        Warning warning = new Warning(device, code, detail);
        if (device != null || !others.contains(warning)) {
            others.add(warning);
        }
    }

    /** Adds a warning that a limit may not hold. These come first, so that no other can push them off the list. */
    public void addOfLimit(@Nullable String device, String code, String detail) {
        ofLimits.add(new Warning(device, code, detail));
    }

    /** Notes what a device cannot keep. A set may be made more than once, and still warns once. */
    void relaxed(int device, @Nullable RelaxedLimits why) {
        if (why != null) {
            relaxed[device] = why.after(relaxed[device]);
        }
    }

    List<Warning> listed() {
        Stream<Warning> exclusions =
                IntStream.range(0, participants.excluded().size()).mapToObj(i -> participants.exclusion(i, parameters));

        Stream<Warning> byDevice = Stream.of(
                        others.stream(),
                        exclusions.limit(MOST_LISTED),
                        relaxations().limit(MOST_LISTED))
                .flatMap(warnings -> warnings)
                .sorted(Comparator.comparing(
                        Warning::device, Comparator.nullsFirst(Comparator.<String>naturalOrder())));
        // A fleet without telemetry has many assumed states. They come last, to push no other warning off the list.
        return Stream.concat(Stream.concat(ofLimits.stream(), byDevice), assumedStates())
                .limit(MOST_LISTED)
                .toList();
    }

    int count() {
        return ofLimits.size()
                + others.size()
                + participants.excluded().size()
                + (int) relaxations().count()
                + (int) assumedStates().count();
    }

    private Stream<Warning> assumedStates() {
        Horizon window = parameters.window();
        return participants.devices().stream()
                .filter(device -> device instanceof Ev car && car.hasAssumedState(window))
                .map(
                        car -> new Warning(
                                car.id(),
                                "state-assumed",
                                "it was plugged in before the start, and is taken to have gained nothing since; patch deliveredKwh if it has"));
    }

    private Stream<Warning> relaxations() {
        return IntStream.range(0, relaxed.length)
                .filter(i -> relaxed[i] != null)
                .boxed()
                .flatMap(i -> {
                    String id = participants.devices().get(i).id();
                    RelaxedLimits why = Objects.requireNonNull(relaxed[i]);
                    return Stream.concat(
                            Stream.ofNullable(why.limit()).map(detail -> new Warning(id, "limit-relaxed", detail)),
                            Stream.ofNullable(why.minimum()).map(detail -> new Warning(id, "minimum-relaxed", detail)));
                });
    }
}
