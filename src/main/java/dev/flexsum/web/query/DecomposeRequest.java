package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.query.DecomposeQuery;
import dev.flexsum.query.answer.DecomposeAnswer;
import dev.flexsum.query.method.Method;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What are one device's boxes? */
public record DecomposeRequest(
        @JsonUnwrapped QueryFields shared,

        @Schema(allowableValues = "boxes") @Nullable String method,

        @Schema(description = "Sample the coverage on a horizon of up to 8 steps", defaultValue = "false") @Nullable
        Boolean coverage) {

    /** The request, completed by the id in its path. */
    QueryRequest<DecomposeAnswer> of(String id) {
        return new QueryRequest<>() {
            @Override
            public QueryFields shared() {
                return shared;
            }

            @Override
            public DecomposeQuery toQuery(RequestReader reader) {
                MethodChoice.method(reader, method, "to decompose a device", Method.BOXES);
                return new DecomposeQuery(
                        id, MethodChoice.boxes(reader, shared.boxes()), MethodChoice.sampled(reader, coverage));
            }
        };
    }
}
