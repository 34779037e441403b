package dev.flexsum.network.flow;

import java.util.List;

/**
 * How something that draws power is connected: evenly over some ports.
 *
 * @param kvarPerKw the reactive power that comes with each kW, by its power factor
 */
public record PortShare(List<Integer> ports, double kvarPerKw) {
    /** Adds its power to that of its ports. */
    public void addTo(PortPower power, double kw, double kvar) {
        for (int port : ports) {
            power.kw()[port] += kw / ports.size();
            power.kvar()[port] += (kvar + kvarPerKw * kw) / ports.size();
        }
    }

    /** The change in a quantity for each kW that it draws. */
    public double perKw(Sensitivities.Gradient gradient) {
        return meanOf(gradient.perKw()) + kvarPerKw * perKvar(gradient);
    }

    public double perKvar(Sensitivities.Gradient gradient) {
        return meanOf(gradient.perKvar());
    }

    private double meanOf(double[] byPort) {
        double sum = 0;
        for (int port : ports) {
            sum += byPort[port];
        }
        return sum / ports.size();
    }
}
