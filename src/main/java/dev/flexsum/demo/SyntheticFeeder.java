package dev.flexsum.demo;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.opendss.OpenDssReader;
import dev.flexsum.network.Feeder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A made-up European low-voltage feeder for {@link SyntheticHomes}, the same for the same seed. An 11 kV grid feeds a delta-wye
 * transformer, from whose busbar one street leaves for every 60 homes. A street is a trunk with laterals. Each home is on one
 * phase, and phase a has the most. With PV on every roof, the voltage reaches 1.1 per unit before any rating is reached.
 */
public final class SyntheticFeeder {
    private static final int HOMES_PER_STREET = 60;
    private static final int LATERALS = 6;
    private static final double TRUNK_METRES = 480;
    private static final double LATERAL_METRES = 120;
    private static final double SERVICE_METRES = 12;
    private static final int KVA_PER_HOME = 12;
    private static final String PHASE_ROTA = "abcabacabcaba";

    /** In metres from the busbar. */
    private record Place(String bus, double x, double y) {}

    private final StringBuilder script = new StringBuilder("Clear\nSet DefaultBaseFrequency=50\n");
    private final List<Place> places = new ArrayList<>();
    private final Map<String, String> phaseByHome = new HashMap<>();
    private final SplittableRandom random;

    /**
     * @param buses all of them: the grid's, the busbar, one named after each home, and at least one joint for each street
     * @param homes named {@code home-1…}
     */
    public SyntheticFeeder(int buses, int homes, long seed) {
        int streets = (homes + HOMES_PER_STREET - 1) / HOMES_PER_STREET;
        int joints = buses - 2 - homes;
        if (homes < 1 || joints < streets) {
            throw new IllegalArgumentException(buses + " buses cannot serve " + homes + " homes");
        }
        random = new SplittableRandom(seed);
        int kva = Math.max(250, KVA_PER_HOME * homes);
        // The transformer's 416 V puts an idle street at 1.04 per unit.
        script.append(String.format(Locale.ROOT, """
            New Circuit.street basekv=11 pu=1 bus1=grid basefreq=50 mvasc3=%d mvasc1=%<d
            New Transformer.substation buses=[grid busbar] conns=[delta wye] kvs=[11 0.416] kvas=[%d %<d] xhl=4 %%loadloss=1
            New LineCode.trunk nphases=3 r1=0.125 x1=0.07 r0=0.5 x0=0.09 c1=0 c0=0 units=km normamps=530
            New LineCode.lateral nphases=3 r1=0.32 x1=0.075 r0=1.28 x0=0.095 c1=0 c0=0 units=km normamps=230
            New LineCode.service nphases=3 r1=0.87 x1=0.08 r0=3.48 x0=0.1 c1=0 c0=0 units=km normamps=100
            """, kva / 5, kva));
        Place busbar = new Place("busbar", 0, 0);
        places.addAll(List.of(new Place("grid", -30, 0), busbar));
        for (int street = 0; street < streets; street++) {
            double angle = 2 * Math.PI * street / streets;
            List<Place> along = addStreet(busbar, angle, (joints + street) / streets);
            int count = (homes + street) / streets;
            for (int k = 0; k < count; k++) {
                addHome(along.get((int) ((k + random.nextDouble()) * along.size() / count)));
            }
        }
        script.append("Set VoltageBases=[11 0.4]\nCalcVoltageBases\n");
        places.forEach(place -> script.append(
                String.format(Locale.ROOT, "SetBusXY bus=%s x=%.1f y=%.1f\n", place.bus(), place.x(), place.y())));
    }

    /** Gives its joints. Two in five are on the trunk. */
    private List<Place> addStreet(Place busbar, double angle, int joints) {
        List<Place> trunk = addCable(busbar, "trunk", angle, TRUNK_METRES, Math.max(1, joints * 2 / 5));
        List<Place> all = new ArrayList<>(trunk);
        for (int lateral = 0; lateral < LATERALS; lateral++) {
            Place tee = trunk.get(((lateral + 1) * trunk.size() - 1) / LATERALS);
            double turn = (lateral % 2 == 0 ? 1 : -1) * Math.PI / 2;
            all.addAll(addCable(
                    tee, "lateral", angle + turn, LATERAL_METRES, (joints - trunk.size() + lateral) / LATERALS));
        }
        return all;
    }

    private List<Place> addCable(Place start, String code, double angle, double metres, int joints) {
        List<Place> cable = new ArrayList<>();
        Place last = start;
        for (int k = 0; k < joints; k++) {
            double length = metres / joints * random.nextDouble(0.6, 1.4);
            last = addLine(last, code + "-" + places.size(), code, angle + random.nextDouble(-0.15, 0.15), length);
            cable.add(last);
        }
        return cable;
    }

    private void addHome(Place joint) {
        String home = "home-" + (phaseByHome.size() + 1);
        phaseByHome.put(home, String.valueOf(PHASE_ROTA.charAt(phaseByHome.size() % PHASE_ROTA.length())));
        addLine(joint, home, "service", random.nextDouble(2 * Math.PI), SERVICE_METRES * random.nextDouble(0.6, 1.4));
    }

    /** A line is named after the bus that it leads to. */
    private Place addLine(Place from, String bus, String code, double angle, double metres) {
        Place to = new Place(bus, from.x() + metres * Math.cos(angle), from.y() + metres * Math.sin(angle));
        places.add(to);
        script.append(String.format(
                Locale.ROOT,
                "New Line.%s bus1=%s bus2=%s linecode=%s length=%.4f units=m\n",
                bus,
                from.bus(),
                bus,
                code,
                metres));
        return to;
    }

    /** One file, with coordinates and without loads. */
    public String openDss() {
        return script.toString();
    }

    public Feeder feeder() {
        return OpenDssReader.read(Map.of("street.dss", openDss().getBytes(StandardCharsets.UTF_8)), null, new Notes())
                .feeder();
    }

    /** The same devices, with each home's site on its bus and its phase. */
    public List<Device> connect(List<Device> devices) {
        return devices.stream().map(this::connect).toList();
    }

    private Device connect(Device device) {
        String phase = phaseByHome.get(device.id());
        return phase == null
                ? device
                : DeviceDraft.of(device)
                        .set("bus", new FieldValue.Word(device.id()))
                        .set("phases", new FieldValue.Word(phase))
                        .restore();
    }
}
