package dev.flexsum.web.formats;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.Device;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FaultPlaces;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.WriteResult;
import dev.flexsum.formats.der.DerDocuments;
import dev.flexsum.formats.der.Registration;
import dev.flexsum.formats.der.SepReader;
import dev.flexsum.formats.der.SunSpecReader;
import dev.flexsum.formats.sheet.FieldText;
import dev.flexsum.json.JsonErrors;
import dev.flexsum.settings.Limits;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Nameplates and status in. {@link StandardsDocs} describes their bodies and parameters. */
@RestController
@RequestMapping(path = "/api/v1/fleets/{fleet}/devices/{id}", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = StandardsDocs.TAG, description = "Conversions of documents. No protocol is spoken")
class NameplateController {
    private static final int MOST_BYTES = 1 << 20;

    record Registered(
            @JsonUnwrapped WriteResult written,
            @Schema(description = "The device as it now is") Device device,

            @Schema(description = "What the reader decided or left out")
            List<String> notes) {}

    private final Registry registry;
    private final JsonMapper json;
    private final FieldText fieldText;

    NameplateController(Registry registry, JsonMapper json, Limits limits) {
        this.registry = registry;
        this.json = json;
        this.fieldText = new FieldText(json, limits);
    }

    @PostMapping("/ieee2030.5")
    @Operation(
            summary = "Register or update a device from IEEE 2030.5",
            description =
                    "Takes DERCapability, DERSettings and DERStatus: one as the body, or several as a form's files.")
    Registered readSep(
            @PathVariable @Parameter(example = "sandbox") String fleet,
            @PathVariable @Parameter(example = "store-1") String id,
            HttpServletRequest request)
            throws IOException {
        SepReader reader = new SepReader();
        Map<String, List<String>> fixed =
                Submission.read(request, file -> reader.read(whole(file)), given -> given.under("set."));
        return register(fleet, id, reader.documents(), fixed);
    }

    @PostMapping("/sunspec")
    @Operation(
            summary = "Register or update a device from SunSpec",
            description = "Takes models 701, 702 and 713 as JSON, with raw values and their scale factors.")
    Registered readSunSpec(
            @PathVariable @Parameter(example = "sandbox") String fleet,
            @PathVariable @Parameter(example = "store-2") String id,
            HttpServletRequest request)
            throws IOException {
        SunSpecReader reader = new SunSpecReader();
        Map<String, List<String>> fixed =
                Submission.read(request, file -> reader.read(tree(whole(file))), given -> given.under("set."));
        return register(fleet, id, reader.documents(), fixed);
    }

    private static byte[] whole(InputStream file) throws IOException {
        byte[] bytes = file.readNBytes(MOST_BYTES + 1);
        if (bytes.length > MOST_BYTES) {
            throw Refusal.tooLarge("document-too-large", "a document may have at most " + MOST_BYTES + " bytes");
        }
        return bytes;
    }

    private JsonNode tree(byte[] bytes) {
        try {
            return json.readTree(bytes);
        } catch (JacksonException e) {
            throw JsonErrors.refusal(e);
        }
    }

    private Registered register(String fleet, String id, DerDocuments documents, Map<String, List<String>> fixed) {
        Registration registration = new Registration(documents, fixed, fieldText);
        List<Device> made = new ArrayList<>(1);
        WriteResult written = registry.updateOrCreate(fleet, FaultPlaces.SINGLE, current -> {
            made.clear();
            made.add(registration.applyTo(id, current.device(id)));
            return made;
        });
        return new Registered(written, made.get(0), documents.notes().list());
    }
}
