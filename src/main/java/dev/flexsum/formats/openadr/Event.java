package dev.flexsum.formats.openadr;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * The parts of an OpenADR 3 event that bear on power. The standard lets an object carry members of its own; they are
 * kept in {@code unreadMembers}, except for those that only identify it.
 */
@JsonIgnoreProperties({"id", "objectType", "programID", "eventName", "createdDateTime", "modificationDateTime"})
public record Event(
        @Nullable String duration,
        @Nullable List<JsonNode> targets,
        @Nullable List<Descriptor> payloadDescriptors,
        @Nullable IntervalPeriod intervalPeriod,
        @Nullable List<Interval> intervals,
        @JsonAnySetter Map<String, JsonNode> unreadMembers) {

    @JsonIgnoreProperties("objectType")
    public record Descriptor(
            @Nullable String payloadType,
            @Nullable String units,
            @Nullable String currency,
            @JsonAnySetter Map<String, JsonNode> unreadMembers) {}

    public record IntervalPeriod(
            @Nullable String start,
            @Nullable String duration,
            @Nullable String randomizeStart,
            @JsonAnySetter Map<String, JsonNode> unreadMembers) {
        static final IntervalPeriod NONE = new IntervalPeriod(null, null, null, Map.of());

        /** The standard's "beginning of time": for an event it means now, and for an interval that it follows on. */
        boolean startsAtOnce() {
            return start != null && start.startsWith("0001-01-01");
        }
    }

    @JsonIgnoreProperties("id")
    public record Interval(
            @Nullable IntervalPeriod intervalPeriod,
            @Nullable List<Payload> payloads,
            @JsonAnySetter Map<String, JsonNode> unreadMembers) {}

    public record Payload(
            @Nullable String type,
            @Nullable List<JsonNode> values,
            @JsonAnySetter Map<String, JsonNode> unreadMembers) {}

    /** The names of the members that say something and are not read, at any depth. */
    Stream<String> unreadNames() {
        Stream<IntervalPeriod> periods = Stream.concat(
                Stream.ofNullable(intervalPeriod),
                orNone(intervals).stream().flatMap(interval -> Stream.ofNullable(interval.intervalPeriod())));
        Stream<Payload> payloads = orNone(intervals).stream().flatMap(interval -> orNone(interval.payloads()).stream());
        return Stream.of(
                        Stream.of(unreadMembers),
                        orNone(payloadDescriptors).stream().map(Descriptor::unreadMembers),
                        orNone(intervals).stream().map(Interval::unreadMembers),
                        periods.map(IntervalPeriod::unreadMembers),
                        payloads.map(Payload::unreadMembers))
                .flatMap(objects -> objects)
                .flatMap(members -> members.entrySet().stream())
                .filter(member -> !member.getValue().isNull())
                .map(Map.Entry::getKey);
    }

    static <T> List<T> orNone(@Nullable List<T> list) {
        return list == null ? List.of() : list;
    }
}
