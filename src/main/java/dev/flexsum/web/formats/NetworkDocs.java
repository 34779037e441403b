package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.OpenApiParts.FLEET;
import static dev.flexsum.web.formats.OpenApiParts.choice;
import static dev.flexsum.web.formats.OpenApiParts.plain;
import static dev.flexsum.web.formats.OpenApiParts.text;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.MediaType;
import java.util.List;
import java.util.Objects;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** The bodies and parameters of a feeder's upload, for the OpenAPI document. */
@Component
class NetworkDocs implements OpenApiCustomizer {
    private static final String OPENDSS = """
            New Circuit.street basekv=11 bus1=grid
            New Transformer.substation buses=[grid busbar] conns=[delta wye] kvs=[11 0.4] kvas=[250 250] xhl=4
            New Line.main bus1=busbar bus2=corner r1=0.32 x1=0.075 r0=1.28 x0=0.09 length=0.2 units=km normamps=200
            New Load.bakery bus1=corner kv=0.4 kw=20 pf=0.95
            Set VoltageBases=[11 0.4]
            CalcVoltageBases
            """;

    private static final String PANDAPOWER = """
            {"_class": "pandapowerNet", "_object": {
              "bus": {"_class": "DataFrame", "_object": {"columns": ["vn_kv"], "index": [0, 1], "data": [[0.4], [0.4]]}},
              "ext_grid": {"_class": "DataFrame", "_object": {"columns": ["bus", "vm_pu"], "index": [0], "data": [[0, 1.02]]}},
              "line": {"_class": "DataFrame", "_object": {
                "columns": ["from_bus", "to_bus", "length_km", "r_ohm_per_km", "x_ohm_per_km", "max_i_ka"],
                "index": [0], "data": [[0, 1, 0.2, 0.32, 0.075, 0.2]]}},
              "load": {"_class": "DataFrame", "_object": {"columns": ["bus", "p_mw"], "index": [0], "data": [[1, 0.02]]}}}}
            """;

    @Override
    public void customise(OpenAPI api) {
        Operation put =
                Objects.requireNonNull(api.getPaths().get(FLEET + "/network")).getPut();
        List.of(
                        text("master", "The path of the main file within the upload, where it is not plain to see"),
                        choice(
                                "loads",
                                "Whether the file's loads and generators stay as a background at their nominal power (the"
                                        + " default), are removed, or are registered as sites, PV and batteries",
                                "keep",
                                "drop",
                                "devices"),
                        text(
                                "start",
                                "With loads=devices, a time on the day from whose midnight the shapes run, such as"
                                        + " 2026-06-01T00:00:00+02:00. By default today, in UTC"))
                .forEach(put::addParametersItem);
        OpenApiParts.upload(put, "text/plain", plain().example(OPENDSS), true);
        OpenApiParts.body(put)
                .addMediaType(
                        "application/json",
                        new MediaType()
                                .schema(OpenApiParts.anyObject().description("What pandapower's to_json writes"))
                                .example(PANDAPOWER));
    }
}
