package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.network.envelope.Fairness;
import dev.flexsum.network.envelope.Sides;
import dev.flexsum.query.EnvelopesQuery;
import dev.flexsum.query.answer.EnvelopesAnswer;
import dev.flexsum.query.network.NetworkOptions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What may each site draw and give? */
public record EnvelopesRequest(
        @Schema(description = "The steps to answer for. Give this or instant") @Nullable
        Horizon horizon,

        @Schema(description = "The one step to answer for; now, where there is no horizon")
        QueryFields.@Nullable InstantRequest instant,

        QueryFields.@Nullable SelectRequest select,
        @Nullable NetworkRequest network,

        @Schema(
                description = "The largest product of the envelopes, or the largest that all can have alike",
                allowableValues = {"proportional", "equal"},
                defaultValue = "proportional")
        @Nullable
        String fairness,

        @Schema(
                description = "What is shared out. A side that is not is what the site's base load needs",
                allowableValues = {"both", "export", "import"},
                defaultValue = "both")
        @Nullable
        String sides,

        @Schema(description = "The most for a side on which a site has no limit of its own", defaultValue = "20")
        @Nullable
        Double maxKw,

        @JsonUnwrapped RunFields run)
        implements QueryRequest<EnvelopesAnswer> {
    private static final double DEFAULT_MAX_KW = 20;

    @Override
    public QueryFields shared() {
        return new QueryFields(horizon, instant, select, null, null, null, run);
    }

    @Override
    public EnvelopesQuery toQuery(RequestReader reader) {
        NetworkOptions options =
                Objects.requireNonNullElse(network, NetworkRequest.DEFAULTS).toOptions(reader);
        if (options.reactive()) {
            reader.fault("/network/reactive", "must be false here, since an envelope is a range of real power alone");
        }
        return new EnvelopesQuery(
                options,
                Fairness.valueOf(reader.word("/fairness", fairness, "proportional", "equal")
                        .toUpperCase(Locale.ROOT)),
                Sides.valueOf(
                        reader.word("/sides", sides, "both", "export", "import").toUpperCase(Locale.ROOT)),
                reader.number("/maxKw", maxKw, DEFAULT_MAX_KW, Range.UNSIGNED));
    }
}
