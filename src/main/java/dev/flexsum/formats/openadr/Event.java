package dev.flexsum.formats.openadr;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The parts of an OpenADR 3 event that bear on power. The standard lets an object carry members of its own. */
@JsonIgnoreProperties(ignoreUnknown = true)
public record Event(
        @Nullable String duration,
        @Nullable List<JsonNode> targets,
        @Nullable List<Descriptor> payloadDescriptors,
        @Nullable IntervalPeriod intervalPeriod,
        @Nullable List<Interval> intervals) {

    @JsonIgnoreProperties(ignoreUnknown = true)
    public record Descriptor(
            @Nullable String payloadType,
            @Nullable String units,
            @Nullable String currency) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    public record IntervalPeriod(
            @Nullable String start,
            @Nullable String duration,
            @Nullable String randomizeStart) {
        static final IntervalPeriod NONE = new IntervalPeriod(null, null, null);
    }

    @JsonIgnoreProperties(ignoreUnknown = true)
    public record Interval(
            @Nullable IntervalPeriod intervalPeriod,
            @Nullable List<Payload> payloads) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    public record Payload(@Nullable String type, @Nullable List<JsonNode> values) {}
}
