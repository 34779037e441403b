package dev.flexsum.web.formats;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Parts of the OpenAPI document, for routes whose bodies are not JSON or whose parameters have open names. */
final class OpenApiParts {
    static final String FLEET = "/api/v1/fleets/{fleet}";

    private OpenApiParts() {}

    static Operation post(OpenAPI api, String path, Parameter... parameters) {
        Operation operation = Objects.requireNonNull(api.getPaths().get(path)).getPost();
        List.of(parameters).forEach(operation::addParametersItem);
        return operation;
    }

    static Parameter text(String name, String meaning) {
        return new QueryParameter().name(name).description(meaning).schema(new StringSchema());
    }

    static Parameter choice(String name, String meaning, String... words) {
        return text(name, meaning).schema(new StringSchema()._enum(List.of(words)));
    }

    static Parameter number(String name, String meaning) {
        return text(name, meaning).schema(new NumberSchema());
    }

    static Parameter flag(String name, String meaning) {
        return text(name, meaning).schema(new BooleanSchema());
    }

    /** Each member of the object goes into the query as a parameter of its own. */
    static Parameter open(String meaning, Map<String, String> example) {
        return text("more", "Each member is a parameter of its own: " + meaning)
                .schema(new ObjectSchema().additionalProperties(new StringSchema()))
                .style(Parameter.StyleEnum.FORM)
                .explode(true)
                .example(example);
    }

    static MediaType plain() {
        return new MediaType().schema(new StringSchema());
    }

    static Content body(Operation operation) {
        if (operation.getRequestBody() == null) {
            operation.setRequestBody(new RequestBody().required(true).content(new Content()));
        }
        return operation.getRequestBody().getContent();
    }

    /** A body that is typed in, or picked as files. */
    static void upload(Operation operation, String type, MediaType typed, boolean several) {
        Schema<?> file = several ? new ArraySchema().items(new BinarySchema()) : new BinarySchema();
        body(operation)
                .addMediaType(type, typed)
                .addMediaType(
                        "multipart/form-data", new MediaType().schema(new ObjectSchema().addProperty("file", file)));
    }
}
