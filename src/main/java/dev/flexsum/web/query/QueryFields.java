package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.Selection;
import dev.flexsum.device.value.Horizon;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a {@link RequestReader} checks for every query. Any may be missing, and a request that takes only some
 * leaves the others null.
 */
public record QueryFields(
        @Schema(description = "The steps to plan for; the space is real power, one axis per step. Give this or instant")
        @Nullable
        Horizon horizon,

        @Schema(
                description =
                        "The moment to answer for; the space is (kW, kvar). The default where there is no horizon")
        @Nullable
        InstantRequest instant,

        @Nullable SelectRequest select,

        @Schema(
                description = "Sides of the polygon inscribed in an inverter's circle: even, at least 4",
                defaultValue = "24")
        @Nullable
        Integer polygonSides,

        @Nullable BoxesRequest boxes,

        @Schema(
                description = "Whether limits hold for the mean of each step, or at each moment",
                allowableValues = {"mean", "always"},
                defaultValue = "mean")
        @Nullable
        String limitsHold,

        @JsonUnwrapped RunFields run) {

    /** A moment, and how long its power is held. */
    public record InstantRequest(
            @Schema(description = "Now by default") @Nullable
            OffsetDateTime at,

            @Schema(description = "PT15M by default") @Nullable
            Duration holdFor) {}

    /** A device must match all that is given. */
    @Schema(description = "The devices that match all that is given")
    public record SelectRequest(
            @Nullable Map<String, String> tags,
            @Nullable List<DeviceType> types,
            @Nullable List<String> ids) {

        Selection toSelection() {
            return new Selection(
                    tags == null ? Map.of() : tags,
                    types == null ? null : Set.copyOf(types),
                    ids == null ? null : new HashSet<>(ids));
        }
    }

    /** Settings of the methods {@code boxes} and {@code hull}. */
    public record BoxesRequest(
            @Schema(description = "How deep to decompose each device", defaultValue = "1") @Nullable
            Integer stages,

            @Schema(
                    allowableValues = {"free", "prototype"},
                    defaultValue = "free")
            @Nullable
            String aspect,

            @Schema(description = "The id of the device whose largest box all others copy") @Nullable
            String prototype,

            @Schema(description = "Boxes under this share of the device's stage-0 box are dropped", defaultValue = "0")
            @Nullable
            Double minVolumeRatio,

            @Schema(
                    allowableValues = {"matched", "all"},
                    defaultValue = "matched")
            @Nullable
            String combine) {}
}
