package dev.flexsum.web.query;

import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.context.SetpointChoice;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields that ask for views of a schedule. */
public record ViewFields(
        @Schema(description = "Leave out the setpoints that are 0 throughout", defaultValue = "false") @Nullable
        Boolean omitIdle,

        @Schema(description = "Also answer the fleet's kW by device type", defaultValue = "false") @Nullable
        Boolean byType,

        @Schema(description = "Ids of devices whose power and state to answer") @Nullable
        List<String> trace) {

    public static final ViewFields NONE = new ViewFields(null, null, null);

    ScheduleViews toViews(@Nullable Boolean setpoints) {
        return new ScheduleViews(
                SetpointChoice.of(setpoints, omitIdle),
                Boolean.TRUE.equals(byType),
                Objects.requireNonNullElse(trace, List.of()));
    }
}
