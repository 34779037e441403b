package dev.flexsum.query;

import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.context.SetpointChoice;
import dev.flexsum.query.limit.Limit;
import dev.flexsum.query.network.NetworkOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code reserve} and {@code offer} both state: a cost, limits and perhaps a network. */
public record MarketTerms(
        Cost objective, List<Limit> limits, @Nullable NetworkOptions network, SetpointChoice setpoints) {

    /** The first solve may need only one pass, but the sets are kept for the next. */
    MemoryNeed memoryNeed() {
        return network == null && Solver.isOnePass(objective, limits) ? new MemoryNeed(true, 1) : MemoryNeed.SOLVER;
    }

    /** The same, with limits that cannot be passed at a price. */
    MarketTerms firm() {
        return new MarketTerms(objective, limits.stream().map(Limit::firm).toList(), network, setpoints);
    }
}
