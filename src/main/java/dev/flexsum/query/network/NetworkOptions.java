package dev.flexsum.query.network;

import dev.flexsum.network.flow.Conditions;
import dev.flexsum.network.flow.OperatingLimits;
import java.util.List;

/**
 * What a query says of the network.
 *
 * @param conditions by step
 * @param reactive whether inverters may give kvar over a horizon
 * @param steady whether the conditions hold still within each step
 */
public record NetworkOptions(OperatingLimits limits, List<Conditions> conditions, boolean reactive, boolean steady) {}
