package dev.flexsum.formats.feeder;

import dev.flexsum.network.Feeder;
import java.util.List;

/**
 * A feeder as it was read.
 *
 * @param feeder with all of the file's loads and generators as its background
 * @param customers the same, as they would be registered
 */
public record FeederFile(Feeder feeder, List<Customer> customers) {}
