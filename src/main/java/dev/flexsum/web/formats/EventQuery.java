package dev.flexsum.web.formats;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.openadr.Signal;
import dev.flexsum.formats.openadr.Signals;
import dev.flexsum.web.query.DispatchRequest;
import dev.flexsum.web.query.LimitRequest;
import dev.flexsum.web.query.ObjectiveRequest;
import dev.flexsum.web.query.OptimizeRequest;
import dev.flexsum.web.query.QueryFields;
import dev.flexsum.web.query.QueryFields.SelectRequest;
import dev.flexsum.web.query.RunFields;
import dev.flexsum.web.query.ViewFields;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The query that an OpenADR event's signals ask, as a caller would have written it. */
final class EventQuery {
    private final Signals signals;
    private final Notes notes;
    private final QueryFields shared;
    private final double baseKw;
    private final boolean setpoints;
    private final boolean cheapest;
    private final boolean dryRun;

    private enum LimitsHold {
        MEAN,
        ALWAYS
    }

    EventQuery(Signals signals, Parameters parameters, Notes notes) {
        this.signals = signals;
        this.notes = notes;
        Map<String, String> tags = new TreeMap<>();
        parameters.under("tag.").forEach((name, values) -> tags.put(name, Parameters.only("tag." + name, values)));
        SelectRequest select = tags.isEmpty() ? null : new SelectRequest(tags, null, null);
        this.baseKw = parameters
                .number("baseLoadKw", Range.ANY.least(), Range.ANY.most())
                .orElse(0);
        this.setpoints = parameters.flag("setpoints");
        this.cheapest = parameters.flag("cheapest");
        Boolean strict = parameters.flag("strict") ? true : null;
        String limitsHold = parameters
                .choice("limitsHold", LimitsHold.class)
                .filter(LimitsHold.ALWAYS::equals)
                .map(always -> "always")
                .orElse(null);
        this.shared = new QueryFields(
                signals.horizon(), null, select, null, null, limitsHold, new RunFields(null, strict, null));
        this.dryRun = parameters.flag("dryRun");
    }

    boolean isDryRun() {
        return dryRun;
    }

    boolean isDispatch() {
        return signals.get(Signal.DISPATCH_SETPOINT) != null;
    }

    OptimizeRequest optimize() {
        Series price = signals.get(Signal.PRICE);
        Series exportPrice = signals.get(Signal.EXPORT_PRICE);
        if (price == null && exportPrice != null) {
            throw Refusal.unanswerable("event-unusable", "/intervals", "an EXPORT_PRICE needs a PRICE beside it");
        } else if (price == null) {
            notes.add(
                    "the event has no price, so only its limits, and any bills and owners' costs, shape the schedule");
        }
        ObjectiveRequest cost = new ObjectiveRequest(
                "cost",
                Objects.requireNonNullElse(price, new Series.Constant(0)),
                exportPrice,
                null,
                null,
                null,
                null,
                null,
                null,
                null);
        Series maxImport = signals.get(Signal.IMPORT_CAPACITY_LIMIT);
        Series maxExport = signals.get(Signal.EXPORT_CAPACITY_LIMIT);
        List<LimitRequest> limits = maxImport == null && maxExport == null
                ? null
                : List.of(new LimitRequest(maxImport, maxExport, null, null, null, null));
        Series base = baseKw == 0 ? null : new Series.Constant(baseKw);
        return new OptimizeRequest(
                shared, null, null, cost, base, limits, null, null, setpoints, null, ViewFields.NONE);
    }

    DispatchRequest dispatch() {
        Series target = Objects.requireNonNull(signals.get(Signal.DISPATCH_SETPOINT));
        requireWithin(Signal.IMPORT_CAPACITY_LIMIT, 1, target);
        requireWithin(Signal.EXPORT_CAPACITY_LIMIT, -1, target);
        if (signals.get(Signal.PRICE) != null || signals.get(Signal.EXPORT_PRICE) != null) {
            notes.add("the setpoint leaves no choice, so the prices were not used");
        }
        if (baseKw != 0) {
            notes.add("the setpoint is the fleet's own, so baseLoadKw was used only to hold it against limits");
        }
        return new DispatchRequest(
                shared, null, target, null, null, cheapest ? true : null, null, null, setpoints, ViewFields.NONE);
    }

    /** A dispatch takes no limits, so the event's own are held against its setpoint here. */
    private void requireWithin(Signal limit, int direction, Series target) {
        Series most = signals.get(limit);
        if (most == null) {
            return;
        }
        if (shared.limitsHold() != null) {
            throw Refusal.unanswerable(
                    "limits-unsupported",
                    "a DISPATCH_SETPOINT is followed as the mean of each step, so its " + limit
                            + " cannot be held at each moment; leave out limitsHold");
        }
        Horizon horizon = signals.horizon();
        double[] kw = target.mean(horizon);
        double[] mostKw = most.least(horizon);
        for (int t = 0; t < kw.length; t++) {
            if (direction * (kw[t] + baseKw) > mostKw[t]) {
                throw Refusal.unanswerable(
                        "event-unusable",
                        "/intervals",
                        "the DISPATCH_SETPOINT breaks the " + limit + " at " + Horizon.format(horizon.timeOf(t)));
            }
        }
    }
}
