package dev.flexsum.formats.der;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceResolver;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.device.value.SeriesWindow;
import dev.flexsum.formats.DeviceSchedule;
import dev.flexsum.formats.Flow;
import dev.flexsum.formats.SiteHeadroom;
import dev.flexsum.formats.der.InverterPowerLimits.Target;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a device's setpoints as an IEEE 2030.5 DERControlList: one control for each run of equal targets. The standard
 * counts power given to the grid as positive, so signs turn. No text of a user's enters the list.
 *
 * <p>An event may never be edited, and a client passes over an mRID that it has seen, even if that event was superseded
 * since. Nothing is known here of earlier exports, so each is a new set of events, with ids of its own.
 *
 * @param export what sets this export's ids apart from any other's
 * @param enterpriseNumber the IANA number of whoever issues the controls, which ends each mRID
 */
public record DerControls(Horizon steps, Instant created, UUID export, long enterpriseNumber) {
    private static final int SCHEDULED = 0;
    private static final int ACTIVE = 1;
    private static final double WATT_IN_KW = 1e-3;

    /** Whether a device is one that such controls are for. */
    public static boolean suits(Device device) {
        return Registration.hasInverter(device.type());
    }

    /**
     * Refuses now a setpoint past the limits of a device that {@link #suits}, and makes the document when asked for.
     *
     * @param series those that the device may name
     * @param sites the room at those that it is behind
     * @param ifDoubtful hears why the device may not do as planned
     */
    public Supplier<String> plan(
            Device stored,
            SeriesWindow series,
            DeviceSchedule share,
            List<SiteHeadroom> sites,
            Consumer<String> ifDoubtful) {
        Resolution<Device> resolved = new DeviceResolver(series, share.kvar() != null).resolve(stored);
        resolved.whyNot().ifPresent(cause -> {
            throw InverterPowerLimits.refusal(stored, "can follow no setpoint: " + cause);
        });
        Device device = resolved.value();
        List<Target> targets = new InverterPowerLimits(device).targets(share, steps, ifDoubtful);
        Nameplate plate = new StoredNameplate(Optional.of(device)).plate();
        Stream.of(ControlMode.values())
                .filter(mode -> uses(mode, device, share, targets))
                .forEach(mode -> plate.whyRuledOut(mode).ifPresent(ifDoubtful));
        double[] kvar = share.kvar();
        if (kvar != null
                && kvar.length == 1
                && targets.stream().anyMatch(target -> Math.abs(target.kvar()) < Math.abs(kvar[0]))) {
            ifDoubtful.accept("reactive power is under its setpoint while real power leaves no room for it");
        }
        if (!sites.isEmpty()
                && targets.stream().anyMatch(target -> excessKw(target, rounded(target, sites), sites) > WATT_IN_KW)) {
            ifDoubtful.accept("a target of 16 bits may pass a site's limit, by less than its last digit");
        }
        return () -> xml(share, new InverterPowerLimits(device).targets(share, steps, why -> {}), sites);
    }

    /** An XML document has no place for notes but its comments. Two hyphens in an id would end one. */
    public static String withNotes(String xml, List<String> notes) {
        return xml
                + notes.stream()
                        .map(note -> "<!-- " + note.replaceAll("-(?=-)", "- ") + " -->\n")
                        .collect(Collectors.joining());
    }

    private static boolean uses(ControlMode mode, Device device, DeviceSchedule share, List<Target> targets) {
        boolean store = device.type() == DeviceType.BATTERY;
        return switch (mode) {
            case TARGET_W -> true;
            case TARGET_VAR -> share.kvar() != null;
            case CHARGE -> store && targets.stream().anyMatch(target -> target.kw() >= WATT_IN_KW);
            case DISCHARGE -> store && targets.stream().anyMatch(target -> target.kw() <= -WATT_IN_KW);
        };
    }

    private String xml(DeviceSchedule share, List<Target> targets, List<SiteHeadroom> sites) {
        List<String> bases = targets.stream()
                .map(target -> (share.kvar() == null
                                ? ""
                                : Power.of(target.kvar(), RoundingMode.DOWN).xml(ControlMode.TARGET_VAR.word()))
                        + rounded(target, sites).xml(ControlMode.TARGET_W.word()))
                .toList();
        List<String> controls = new ArrayList<>();
        for (int from = 0, to = 1; from < bases.size(); to++) {
            if (to == bases.size() || !bases.get(to).equals(bases.get(from))) {
                controls.add(control(
                        share.id(),
                        targets.get(from).start(),
                        targets.get(to - 1).end(),
                        bases.get(from)));
                from = to;
            }
        }
        return "<DERControlList xmlns=\"urn:ieee:std:2030.5:ns\" all=\"" + controls.size() + "\" results=\""
                + controls.size() + "\">\n" + String.join("", controls) + "</DERControlList>\n";
    }

    private String control(String device, long start, long end, String targets) {
        long now = created.getEpochSecond();
        String digest = UUID.nameUUIDFromBytes((export + "\n" + device + "\n" + start).getBytes(UTF_8))
                .toString();
        String id = digest.replace("-", "").substring(0, 24).toUpperCase(Locale.ROOT)
                + String.format("%08X", enterpriseNumber);
        return String.format(
                Locale.ROOT, """
              <DERControl>
                <mRID>%s</mRID>
                <creationTime>%d</creationTime>
                <EventStatus>
                  <currentStatus>%d</currentStatus>
                  <dateTime>%d</dateTime>
                  <potentiallySuperseded>false</potentiallySuperseded>
                </EventStatus>
                <interval><duration>%d</duration><start>%d</start></interval>
                <DERControlBase>%s</DERControlBase>
              </DERControl>
            """, id, now, start <= now ? ACTIVE : SCHEDULED, now, end - start, start, targets);
    }

    /** Toward zero, so that no rating is passed, unless a site's limit is kept better by the next value within them. Never under a minimum. */
    private static Power rounded(Target target, List<SiteHeadroom> sites) {
        Power down = Power.of(target.kw(), RoundingMode.DOWN);
        if (target.leastKw() > 0) {
            Power least = Power.of(target.leastKw(), RoundingMode.UP);
            if (down.drawnKilo() < least.drawnKilo()) {
                return least;
            }
        }
        if (sites.isEmpty()) {
            return down;
        }
        Power up = Power.of(target.kw(), RoundingMode.UP);
        return Math.abs(up.drawnKilo()) <= target.mostKw()
                        && excessKw(target, up, sites) < excessKw(target, down, sites)
                ? up
                : down;
    }

    /** By how much rounding goes past the device's share of its sites' room. */
    private static double excessKw(Target target, Power rounded, List<SiteHeadroom> sites) {
        double errorKw = rounded.drawnKilo() - target.kw();
        return Math.max(0, Math.abs(errorKw) - SiteHeadroom.shareKw(sites, Flow.of(errorKw), target.step()));
    }
}
