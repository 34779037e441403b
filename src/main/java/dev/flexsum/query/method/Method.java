package dev.flexsum.query.method;

import dev.flexsum.query.context.QueryContext;
import java.util.List;
import java.util.Locale;

/** Which set a query works on. */
public enum Method {
    EXACT,
    BOXES,
    HULL,
    HOMOTHET,
    VERTICES;

    /** The method's name in the API. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * The inner approximation of each convex side of a query's fleet. Only for boxes, hull and homothet.
     *
     * @param directions the prices per kWh that guide a homothet on a horizon
     */
    public List<InnerMethod.Approximation> approximate(
            QueryContext context, BoxSettings settings, List<double[]> directions) {
        InnerMethod inner = switch (this) {
            case BOXES -> new BoxesMethod();
            case HULL -> new HullMethod();
            case HOMOTHET -> new HomothetMethod(directions);
            case EXACT, VERTICES -> throw new IllegalStateException(word() + " is no inner method");
        };
        return context.sets().fleets().stream()
                .map(sets -> inner.approximate(context, sets, settings))
                .toList();
    }
}
