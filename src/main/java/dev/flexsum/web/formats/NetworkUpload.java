package dev.flexsum.web.formats;

import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetMemory;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.StoredNetwork;
import dev.flexsum.fleet.WriteResult;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.feeder.CustomerDevices;
import dev.flexsum.formats.feeder.FeederFile;
import dev.flexsum.formats.feeder.FeederSize;
import dev.flexsum.formats.feeder.UploadedFiles;
import dev.flexsum.formats.opendss.OpenDssReader;
import dev.flexsum.formats.pandapower.PandapowerReader;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Topology;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.settings.Limits;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Reads a feeder from a request and stores it. The reading takes its turn and its memory among the queries. */
@Component
class NetworkUpload {
    /** What an upload's only script is called where the request does not name it. */
    private static final String UNNAMED = "master.dss";

    /** The heap that a reader takes for each byte of text, and again for each of the first bytes, where elements are dense. */
    private static final int HEAP_PER_BYTE = 8;

    private static final int MORE_HEAP_PER_BYTE = 16;
    private static final int DENSE_BYTES = 4 << 20;
    private static final int OPENING_BYTES = 256;

    /** Before it there may be a byte-order mark, and the zero bytes of UTF-16. */
    private static final Pattern JSON = Pattern.compile("[^!-~]*\\{");

    enum Loads {
        KEEP,
        DROP,
        DEVICES
    }

    record Stored(StoredNetwork network, WriteResult written) {}

    private record Options(@Nullable String master, Loads loads, OffsetDateTime start) {
        static Options from(Parameters given) {
            Loads loads = given.choice("loads", Loads.class).orElse(Loads.KEEP);
            Optional<String> start = given.text("start");
            return new Options(
                    given.text("master").orElse(null),
                    loads,
                    start.map(Options::time).orElseGet(() -> OffsetDateTime.now(ZoneOffset.UTC)));
        }

        /** A plus that was not escaped arrives as a space. */
        private static OffsetDateTime time(String text) {
            try {
                OffsetDateTime time = OffsetDateTime.parse(text.replace(' ', '+'));
                Horizon.timeFault(time).ifPresent(why -> {
                    throw Parameters.invalid("start", why);
                });
                return time;
            } catch (DateTimeParseException e) {
                throw Parameters.invalid(
                        "start",
                        "must be a time with an offset, such as 2026-06-01T00:00:00+02:00, not " + Faults.quote(text));
            }
        }
    }

    private final Registry registry;
    private final FleetMemory memory;
    private final Admission admission;
    private final Limits limits;

    NetworkUpload(Registry registry, FleetMemory memory, Admission admission, Limits limits) {
        this.registry = registry;
        this.memory = memory;
        this.admission = admission;
        this.limits = limits;
    }

    Stored store(String fleet, HttpServletRequest request) throws IOException {
        try (Admission.Permit permit = admission.admit(0, Deadline.never());
                FleetMemory.Lease lease = memory.lease()) {
            Memory heap = heapOf(permit);
            UploadedFiles files = new UploadedFiles(limits.bodySize().toBytes(), heap);
            String type = Objects.requireNonNullElse(request.getContentType(), "");
            String unnamed = type.toLowerCase(Locale.ROOT).startsWith(MediaType.APPLICATION_JSON_VALUE)
                    ? "network.json"
                    : UNNAMED;
            Options options = Submission.readNamed(
                    request,
                    request.getInputStream(),
                    (name, file) -> files.add(name.isEmpty() ? unnamed : name, file),
                    Options::from);
            heap.reserve(HEAP_PER_BYTE * files.bytes() + MORE_HEAP_PER_BYTE * Math.min(files.bytes(), DENSE_BYTES));
            Notes notes = new Notes();
            FeederFile file = read(files.byPath(), options.master(), notes);
            CustomerDevices.Converted kept = switch (options.loads()) {
                case KEEP -> new CustomerDevices.Converted(file.feeder(), List.of());
                case DROP -> new CustomerDevices.Converted(file.feeder().withLoads(List.of()), List.of());
                case DEVICES ->
                    new CustomerDevices(options.start(), limits.seriesLength(), lease::add, notes).convert(file);
            };
            StoredNetwork network = checked(kept.feeder(), notes);
            lease.add(network.weight());
            List<Device> devices = kept.devices();
            WriteResult written = registry.putNetwork(
                    fleet,
                    network,
                    devices,
                    (index, field, detail) -> Fault.at(
                            "loads",
                            Faults.quote(devices.get(index).id()) + " cannot be stored: " + field + " " + detail));
            return new Stored(network, written);
        }
    }

    /** Its refusal speaks of an upload, and not of a query. */
    private static Memory heapOf(Admission.Permit permit) {
        return new Memory() {
            @Override
            public void reserve(long bytes) {
                try {
                    permit.reserve(bytes);
                } catch (Refusal refusal) {
                    throw refusal.kind() != Refusal.Kind.TOO_LARGE
                            ? refusal
                            : Refusal.tooLarge(
                                    "network-too-large",
                                    "reading the upload needs more heap than a request may take; leave out the files"
                                            + " that the feeder does not use, or give the service more heap");
                }
            }

            @Override
            public void release(long bytes) {
                permit.release(bytes);
            }
        };
    }

    private static FeederFile read(Map<String, byte[]> files, @Nullable String master, Notes notes) {
        List<String> json = files.keySet().stream()
                .filter(path -> hasEnding(path, ".json")
                        || (files.size() == 1 && isJson(Objects.requireNonNull(files.get(path)))))
                .filter(path -> master == null || files.size() == 1 || hasEnding("/" + path, "/" + master))
                .toList();
        boolean hasScript = files.keySet().stream().anyMatch(path -> hasEnding(path, ".dss"));
        if (json.isEmpty() || (files.size() > 1 && master == null && hasScript)) {
            return OpenDssReader.read(files, files.keySet().equals(Set.of(UNNAMED)) ? null : master, notes);
        }
        if (json.size() > 1) {
            throw Parameters.invalid(
                    "master",
                    "must name one of the upload's JSON files, such as " + Faults.quote(json.get(0)) + " or "
                            + Faults.quote(json.get(1)));
        }
        if (files.size() > 1) {
            notes.add("of the upload's files, only " + Faults.quote(json.get(0)) + " was read");
        }
        return PandapowerReader.read(Objects.requireNonNull(files.get(json.get(0))), notes);
    }

    private static boolean isJson(byte[] file) {
        return JSON.matcher(new String(file, 0, Math.min(file.length, OPENING_BYTES), StandardCharsets.ISO_8859_1))
                .lookingAt();
    }

    private static boolean hasEnding(String path, String ending) {
        return path.toLowerCase(Locale.ROOT).endsWith(ending.toLowerCase(Locale.ROOT));
    }

    /** The islands come first, so that no number of other notes can crowd them out. */
    private static StoredNetwork checked(Feeder feeder, Notes ofReader) {
        Topology topology = new Topology(feeder);
        FeederSize.requireSolvable(topology);
        Notes islands = new Notes();
        topology.islandedBuses()
                .forEach(bus -> islands.addItem(
                        "no source reaches these buses on all of their phases, so a flow with a load or a device there is refused",
                        bus));
        return new StoredNetwork(
                feeder,
                Stream.concat(islands.list().stream(), ofReader.list().stream()).toList());
    }
}
