package dev.flexsum.formats.der;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flexsum.device.Device;
import dev.flexsum.device.Horizon;
import dev.flexsum.formats.Share;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * Writes a device's setpoints as an IEEE 2030.5 DERControlList: one control for each run of equal targets. The standard
 * counts power given to the grid as positive, so signs turn. Only numbers enter the XML.
 *
 * @param enterpriseNumber the IANA number of whoever issues the controls, which ends each mRID
 */
public record DerControls(Horizon steps, Instant created, long enterpriseNumber) {
    private static final int SCHEDULED = 0;
    private static final int ACTIVE = 1;

    /** Whether a device is one that such controls are for. */
    public static boolean suits(Device device) {
        return Registration.hasInverter(device.type());
    }

    /** Refuses now a setpoint past the limits of a device that {@link #suits}, and makes the document when asked for. */
    public Supplier<String> plan(Device device, Share share) {
        Reach.require(device, share, steps);
        return () -> xml(share);
    }

    private String xml(Share share) {
        StringBuilder controls = new StringBuilder();
        int count = 0;
        for (int from = 0; from < steps.steps(); count++) {
            String targets = targets(share, from);
            int to = from + 1;
            while (to < steps.steps() && targets(share, to).equals(targets)) {
                to++;
            }
            controls.append(control(
                    share.id(),
                    steps.timeOf(from).toEpochSecond(),
                    steps.timeOf(to).toEpochSecond(),
                    targets));
            from = to;
        }
        return "<DERControlList xmlns=\"urn:ieee:std:2030.5:ns\" all=\"" + count + "\" results=\"" + count + "\">\n"
                + controls + "</DERControlList>\n";
    }

    private String control(String device, long start, long end, String targets) {
        long now = created.getEpochSecond();
        // Events are never edited, so the same content keeps its id and any other gets a new one.
        String digest = UUID.nameUUIDFromBytes((device + "\n" + start + "\n" + end + targets).getBytes(UTF_8))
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

    private static String targets(Share share, int step) {
        return (share.kvar() == null ? "" : power("opModTargetVar", share.kvar()[step]))
                + power("opModTargetW", share.kw()[step]);
    }

    /** Sixteen bits and a power of ten. It is cut toward zero, so that no rating is passed, but not for a solver's last digits. */
    private static String power(String name, double drawnKilo) {
        BigDecimal given = BigDecimal.valueOf(-drawnKilo).movePointRight(3).setScale(2, RoundingMode.HALF_EVEN);
        int multiplier = 0;
        while (Math.abs(given.movePointLeft(multiplier).longValue()) > Short.MAX_VALUE) {
            multiplier++;
        }
        return "<" + name + "><multiplier>" + multiplier + "</multiplier><value>"
                + given.movePointLeft(multiplier).longValue() + "</value></" + name + ">";
    }
}
