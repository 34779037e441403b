package dev.flexsum.formats.der;

import static java.util.Map.entry;

import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads IEEE 2030.5's DERCapability, DERSettings and DERStatus, in the names of 2018 and of the drafts before it. */
public final class SepReader {
    /** By what follows {@code rtg} or {@code set}, without a leading {@code Max}. */
    private static final Map<String, Rating> RATINGS = Map.ofEntries(
            entry("W", Rating.OUTPUT_KW),
            entry("VA", Rating.KVA),
            entry("Wh", Rating.CAPACITY_KWH),
            entry("A", Rating.AMPERES),
            entry("Ah", Rating.AMPERE_HOURS),
            entry("ChargeRate", Rating.CHARGE_KW),
            entry("ChargeRateW", Rating.CHARGE_KW),
            entry("ChargeRateVA", Rating.CHARGE_KVA),
            entry("DischargeRate", Rating.DISCHARGE_KW),
            entry("DischargeRateW", Rating.DISCHARGE_KW),
            entry("DischargeRateVA", Rating.DISCHARGE_KVA),
            entry("Var", Rating.INJECT_KVAR),
            entry("VAr", Rating.INJECT_KVAR),
            entry("VarNeg", Rating.ABSORB_KVAR),
            entry("VArNeg", Rating.ABSORB_KVAR),
            entry("MinPF", Rating.LEAST_INJECTING_FACTOR),
            entry("MinPFOverExcited", Rating.LEAST_INJECTING_FACTOR),
            entry("MinPFNeg", Rating.LEAST_ABSORBING_FACTOR),
            entry("MinPFUnderExcited", Rating.LEAST_ABSORBING_FACTOR),
            entry("OverExcitedW", Rating.OVER_EXCITED_KW),
            entry("OverExcitedPF", Rating.OVER_EXCITED_FACTOR),
            entry("UnderExcitedW", Rating.UNDER_EXCITED_KW),
            entry("UnderExcitedPF", Rating.UNDER_EXCITED_FACTOR));
    /** Voltages, ride-through categories and the terms for entering service: none limits a connected device's power. */
    private static final Pattern NO_LIMIT = Pattern.compile(
            "V|MinV|VNom|VRef|VRefOfs|(Abn|N)ormalCategory|ReactiveSusceptance|ES.*|SoftGradW|(Gen|Stor)Connect");

    private static final Set<String> DOCUMENTS = Set.of("DERCapability", "DERSettings", "DERStatus");
    private static final int PHOTOVOLTAIC = 4;
    private static final int STORAGE = 80;
    private static final int CONNECTED_BIT = 1;
    private static final int FAULT_BIT = 16;
    private static final int MODE_OFF = 1;
    private static final int HUNDREDTHS_OF_PERCENT = 10_000;

    private final Nameplate plate = new Nameplate();
    private final Faults faults = new Faults();
    private final Set<String> seen = new HashSet<>();

    /** Takes one document, or several inside any one element. */
    public void read(byte[] xml) {
        Element root = Element.read(xml);
        List<Element> documents = Stream.concat(Stream.of(root), root.children().stream())
                .filter(element -> DOCUMENTS.contains(element.name()))
                .toList();
        if (documents.isEmpty()) {
            throw Refusal.invalid(
                    "", "must be a DERCapability, DERSettings or DERStatus, not " + Faults.quote(root.name()));
        }
        for (Element document : documents) {
            Faults at = faults.at(document.name());
            if (!seen.add(document.name())) {
                at.add("is given twice; one request is for one device");
            } else if (document.name().equals("DERStatus")) {
                status(document, at);
            } else {
                document.children().forEach(child -> limit(child, at.at(child.name())));
            }
        }
    }

    /** What all the documents say together. */
    public Nameplate nameplate() {
        if (seen.isEmpty()) {
            faults.add("there is no document; send each in a part named file");
        }
        faults.refuseIfAny();
        if (seen.contains("DERSettings")) {
            plate.markSettingsRead();
        }
        plate.defaultTo(Rating.ABSORB_KVAR, Rating.INJECT_KVAR);
        plate.defaultTo(Rating.LEAST_ABSORBING_FACTOR, Rating.LEAST_INJECTING_FACTOR);
        return plate;
    }

    private void limit(Element element, Faults at) {
        String name = element.name();
        if (name.equals("type")) {
            whole(element, 0, 255, at).ifPresent(code -> declare(code.intValue()));
        } else if (name.equals("setGradW")) {
            whole(element, 0, 65_535, at)
                    .filter(ramp -> ramp > 0)
                    .ifPresent(ramp -> plate.notes()
                            .add("setGradW has it ramp over up to "
                                    + Faults.number((double) HUNDREDTHS_OF_PERCENT / ramp)
                                    + " s; powers here are means over a step, so use steps that are much longer"));
        } else if (name.matches("(?i)(rtg|set).+")) {
            String key = name.substring(3).replaceFirst("^Max", "");
            Rating rating = RATINGS.get(key);
            if (rating != null) {
                quantity(element, rating, at).ifPresent(value -> plate.put(rating, name.startsWith("set"), value, at));
            } else if (!NO_LIMIT.matcher(key).matches()) {
                at.add("is a rating or setting that flexsum cannot honour; leave it out only if it limits no power");
            }
        }
    }

    private void declare(int code) {
        if (code == PHOTOVOLTAIC || code == STORAGE) {
            plate.declare(code == STORAGE ? DeviceType.BATTERY : DeviceType.PV);
        } else if (code != 0) {
            plate.declareOther("of DERType " + code + ", neither photovoltaic (4) nor storage (80) alone");
        }
    }

    /** The standard gives received reactive power a minus sign, and the drafts a power factor too. */
    private static Optional<BigDecimal> quantity(Element element, Rating rating, Faults at) {
        Optional<Long> value =
                member(element, rating.isFactor() ? "displacement" : "value", Integer.MIN_VALUE, Integer.MAX_VALUE, at);
        Optional<Long> multiplier = member(element, "multiplier", -9, 9, at);
        boolean signed = rating == Rating.ABSORB_KVAR || rating == Rating.LEAST_ABSORBING_FACTOR;
        return value.flatMap(digits ->
                multiplier.map(power -> BigDecimal.valueOf(signed ? Math.abs(digits) : digits, -power.intValue())));
    }

    private void status(Element status, Faults at) {
        status.child("stateOfChargeStatus")
                .flatMap(soc -> member(soc, "value", 0, HUNDREDTHS_OF_PERCENT, at.at(soc.name())))
                .ifPresent(this::stateOfCharge);
        List<Integer> connections = Stream.of("genConnectStatus", "storConnectStatus")
                .flatMap(name -> status.child(name).stream())
                .flatMap(connection -> bits(connection, at.at(connection.name())).stream())
                .toList();
        boolean off = status.child("operationalModeStatus")
                .flatMap(mode -> member(mode, "value", 0, 255, at.at(mode.name())))
                .filter(mode -> mode == MODE_OFF)
                .isPresent();
        if (off || !connections.isEmpty()) {
            plate.connected(!off
                    && connections.stream().anyMatch(bits -> (bits & CONNECTED_BIT) != 0)
                    && connections.stream().noneMatch(bits -> (bits & FAULT_BIT) != 0));
        }
    }

    private void stateOfCharge(long hundredths) {
        plate.soc((double) hundredths / HUNDREDTHS_OF_PERCENT);
        if (hundredths > 0 && hundredths <= 100) {
            plate.notes()
                    .add("stateOfChargeStatus counts hundredths of a percent, so " + hundredths + " was read as "
                            + Faults.number(hundredths / 100.0) + "%; a device that means whole percent must send "
                            + 100 * hundredths);
        }
    }

    private static Optional<Integer> bits(Element status, Faults at) {
        String text = status.child("value").map(Element::text).orElse("");
        if (!text.matches("\\p{XDigit}{1,2}")) {
            at.at("value").add("must be one byte in hexadecimal, not " + Faults.quote(text));
            return Optional.empty();
        }
        return Optional.of(Integer.parseInt(text, 16));
    }

    private static Optional<Long> member(Element parent, String name, long least, long most, Faults at) {
        if (parent.child(name).isEmpty()) {
            at.at(name).add("is required");
        }
        return parent.child(name).flatMap(child -> whole(child, least, most, at.at(name)));
    }

    private static Optional<Long> whole(Element element, long least, long most, Faults at) {
        Optional<Long> value = Optional.of(element.text())
                .filter(text -> text.matches("[-+]?\\d{1,12}"))
                .map(Long::valueOf)
                .filter(number -> number >= least && number <= most);
        if (value.isEmpty()) {
            at.add("must be a whole number from " + least + " to " + most + ", not " + Faults.quote(element.text()));
        }
        return value;
    }
}
