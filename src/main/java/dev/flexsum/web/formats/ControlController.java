package dev.flexsum.web.formats;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceResolver;
import dev.flexsum.device.Ev;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.SeriesWindow;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.formats.DeviceSchedule;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.SiteCheck;
import dev.flexsum.formats.der.DerControls;
import dev.flexsum.formats.ocpp.ChargingProfiles;
import dev.flexsum.formats.ocpp.SetChargingProfile;
import dev.flexsum.settings.Limits;
import dev.flexsum.work.LazyList;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Setpoints out, as the documents that chargers and inverters take. {@link StandardsDocs} describes the parameters. */
@RestController
@RequestMapping(path = "/api/v1/fleets/{fleet}", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = StandardsDocs.TAG)
class ControlController {
    static final String SEP_XML = "application/sep+xml";

    private static final long LAST_ENTERPRISE_NUMBER = 0xFFFF_FFFFL;

    record CarProfile(
            String id,
            SetChargingProfile request,

            @Schema(
                    description =
                            "The planned energy that the car loses to its sites' limits and to maxPeriods; absent where it loses none")
            @Nullable
            Double shortfallKwh) {

        static CarProfile of(ChargingProfiles.Profile profile) {
            return new CarProfile(
                    profile.id(), profile.payload().get(), profile.shortfallKwh() > 0 ? profile.shortfallKwh() : null);
        }
    }

    record CarProfiles(List<CarProfile> profiles, List<String> notes) {}

    record DeviceControls(
            String id,
            @Schema(description = "A DERControlList") String xml) {}

    record FleetControls(List<DeviceControls> controls, List<String> notes) {}

    private final Registry registry;
    private final Limits limits;

    ControlController(Registry registry, Limits limits) {
        this.registry = registry;
        this.limits = limits;
    }

    @PostMapping("/ocpp")
    @Operation(
            summary = "Turn cars' setpoints into OCPP charging profiles",
            description =
                    "Each car gets at least its energy, despite rounding and a charger's least power, unless its sites' limits leave no room or maxPeriods is too few for that. Stores and sends nothing.")
    CarProfiles writeOcpp(@PathVariable String fleet, @RequestBody Plan plan, HttpServletRequest request) {
        Horizon steps = plan.steps(limits.steps());
        ChargingProfiles profiles = Submission.parameters(request, given -> new ChargingProfiles(given, steps));
        FleetSnapshot snapshot = registry.snapshot(fleet);
        Notes notes = new Notes();
        List<DeviceSchedule> shares = plan.shares(snapshot, steps, notes);
        SiteCheck sites = siteLimits(plan, snapshot, storedSeries(snapshot, steps), shares, notes);
        List<ChargingProfiles.Session> sessions = new ArrayList<>();
        for (DeviceSchedule share : shares) {
            if (snapshot.require(share.id()) instanceof Ev car) {
                sessions.add(new ChargingProfiles.Session(car, share.kw(), sites.around(car)));
            }
        }
        List<Supplier<CarProfile>> made = new ArrayList<>();
        profiles.plan(sessions, notes).forEach(profile -> made.add(() -> CarProfile.of(profile)));
        noteLeftOut(shares.size() - made.size(), "a car that is plugged in within the horizon", notes);
        return new CarProfiles(onDemand(made), notes.list());
    }

    @PostMapping("/der-controls")
    @Operation(
            summary = "Turn inverters' setpoints into IEEE 2030.5 controls",
            description = "A DERControlList for each PV inverter and battery. Stores and sends nothing.")
    FleetControls writeDerControls(@PathVariable String fleet, @RequestBody Plan plan, HttpServletRequest request) {
        DerControls writer = controls(plan, request);
        FleetSnapshot snapshot = registry.snapshot(fleet);
        Notes notes = new Notes();
        List<DeviceSchedule> shares = plan.shares(snapshot, writer.steps(), notes);
        SeriesWindow series = storedSeries(snapshot, writer.steps());
        SiteCheck sites = siteLimits(plan, snapshot, series, shares, notes);
        List<Supplier<DeviceControls>> made = new ArrayList<>();
        for (DeviceSchedule share : shares) {
            Device device = snapshot.require(share.id());
            if (DerControls.suits(device)) {
                Supplier<String> xml = writer.plan(
                        device,
                        series,
                        share,
                        sites.around(device),
                        note -> notes.addItem(note, Faults.quote(share.id())));
                made.add(() -> new DeviceControls(share.id(), xml.get()));
            }
        }
        noteLeftOut(shares.size() - made.size(), "a PV inverter or a battery", notes);
        return new FleetControls(onDemand(made), notes.list());
    }

    @PostMapping(
            path = "/devices/{id}/der-controls",
            produces = {SEP_XML, MediaType.APPLICATION_XML_VALUE})
    @Operation(
            summary = "Turn one inverter's setpoints into an IEEE 2030.5 DERControlList",
            description = "Any notes follow it as XML comments. Stores and sends nothing.")
    String writeDerControlList(
            @PathVariable String fleet,
            @PathVariable @Parameter(example = "battery-1") String id,
            @RequestBody Plan plan,
            HttpServletRequest request) {
        DerControls writer = controls(plan, request);
        FleetSnapshot snapshot = registry.snapshot(fleet);
        Device device = snapshot.require(id);
        if (!DerControls.suits(device)) {
            throw Refusal.unanswerable(
                    "type-unsupported", Faults.quote(id) + " is neither a PV inverter nor a battery");
        }
        Notes notes = new Notes();
        List<DeviceSchedule> shares = plan.shares(snapshot, writer.steps(), notes);
        DeviceSchedule own = shares.stream()
                .filter(share -> share.id().equals(id))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("/setpoints", "has none for " + Faults.quote(id)));
        SeriesWindow series = storedSeries(snapshot, writer.steps());
        SiteCheck sites = siteLimits(plan, snapshot, series, shares, notes);
        String xml = writer.plan(device, series, own, sites.around(device), notes::add)
                .get();
        return DerControls.withNotes(xml, notes.list());
    }

    private DerControls controls(Plan plan, HttpServletRequest request) {
        long enterpriseNumber = Submission.parameters(request, given ->
                (long) given.number("pen", 0, LAST_ENTERPRISE_NUMBER).orElse(0));
        return new DerControls(plan.steps(limits.steps()), Instant.now(), UUID.randomUUID(), enterpriseNumber);
    }

    private static SeriesWindow storedSeries(FleetSnapshot fleet, Horizon steps) {
        return new SeriesWindow(steps, Map.of(), fleet.series()::find);
    }

    private static SiteCheck siteLimits(
            Plan plan, FleetSnapshot fleet, SeriesWindow series, List<DeviceSchedule> shares, Notes notes) {
        return new SiteCheck(
                fleet.devices(), fleet::require, new DeviceResolver(series, plan.instant() != null), shares, notes);
    }

    private static void noteLeftOut(int count, String wanted, Notes notes) {
        if (count > 0) {
            notes.add("setpoints left out, as they are not for " + wanted + ": " + count);
        }
    }

    /** Each document is made as it is written, so a large fleet's are never all in memory. */
    private static <T> List<T> onDemand(List<Supplier<T>> makers) {
        return new LazyList<>(makers.size(), index -> makers.get(index).get());
    }
}
