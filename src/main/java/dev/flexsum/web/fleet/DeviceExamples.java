package dev.flexsum.web.fleet;

/** The examples of the registry's routes. Those that add devices use a fleet of their own, and leave the demo whole. */
final class DeviceExamples {
    static final String OWN_FLEET = "sandbox";
    static final String HOMES_FLEET = "demo-street";

    static final String BATCH = """
            {"devices": [
              {"id": "battery-1", "type": "battery", "tags": {"feeder": "north"}, "capacityKwh": 13.5, "soc": 0.5,
               "maxChargeKw": 5, "maxDischargeKw": 5, "minSoc": 0.1, "ratedKva": 5},
              {"id": "pv-1", "type": "pv", "ratedKva": 6, "minPowerFactor": 0.9,
               "availableKw": {"start": "2026-06-01T12:00:00+02:00", "step": "PT6H", "values": [4.5, 0.6, 0, 3.2]}},
              {"id": "ev-1", "type": "ev", "arrival": "2026-06-01T18:00:00+02:00",
               "departure": "2026-06-02T07:00:00+02:00", "energyKwh": 24, "maxChargeKw": 11},
              {"id": "heat-pump-1", "type": "thermal", "mode": "heating", "maxKw": 3, "cop": 3.5,
               "resistanceCPerKw": 5, "capacitanceKwhPerC": 8, "temperatureC": 21,
               "minTemperatureC": 20, "maxTemperatureC": 23, "ambientC": 9},
              {"id": "load-1", "type": "load", "minKw": 0.5, "maxKw": 4},
              {"id": "plant-1", "type": "polytope", "a": [[1, 1], [1, -1], [-1, 0]], "b": [8, 8, 0]}
            ]}""";

    static final String HOME = """
            {"devices": [
              {"id": "home-1", "type": "site", "baseLoadKw": 0.4, "maxImportKw": 14, "maxExportKw": 4.6,
               "pricePerKwh": {"name": "day-ahead", "scale": 1.19, "offset": 0.18}, "exportPricePerKwh": 0.08},
              {"id": "home-1-battery", "type": "battery", "site": "home-1", "capacityKwh": 10, "soc": 0.5,
               "maxChargeKw": 4, "maxDischargeKw": 4, "wearPerKwh": 0.04, "endValuePerKwh": 0.2}
            ]}""";

    static final String SWITCHING = """
            {"devices": [
              {"id": "wallbox-1", "type": "ev", "arrival": "2026-06-01T18:00:00+02:00",
               "departure": "2026-06-02T07:00:00+02:00", "energyKwh": 24, "minChargeKw": 4.14, "maxChargeKw": 11},
              {"id": "dishwasher-1", "type": "appliance", "kw": [2, 0.2, 1.8, 0.1], "duration": "PT2H",
               "earliestStart": "2026-06-01T20:00:00+02:00", "latestEnd": "2026-06-02T06:30:00+02:00"}
            ]}""";

    static final String PATCHES = """
            {"devices": [{"id": "battery-1", "soc": 0.45}, {"id": "heat-pump-1", "temperatureC": 21.2}]}""";

    static final String DEVICE = """
            {"id": "load-2", "type": "load", "tags": {"feeder": "south"}, "minKw": 0, "maxKw": 7.5}""";

    static final String PATCH = """
            {"soc": 0.55}""";

    static final String SERIES = """
            {"start": "2026-06-01T12:00:00+02:00", "step": "PT6H", "values": [0.02, 0.16, 0.08, 0.11]}""";

    private DeviceExamples() {}
}
