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

    private static final String FORM = "multipart/form-data";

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

    /** Another standard's JSON. Generators take an object that does not say that it is open for an empty one. */
    static Schema<?> anyObject() {
        return new ObjectSchema().additionalProperties(true);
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
                .addMediaType(FORM, new MediaType().schema(new ObjectSchema().addProperty("file", file)));
    }

    /**
     * Says that the form lacks a field which the route's JSON body has. A generated client types the body as either of
     * the two, and a form requires nothing, so any faulty JSON would otherwise pass for one. To require the file, or to
     * close the form, would narrow what the first release promised.
     */
    static void excludeFromForm(Operation operation, String jsonField) {
        Schema<?> form = Objects.requireNonNull(body(operation).get(FORM)).getSchema();
        form.addProperty(
                jsonField, new StringSchema().readOnly(true).description("Never sent in a form; only JSON has it"));
    }
}
