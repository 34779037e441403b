package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.OpenApiParts.FLEET;
import static dev.flexsum.web.formats.OpenApiParts.choice;
import static dev.flexsum.web.formats.OpenApiParts.open;
import static dev.flexsum.web.formats.OpenApiParts.plain;
import static dev.flexsum.web.formats.OpenApiParts.post;
import static dev.flexsum.web.formats.OpenApiParts.text;

import dev.flexsum.formats.sheet.WorkbookExport;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** Adds tables to the OpenAPI document: as bodies with their parameters, and as answers. */
@Component
class TableDocs implements OpenApiCustomizer {
    private static final String DEVICES = """
            id;type;Capacity (kWh);SoC;maxChargeKw;maxDischargeKw;tags.feeder
            cellar-1;battery;13,5;55%;5;5;north
            cellar-2;battery;9,6;20%;3,3;3,3;south
            """;
    private static final String PRICES = """
            MTU (CET/CEST),Day-ahead Price [EUR/MWh]
            25.10.2026 01:00 - 25.10.2026 02:00,81.2
            25.10.2026 02:00 - 25.10.2026 03:00,79.5
            25.10.2026 02:00 - 25.10.2026 03:00,74
            25.10.2026 03:00 - 25.10.2026 04:00,-0.5
            """;
    private static final String MARKET_DOCUMENT = """
            <Publication_MarketDocument>
              <TimeSeries>
                <currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>
                <Period>
                  <timeInterval><start>2026-10-25T00:00Z</start><end>2026-10-25T02:00Z</end></timeInterval>
                  <resolution>PT60M</resolution>
                  <Point><position>1</position><price.amount>79.5</price.amount></Point>
                  <Point><position>2</position><price.amount>74</price.amount></Point>
                </Period>
              </TimeSeries>
            </Publication_MarketDocument>
            """;
    private static final String WHERE =
            "`where.HEADER` reads only the rows with that value. `#5` names the fifth column wherever a header would";

    @Override
    public void customise(OpenAPI api) {
        Operation importing = devices(api, FLEET + "/devices");
        importing.setDescription(importing.getDescription()
                + " Also takes a CSV file or a workbook with one device a row, or, as a form or as text/csv, any JSON list of"
                + " objects; the parameters after dryRun are for those.");
        answers(importing).forEach((type, media) -> media.setSchema(imported(api)));
        OpenApiParts.excludeFromForm(importing, "devices");
        devices(api, "/api/v1/tables");
        series(post(api, "/api/v1/series"));
        Operation storing = Objects.requireNonNull(api.getPaths().get(FLEET + "/series/{name}"))
                .getPut();
        series(storing);
        OpenApiParts.excludeFromForm(storing, "values");
        Operation listing =
                Objects.requireNonNull(api.getPaths().get(FLEET + "/devices")).getGet();
        List.of(
                        listing,
                        post(api, FLEET + "/optimize"),
                        post(api, FLEET + "/dispatch"),
                        post(api, FLEET + "/reserve"),
                        post(api, FLEET + "/offer"),
                        post(api, FLEET + "/envelopes"))
                .forEach(operation -> answers(operation).addMediaType(TableController.CSV, plain()));
        answers(listing).addMediaType(WorkbookExport.MEDIA_TYPE, new MediaType().schema(new BinarySchema()));
        listing.setDescription(
                "As CSV or xlsx, the list is a table that can be imported again. It then has all devices unless limit is given.");
    }

    private static void series(Operation series) {
        List.of(
                        text(
                                "column",
                                "The start of the values' header or, where the columns run across the day, of their row's"
                                        + " label. It is needed unless only one column has numbers"),
                        text("unit", "Such as EUR/MWh, ct/kWh, MW or kWh, where the file does not say"),
                        text(
                                "from",
                                "The first time wanted. It also gives the day or the year to a file that lacks one"),
                        text("to", "The end of the last step wanted"),
                        text(
                                "time",
                                "The start of the header of the times, where they are not found. Repeat it for a time in several columns"),
                        choice(
                                "timeMarks",
                                "Whether a row's only time is its start or its end, where the header does not say",
                                "start",
                                "end"),
                        text(
                                "step",
                                "The length of a day's numbered periods, such as PT15M, where their count does not show it"),
                        choice(
                                "readings",
                                "Whether an energy is that of its own row or a meter's running total, where its trend does not show it",
                                "interval",
                                "cumulative"),
                        open(WHERE, Map.of()))
                .forEach(series::addParametersItem);
        table(series, PRICES);
        List.of("application/xml", "text/xml")
                .forEach(type -> OpenApiParts.body(series).addMediaType(type, plain().example(MARKET_DOCUMENT)));
    }

    private static Operation devices(OpenAPI api, String path) {
        return table(
                post(
                        api,
                        path,
                        open(
                                "`column.FIELD` names a field's header, `set.FIELD` gives a value to rows that lack one, `unit.FIELD`"
                                        + " gives a column's unit, and FIELD may be `tags.NAME`. " + WHERE,
                                Map.of()),
                        choice(
                                "onError",
                                "Whether a bad row refuses the file (the default) or is listed and left out",
                                "reject",
                                "skip")),
                DEVICES);
    }

    private static Operation table(Operation operation, String example) {
        List.of(
                        text("zone", "The zone of times without an offset, such as Europe/Oslo"),
                        choice(
                                "dates",
                                "The order of day, month and year, where the file leaves it open",
                                "dmy",
                                "mdy",
                                "ymd"),
                        choice("decimal", "The decimal mark, where the file leaves it open", "point", "comma"),
                        text("encoding", "Such as windows-1250, for text that is neither Unicode nor Western European"),
                        text("sheet", "The name of the sheet or the JSON list, where the file has several"))
                .forEach(operation::addParametersItem);
        OpenApiParts.upload(operation, TableController.CSV, plain().example(example), false);
        return operation;
    }

    /** The fields of every write, and those that only a file adds. */
    private static Schema<?> imported(OpenAPI api) {
        ModelConverters.getInstance().read(TableController.Imported.class).forEach((name, schema) -> {
            Schema<?> typed = schema;
            typed.setRequired(List.of("fleet", "version", "created", "updated"));
            api.getComponents().addSchemas(name, schema);
        });
        return new Schema<>().$ref(TableController.Imported.class.getSimpleName());
    }

    private static Content answers(Operation operation) {
        return Objects.requireNonNull(operation.getResponses().get("200")).getContent();
    }
}
