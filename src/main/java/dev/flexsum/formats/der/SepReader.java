package dev.flexsum.formats.der;

import static java.util.Map.entry;

import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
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
    private static final Pattern NO_LIMIT =
            Pattern.compile("V|MinV|VNom|VRef|VRefOfs|(Abn|N)ormalCategory|ReactiveSusceptance|ES.*|SoftGradW");

    private static final Set<String> DOCUMENTS = Set.of("DERCapability", "DERSettings", "DERStatus");
    private static final int PHOTOVOLTAIC = 4;
    private static final int STORAGE = 80;

    private final DerDocuments documents = new DerDocuments();
    private final Nameplate plate = documents.plate();
    private final Notes notes = documents.notes();
    private final SepStatusReader status = new SepStatusReader(documents.status(), notes);
    private final Faults faults = new Faults();
    private final Set<String> seen = new HashSet<>();

    /** Takes one document, or several inside any one element. */
    public void read(byte[] xml) {
        XmlElement root = XmlElement.read(xml);
        List<XmlElement> parts = DOCUMENTS.contains(root.name()) ? List.of(root) : root.children();
        if (parts.stream().noneMatch(part -> DOCUMENTS.contains(part.name()))) {
            throw Refusal.invalid(
                    "", "must be a DERCapability, DERSettings or DERStatus, not " + Faults.quote(root.name()));
        }
        for (XmlElement part : parts) {
            if (!DOCUMENTS.contains(part.name())) {
                notes.addItem("documents that were not used", Faults.quote(part.name()));
            } else if (seen.add(part.name())) {
                document(part, faults.at(part.name()));
            } else {
                faults.at(part.name()).add("is given twice; one request is for one device");
            }
        }
    }

    /** What all the documents say together. */
    public DerDocuments documents() {
        if (seen.isEmpty()) {
            faults.add("there is no document; send each in a part named file");
        }
        faults.refuseIfAny();
        if (seen.contains("DERSettings")) {
            plate.markSettingsRead();
        }
        plate.defaultTo(Rating.ABSORB_KVAR, Rating.INJECT_KVAR);
        plate.defaultTo(Rating.LEAST_ABSORBING_FACTOR, Rating.LEAST_INJECTING_FACTOR);
        Stream.of(ControlMode.TARGET_W, ControlMode.TARGET_VAR)
                .forEach(mode -> plate.whyRuledOut(mode).ifPresent(notes::add));
        return documents;
    }

    private void document(XmlElement document, Faults at) {
        for (XmlElement child : document.children()) {
            Faults place = at.at(child.name());
            if (!(document.name().equals("DERStatus") ? status.read(child, place) : limit(child, place))) {
                notes.addItem("elements of " + document.name() + " that were not used", Faults.quote(child.name()));
            }
        }
    }

    /** Returns whether it is an element that is read. */
    private boolean limit(XmlElement element, Faults at) {
        String name = element.name();
        switch (name) {
            case "type" -> element.whole(0, 255, at).ifPresent(code -> declare(code.intValue()));
            case Nameplate.MODES_SUPPORTED, Nameplate.MODES_ENABLED -> modes(element);
            case "setGradW" ->
                element.whole(0, 65_535, at).filter(ramp -> ramp > 0).ifPresent(this::noteRamp);
            case "setGenConnect", "setStorConnect" -> {
                if (element.text().matches("(?i)false|0")) {
                    DeviceType part = name.equals("setGenConnect") ? DeviceType.PV : DeviceType.BATTERY;
                    documents.status().outage(name + " is false", part);
                }
            }
            default -> {
                return name.matches("(?i)(rtg|set).+") && rating(element, at);
            }
        }
        return true;
    }

    private boolean rating(XmlElement element, Faults at) {
        String key = element.name().substring(3).replaceFirst("^Max", "");
        Rating rating = RATINGS.get(key);
        if (rating != null) {
            boolean setting = element.name().matches("(?i)set.+");
            quantity(element, rating, at).ifPresent(value -> plate.put(rating, setting, value, at));
        } else if (!NO_LIMIT.matcher(key).matches()) {
            at.add("is a rating or setting that flexsum cannot honour; leave it out only if it limits no power");
        }
        return rating != null;
    }

    /** No limit hangs on the modes, so a bitmap that cannot be read does not spoil its document. */
    private void modes(XmlElement element) {
        element.bitmap(Integer.BYTES, new Faults())
                .ifPresentOrElse(
                        bits -> plate.putModes(element.name(), bits),
                        () -> notes.add(element.name() + " is no bitmap in hexadecimal, so it was not used"));
    }

    private void noteRamp(long ramp) {
        notes.add("setGradW has it ramp over up to "
                + Faults.number((double) SepStatusReader.HUNDREDTHS_OF_PERCENT / ramp)
                + " s; powers here are means over a step, so use steps that are much longer");
    }

    private void declare(int code) {
        if (code == PHOTOVOLTAIC || code == STORAGE) {
            documents.declare(code == STORAGE ? DeviceType.BATTERY : DeviceType.PV);
        } else if (code != 0) {
            documents.declareOther("of DERType " + code + ", neither photovoltaic (4) nor storage (80) alone");
        }
    }

    /** The standard gives received reactive power a minus sign, and the drafts a power factor too. */
    private static Optional<BigDecimal> quantity(XmlElement element, Rating rating, Faults at) {
        Optional<Long> value =
                element.member(rating.isFactor() ? "displacement" : "value", Integer.MIN_VALUE, Integer.MAX_VALUE, at);
        Optional<Long> multiplier = element.member("multiplier", -9, 9, at);
        boolean signed = rating == Rating.ABSORB_KVAR || rating == Rating.LEAST_ABSORBING_FACTOR;
        return value.flatMap(digits ->
                multiplier.map(power -> BigDecimal.valueOf(signed ? Math.abs(digits) : digits, -power.intValue())));
    }
}
