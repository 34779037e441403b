package dev.flexsum.web;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fleet.Registry;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What the OpenAPI document says of all routes alike. */
@Configuration(proxyBeanMethods = false)
class OpenApiSetup {
    private static final String DESCRIPTION = """
            What a fleet of inverters, batteries, cars and heat pumps can do together.

            Positive power is drawn from the grid. Units are in the names, and states of charge and efficiencies are \
            fractions. Times and durations are ISO 8601, times with an offset. The examples run as they stand against \
            the demo fleet (`--flexsum.demo=true`).""";

    private static final Map<Class<?>, Supplier<Schema<?>>> OWN_SCHEMAS = Map.of(
            Series.class, () -> ValueSchemas.ref("Series"),
            Series.Stepped.class, () -> ValueSchemas.ref("Stepped"),
            Horizon.class, () -> ValueSchemas.ref("Horizon"),
            Device.class, () -> ValueSchemas.ref("Device"),
            DeviceType.class, ValueSchemas::deviceType,
            Duration.class, ValueSchemas::duration);

    /** Describes the types that have a JSON form of their own by that form, and not by their Java members. */
    @Bean
    ModelConverter ownSchemas() {
        return (type, context, chain) -> {
            Class<?> raw = Json.mapper().constructType(type.getType()).getRawClass();
            Supplier<Schema<?>> own = OWN_SCHEMAS.get(raw);
            if (own != null) {
                return own.get();
            }
            Schema<?> schema = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
            if (schema != null && raw.isRecord()) {
                String name =
                        Objects.requireNonNullElse(schema.get$ref(), "").replace(Components.COMPONENTS_SCHEMAS_REF, "");
                markRequired(raw, context.getDefinedModels().getOrDefault(name, schema));
            }
            return schema;
        };
    }

    /** A record's member is always there unless it is declared nullable. */
    private static void markRequired(Class<?> record, Schema<?> schema) {
        for (RecordComponent member : record.getRecordComponents()) {
            boolean listed =
                    schema.getProperties() != null && schema.getProperties().containsKey(member.getName());
            boolean marked =
                    schema.getRequired() != null && schema.getRequired().contains(member.getName());
            if (listed && !marked && !member.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                schema.addRequiredItem(member.getName());
            }
        }
    }

    @Bean
    OpenApiCustomizer sharedParts() {
        return api -> {
            api.info(new Info().title("flexsum").version("1").description(DESCRIPTION));
            ValueSchemas.addTo(api.getComponents());
            addProblem(api);
            api.getComponents().getSchemas().values().forEach(OpenApiSetup::completeFields);
            api.getPaths().values().forEach(path -> path.readOperations().forEach(OpenApiSetup::complete));
        };
    }

    private static void completeFields(Schema<?> owner) {
        if (owner.getProperties() != null) {
            owner.getProperties().values().forEach(OpenApiSetup::moveDefault);
            owner.getProperties().replaceAll((name, field) -> withExampleAsText(field));
        }
    }

    /**
     * A generator such as openapi-typescript takes a field with the keyword {@code default} for one that is always
     * there, and then demands it in requests. So people get the default in the description, and programs in an extension.
     */
    private static void moveDefault(Schema<?> field) {
        Object value = field.getDefault();
        if (value != null) {
            String meaning = field.getDescription() == null ? "" : field.getDescription() + "; ";
            String text = value instanceof BigDecimal number
                    ? number.stripTrailingZeros().toPlainString()
                    : value.toString();
            field.setDescription(meaning + text + " by default");
            field.addExtension("x-default", value);
            field.setDefault(null);
            field.setDefaultSetFlag(false);
        }
    }

    /** The library parses the example of a record's duration, and would write it as a number of seconds. */
    private static Schema<?> withExampleAsText(Schema<?> field) {
        return field.getExample() instanceof Duration
                ? ValueSchemas.duration().description(field.getDescription())
                : field;
    }

    private static void addProblem(OpenAPI api) {
        ModelConverters.getInstance().readAll(ProblemResponse.class).forEach(api.getComponents()::addSchemas);
        MediaType problem = new MediaType().schema(ValueSchemas.ref("Problem"));
        api.getComponents()
                .addResponses(
                        "Problem",
                        new ApiResponse()
                                .description(
                                        "400: malformed or out of range. 404: no such fleet, device or series. 409: in use. 412: changed"
                                                + " meanwhile. 413: too large. 422: cannot be answered. 429, 503: try again"
                                                + " after Retry-After")
                                .content(new Content().addMediaType("application/problem+json", problem)));
    }

    private static void complete(Operation operation) {
        operation.getResponses().addApiResponse("default", new ApiResponse().$ref("Problem"));
        for (Parameter parameter : Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of())) {
            if (parameter.getName().equals("fleet")) {
                parameter.description("The fleet's name").getSchema().setPattern(Registry.NAME_PATTERN);
                parameter.setExample(Objects.requireNonNullElse(parameter.getExample(), "demo"));
            }
        }
    }
}
