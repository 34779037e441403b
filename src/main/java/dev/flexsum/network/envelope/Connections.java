package dev.flexsum.network.envelope;

import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.PortShare;
import dev.flexsum.network.flow.Sensitivities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The places at which the sites draw power, in one list: site by site, its meter and then its circuits. A <em>use</em> of the
 * envelopes gives each of them its kW.
 */
final class Connections {
    private final List<EnvelopeSite> sites;
    private final List<PortShare> shares = new ArrayList<>();
    private final int[] first;
    private final int[][] ports;

    Connections(List<EnvelopeSite> sites) {
        this.sites = sites;
        first = new int[sites.size() + 1];
        for (int s = 0; s < sites.size(); s++) {
            shares.add(sites.get(s).meter());
            sites.get(s).circuits().forEach(circuit -> shares.add(circuit.share()));
            first[s + 1] = shares.size();
        }
        ports = shares.stream()
                .map(share -> share.ports().stream().mapToInt(port -> port).toArray())
                .toArray(int[][]::new);
    }

    List<EnvelopeSite> sites() {
        return sites;
    }

    int count() {
        return ports.length;
    }

    /** The index of a site's meter. That of the next site's follows its last circuit. */
    int meterOf(int site) {
        return first[site];
    }

    int[] portsOf(int connection) {
        return ports[connection];
    }

    PortPower powerOf(double[] use, PortPower fixed) {
        PortPower power = fixed.copy();
        for (int k = 0; k < use.length; k++) {
            shares.get(k).addTo(power, use[k], 0);
        }
        return power;
    }

    /** By connection, the change in a quantity for each kW. */
    double[] slopesOf(Sensitivities.Gradient gradient) {
        double[] slopes = new double[count()];
        Arrays.setAll(slopes, k -> shares.get(k).perKw(gradient));
        return slopes;
    }
}
