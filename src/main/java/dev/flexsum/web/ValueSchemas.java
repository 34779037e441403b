package dev.flexsum.web;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Series;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.ComposedSchema;
import io.swagger.v3.oas.models.media.Discriminator;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.springframework.util.StringUtils;

/** The OpenAPI schemas of what the {@code json} package reads and writes. Those of devices follow from their fields. */
final class ValueSchemas {
    private static final int LONGEST_ID = 200;

    private ValueSchemas() {}

    static void addTo(Components components) {
        components
                .addSchemas("Horizon", horizon())
                .addSchemas("SteppedSeries", steppedSeries())
                // The same, under the name that generated clients know for the answer of /series.
                .addSchemas("Stepped", steppedSeries())
                .addSchemas("NamedSeries", namedSeries())
                .addSchemas("StoredSeries", storedSeries())
                .addSchemas("Series", series())
                .addSchemas("Device", anyDevice())
                .addSchemas("DevicePatch", patch())
                .addSchemas("DeviceBatch", batchOf("Device"))
                .addSchemas("DevicePatchBatch", batchOf("DevicePatch"));
        for (DeviceType type : DeviceType.values()) {
            components.addSchemas(nameOf(type), device(type));
        }
    }

    static Schema<?> ref(String name) {
        return new Schema<>().$ref(name);
    }

    static Schema<?> duration() {
        return new StringSchema().format("duration").example("PT15M");
    }

    static Schema<?> deviceType() {
        return new StringSchema()
                ._enum(Arrays.stream(DeviceType.values()).map(DeviceType::word).toList());
    }

    private static Schema<?> horizon() {
        return grid("Steps of time from a start", "steps", new IntegerSchema().minimum(BigDecimal.ONE))
                .addProperty(
                        "firstStep",
                        new StringSchema()
                                .format("duration")
                                .description("The first step lasts only this long, so that a plan made at 12:07 can"
                                        + " rejoin the quarter hours. By default it equals step"));
    }

    private static Schema<?> steppedSeries() {
        return grid(
                "Values that each hold for one step of their own",
                "values",
                numbers().minItems(1));
    }

    private static Schema<?> namedSeries() {
        return closedObject()
                .description("scale × the values of the query's or the fleet's series of that name + offset")
                .addProperty(
                        "name",
                        new StringSchema()
                                .pattern(Series.Named.NAME_PATTERN)
                                .description("Looked up among the query's series, and then among the fleet's"))
                .addProperty("scale", numberOr(1).description("Multiplies each value"))
                .addProperty("offset", numberOr(0).description("Is added after scaling, in the unit of the field"))
                .addRequiredItem("name");
    }

    private static Schema<?> storedSeries() {
        return new ComposedSchema()
                .addOneOfItem(number())
                .addOneOfItem(ref("SteppedSeries"))
                .description("A constant, or values on steps of their own");
    }

    private static Schema<?> grid(String description, String third, Schema<?> schema) {
        Schema<?> grid = closedObject().description(description);
        grid.addProperty("start", time()).addProperty("step", duration()).addProperty(third, schema);
        grid.setRequired(List.of("start", "step", third));
        return grid;
    }

    private static Schema<?> series() {
        return new ComposedSchema()
                .addOneOfItem(number())
                .addOneOfItem(ref("SteppedSeries"))
                .addOneOfItem(numbers())
                .addOneOfItem(ref("NamedSeries"))
                .description("A constant, values on steps of their own, one value per step of the query, or a name");
    }

    private static Schema<?> anyDevice() {
        Schema<?> any = new ComposedSchema().description("A device of any type");
        Discriminator byType = new Discriminator().propertyName("type");
        for (DeviceType type : DeviceType.values()) {
            any.addOneOfItem(ref(nameOf(type)));
            byType.mapping(type.word(), Components.COMPONENTS_SCHEMAS_REF + nameOf(type));
        }
        return any.discriminator(byType);
    }

    private static Schema<?> device(DeviceType type) {
        Schema<?> device = closedObject();
        device.addProperty("id", id())
                .addProperty("type", new StringSchema().addEnumItem(type.word()))
                .addProperty("tags", tags(new StringSchema()))
                .addRequiredItem("id")
                .addRequiredItem("type");
        for (DeviceField field : type.fields()) {
            Schema<?> value = value(field).description(field.meaning());
            field.defaultValue().ifPresent(number -> value.setDefault(decimal(number)));
            device.addProperty(field.name(), value);
            if (field.required()) {
                device.addRequiredItem(field.name());
            }
        }
        return device;
    }

    /** Where types share a field's name, the first one's schema stands for all, but a series wins over a number. */
    private static Schema<?> patch() {
        Schema<?> patch = closedObject()
                .description("Fields of the device's own type, whose schema describes them."
                        + " Null unsets a field or removes a tag. In a batch, id is required");
        patch.addProperty("id", id())
                .addProperty("type", deviceType())
                .addProperty("tags", tags(new StringSchema().nullable(true)).nullable(true));
        for (DeviceType type : DeviceType.values()) {
            for (DeviceField field : type.fields()) {
                if (field.kind() == DeviceField.Kind.SERIES
                        || !patch.getProperties().containsKey(field.name())) {
                    patch.addProperty(field.name(), value(field).nullable(true));
                }
            }
        }
        return patch;
    }

    private static Schema<?> value(DeviceField field) {
        Schema<?> inRange = number().minimum(decimal(field.range().least()))
                .maximum(decimal(field.range().most()));
        return switch (field.kind()) {
            case NUMBER -> inRange;
            case SERIES -> seriesOf(inRange);
            case TIME -> time();
            case DURATION -> duration();
            case FLAG -> new BooleanSchema();
            case PHASES ->
                new ComposedSchema()
                        .addOneOfItem(inRange)
                        .addOneOfItem(new ArraySchema().items(inRange).minItems(1));
            case CHOICE -> new StringSchema()._enum(field.choices());
            case DEVICE_ID -> id();
            case NAME -> new StringSchema().minLength(1).maxLength(LONGEST_ID);
            case PHASE_LETTERS -> new StringSchema().pattern("^[abc]{1,3}$");
            case NUMBERS -> numbers();
            case ROWS -> new ArraySchema().items(numbers());
            case HORIZON -> new ComposedSchema().addAllOfItem(ref("Horizon"));
            case SERIES_BY_NAME -> new ObjectSchema().additionalProperties(seriesOf(inRange));
        };
    }

    private static Schema<?> seriesOf(Schema<?> constant) {
        return new ComposedSchema()
                .addOneOfItem(constant)
                .addOneOfItem(ref("SteppedSeries"))
                .addOneOfItem(ref("NamedSeries"));
    }

    private static Schema<?> batchOf(String item) {
        return closedObject()
                .addProperty("devices", new ArraySchema().items(ref(item)))
                .addRequiredItem("devices");
    }

    private static String nameOf(DeviceType type) {
        return StringUtils.capitalize(type.word()) + "Device";
    }

    private static Schema<?> id() {
        return new StringSchema().minLength(1).maxLength(LONGEST_ID).description("Printable text, not '.' or '..'");
    }

    private static Schema<?> tags(Schema<?> value) {
        return new ObjectSchema().additionalProperties(value).description("Labels to select by, such as a feeder");
    }

    private static Schema<?> closedObject() {
        return new ObjectSchema().additionalProperties(false);
    }

    private static Schema<?> time() {
        return new StringSchema().format("date-time");
    }

    private static Schema<?> number() {
        return new NumberSchema().format("double");
    }

    private static Schema<?> numberOr(double fallback) {
        Schema<?> number = number();
        number.setDefault(decimal(fallback));
        return number;
    }

    private static Schema<?> numbers() {
        return new ArraySchema().items(number());
    }

    private static BigDecimal decimal(double value) {
        return new BigDecimal(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
}
