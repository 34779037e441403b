package dev.flexsum.web.query;

/** Request bodies for Swagger UI. Each works as it stands against the demo fleet; those for homes name a better one. */
final class QueryExamples {
    private static final String NOON = "\"instant\": {\"at\": \"2026-06-01T12:00:00+02:00\"}";
    private static final String DAY =
            "\"horizon\": {\"start\": \"2026-06-01T12:00:00+02:00\", \"step\": \"PT1H\", \"steps\": 24}";
    private static final String PRICES = """
            "objective": {"type": "cost", "pricePerKwh": {
              "start": "2026-06-01T12:00:00+02:00", "step": "PT3H",
              "values": [0.08, 0.17, 0.34, 0.25, 0.14, 0.12, 0.27, 0.16]}}""";

    static final String EXACT_SUM = "{" + NOON + "}";
    static final String HULL = "{" + NOON + ", \"method\": \"hull\", \"select\": {\"types\": [\"pv\"]}}";
    static final String VERTICES = "{" + DAY + ", \"vertexCount\": 8}";
    static final String VIRTUAL_BATTERY =
            "{" + DAY + ", \"method\": \"homothet\", \"select\": {\"types\": [\"battery\"]}}";
    static final String COST = "{" + DAY + ", " + PRICES + "}";
    static final String PEAK = "{" + DAY + """
            , "objective": {"type": "peak"}, "baseLoadKw": {
              "start": "2026-06-01T12:00:00+02:00", "step": "PT4H", "values": [240, 520, 380, 160, 260, 220]}}""";
    static final String LIMITED = "{" + DAY + ", " + PRICES + """
            , "limits": [
              {"maxImportKw": 200},
              {"select": {"tags": {"transformer": "t1"}}, "baseLoadKw": 20, "maxImportKw": 75, "maxExportKw": 30}]}""";
    static final String TRACK = "{" + NOON
            + ", \"objective\": {\"type\": \"track\", \"targetKw\": -40, \"targetKvar\": 25}, \"setpoints\": true}";
    static final String DISPATCH_POINT = "{" + NOON + ", \"targetKw\": 50, \"targetKvar\": -30}";
    static final String DISPATCH_PROFILE = "{" + DAY + ", \"targetKw\": -50, \"setpoints\": false}";

    static final String RESERVE = "{" + DAY + ", " + PRICES + """
            , "upPricePerKwHour": 0.01, "downPricePerKwHour": 0.01, "block": "PT4H", "symmetric": true}""";

    static final String OFFER = "{" + DAY + ", " + PRICES + """
            , "from": "2026-06-01T21:00:00+02:00", "to": "2026-06-01T23:00:00+02:00", "direction": "up", "points": 3}""";

    /** Ends the name of an example that shows its point only with homes. */
    static final String FOR_HOMES = " (set fleet to demo-street)";

    static final String OWN_BILLS = "{" + DAY + ", \"objective\": {\"type\": \"cost\"}, \"setpoints\": true}";
    static final String PRICED_LIMIT = "{" + DAY + """
            , "objective": {"type": "cost"}, "limits": [{"maxImportKw": 60, "penaltyPerKwh": 0.02}]}""";
    static final String OTHER_PRICES = "{" + DAY + """
            , "objective": {"type": "cost"}, "series": {"spot": {
              "start": "2026-06-01T12:00:00+02:00", "step": "PT6H", "values": [-0.02, 0.3, 0.08, 0.11]}}}""";
    static final String DISPATCH_CHEAPEST = """
            {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT1H", "steps": 2},
             "targetKw": [-100, -50], "cheapest": true}""";

    private QueryExamples() {}
}
