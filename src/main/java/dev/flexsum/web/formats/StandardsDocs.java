package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.OpenApiParts.FLEET;
import static dev.flexsum.web.formats.OpenApiParts.choice;
import static dev.flexsum.web.formats.OpenApiParts.flag;
import static dev.flexsum.web.formats.OpenApiParts.number;
import static dev.flexsum.web.formats.OpenApiParts.open;
import static dev.flexsum.web.formats.OpenApiParts.post;
import static dev.flexsum.web.formats.OpenApiParts.text;

import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.MediaType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** Adds the parameters and examples of the routes for OpenADR, OCPP, IEEE 2030.5 and SunSpec to the OpenAPI document. */
@Component
class StandardsDocs implements OpenApiCustomizer {
    static final String TAG = "Standards";

    private static final String JSON = "application/json";
    private static final String SET =
            "`set.FIELD` gives what the documents do not, such as `set.soc`, `set.type` or `set.tags.NAME`";
    private static final String EVENT = """
            {"programID": "day-ahead",
             "payloadDescriptors": [
               {"objectType": "EVENT_PAYLOAD_DESCRIPTOR", "payloadType": "PRICE", "units": "KWH", "currency": "EUR"},
               {"objectType": "EVENT_PAYLOAD_DESCRIPTOR", "payloadType": "IMPORT_CAPACITY_LIMIT", "units": "KW"}],
             "intervalPeriod": {"start": "2026-06-01T15:00:00Z", "duration": "PT2H"},
             "intervals": [
               {"id": 0, "payloads": [{"type": "PRICE", "values": [0.12]}, {"type": "IMPORT_CAPACITY_LIMIT", "values": [150]}]},
               {"id": 1, "payloads": [{"type": "PRICE", "values": [0.34]}]}]}""";
    private static final String CARS = """
            {"horizon": {"start": "2026-06-01T17:00:00+02:00", "step": "PT15M", "steps": 3},
             "setpoints": [{"id": "ev-1", "kw": [2, 0, 3.5]}]}""";
    private static final String INVERTERS = """
            {"instant": {"at": "2026-06-01T12:00:00+02:00", "holdFor": "PT15M"},
             "setpoints": [{"id": "battery-1", "kw": [-1.5], "kvar": [0.4]}]}""";
    private static final String CAPABILITY = """
            <DERCapability xmlns="urn:ieee:std:2030.5:ns">
              <modesSupported>00600003</modesSupported>
              <rtgMaxChargeRateW><multiplier>2</multiplier><value>46</value></rtgMaxChargeRateW>
              <rtgMaxVA><multiplier>0</multiplier><value>5500</value></rtgMaxVA>
              <rtgMaxVar><multiplier>0</multiplier><value>2400</value></rtgMaxVar>
              <rtgMaxW><multiplier>3</multiplier><value>5</value></rtgMaxW>
              <rtgMaxWh><multiplier>2</multiplier><value>135</value></rtgMaxWh>
              <type>80</type>
            </DERCapability>
            """;
    private static final String MODELS = """
            {"models": [
              {"ID": 702, "WMaxRtg": 500, "WChaRteMaxRtg": 460, "W_SF": 1, "VAMaxRtg": 5500, "VA_SF": 0,
               "VarMaxInjRtg": 2400, "VarMaxAbsRtg": 2400, "Var_SF": 0},
              {"ID": 713, "WHRtg": 135, "WH_SF": 2, "SoC": 550, "SoH": 980, "Pct_SF": -1}]}""";

    @Override
    public void customise(OpenAPI api) {
        Operation event = post(
                api,
                FLEET + "/openadr",
                text("from", "Where planning starts; by default where the event does"),
                text("to", "Where planning ends; by default where the event does"),
                text("step", "By default the longest, up to PT1H, that fits every interval"),
                number("baseLoadKw", "The rest of the demand behind the event's limits"),
                flag("setpoints", "Also answer each device's share"),
                flag("cheapest", "Follow a dispatch setpoint with the least bills and owners' costs"),
                flag("strict", "Answer 422 devices-excluded instead of leaving a device out"),
                choice(
                        "limitsHold",
                        "Whether the event's limits hold for the mean of each step, the default, or at each moment",
                        "mean",
                        "always"),
                flag("dryRun", "Answer only the query, to be edited and sent to its route"),
                open("`tag.NAME` selects the devices with that tag", Map.of()));
        OpenApiParts.body(event).addMediaType(JSON, document(EVENT));
        example(
                CARS,
                post(
                        api,
                        FLEET + "/ocpp",
                        choice("version", "Only 2.1 can discharge", "1.6", "2.0.1", "2.1")
                                .required(true)
                                .example("1.6"),
                        number(
                                        "minKw",
                                        "The least power at which a charger runs; 0 by default. For charging, a car's own minChargeKw goes before it")
                                .example(3),
                        choice("unit", "Of the rates; W by default", "W", "A"),
                        number("volts", "For amperes: from phase to neutral; 230 by default"),
                        number("phases", "Each period's numberPhases; for amperes 3 by default"),
                        number("stackLevel", "Of every profile; 0 by default"),
                        number("maxPeriods", "The most periods that a charger takes. More are merged, never upward")));
        for (String path : new String[] {"/der-controls", "/devices/{id}/der-controls"}) {
            example(
                    INVERTERS,
                    post(
                            api,
                            FLEET + path,
                            number("pen", "Your IANA enterprise number, which ends each mRID; 0 by default")));
        }
        OpenApiParts.upload(
                post(api, FLEET + "/devices/{id}/ieee2030.5", open(SET, Map.of("set.soc", "0.5"))),
                ControlController.SEP_XML,
                OpenApiParts.plain().example(CAPABILITY),
                true);
        OpenApiParts.upload(
                post(api, FLEET + "/devices/{id}/sunspec", open(SET, Map.of())), JSON, document(MODELS), true);
    }

    private static void example(String json, Operation operation) {
        OpenApiParts.body(operation)
                .forEach((type, media) -> media.setExample(document(json).getExample()));
    }

    private static MediaType document(String json) {
        try {
            return new MediaType()
                    .schema(OpenApiParts.anyObject())
                    .example(Json.mapper().readTree(json));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
