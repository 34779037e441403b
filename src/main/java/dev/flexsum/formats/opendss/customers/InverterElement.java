package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.LoadModel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** What a PV system and a store share: an inverter, which keeps their kW and kvar within its ratings. */
abstract class InverterElement extends PowerElement {
    double powerFactor = 1;
    private @Nullable Double kva;

    /** Null where it goes by its power factor. */
    private @Nullable Double kvar;

    private @Nullable Double mostKvarGiven;
    private @Nullable Double mostKvarTaken;
    private double noKvarPercent;
    private double fullKvarPercent;
    private boolean kvarFollowsInverter;
    private boolean kwFirst;
    private boolean powerFactorFirst;
    private boolean impedance;
    private @Nullable XyCurve efficiency;

    abstract double defaultKva();

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "kva" -> kva = value.positive();
            case "pf" -> {
                powerFactor = powerFactor(value);
                kvar = null;
            }
            case "kvar" -> kvar = value.number();
            case "kvarmax", "kvarlimit" -> mostKvarGiven = Math.abs(value.number());
            case "kvarmaxabs" -> mostKvarTaken = Math.abs(value.number());
            case "%pminnovars" -> noKvarPercent = value.number();
            case "%pminkvarmax" -> fullKvarPercent = value.number();
            case "varfollowinverter" -> kvarFollowsInverter = value.yes();
            case "wattpriority" -> kwFirst = value.yes();
            case "pfpriority" -> powerFactorFirst = value.yes();
            case "effcurve" -> efficiency = circuit().require(XyCurve.TYPE, XyCurve.class, value);
            case "model", "controlmode" -> {
                if (property.equals("model")
                        ? value.integer(1, 3) == 3
                        : value.choice("gfl gfm").equals("gfm")) {
                    throw value.unsupported();
                }
                impedance = property.equals("model") ? value.integer(1, 2) == 2 : impedance;
            }
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    final double ratedKva() {
        return kva != null ? kva : defaultKva();
    }

    /** A device's limits hold at any real power, so one whose limits fall to 0 at low power gets no reactive power at all. */
    final Customer.KvarLimits kvarLimits() {
        return noKvarPercent > 0 || fullKvarPercent > 0 || kvarFollowsInverter
                ? new Customer.KvarLimits(0.0, 0.0)
                : new Customer.KvarLimits(mostKvarGiven, mostKvarTaken != null ? mostKvarTaken : mostKvarGiven);
    }

    final double efficiencyAt(double directKw) {
        return efficiency == null ? 1 : efficiency.at(directKw / ratedKva());
    }

    /**
     * What it draws when it is to give some kW.
     *
     * @param ratedKw what the percentages below which it gives less kvar refer to
     */
    final ComplexNumber drawnWhenGiving(double kw, double ratedKw, boolean running) {
        double wanted = kvar != null ? kvar : kw * kvarPerKw(powerFactor);
        double most = Objects.requireNonNullElse(
                wanted < 0 && mostKvarTaken != null ? mostKvarTaken : mostKvarGiven, ratedKva());
        double percent = 100 * Math.abs(kw) / ratedKw;
        if (percent < noKvarPercent || (kvarFollowsInverter && !running)) {
            most = 0;
        } else if (percent < fullKvarPercent) {
            most *= percent / fullKvarPercent;
        }
        double q = within(wanted, most);
        double p = powerFactorFirst && q != wanted && most > 0 ? kw * q / wanted : kw;
        double size = Math.hypot(p, q);
        if (size <= ratedKva()) {
            return ComplexNumber.of(-p, -q);
        } else if (powerFactorFirst) {
            return ComplexNumber.of(-p, -q).multiply(ratedKva() / size);
        }
        return kwFirst
                ? ComplexNumber.of(-within(p, ratedKva()), -within(q, leftBeside(p)))
                : ComplexNumber.of(-within(p, leftBeside(q)), -within(q, ratedKva()));
    }

    private double leftBeside(double power) {
        return Math.sqrt(Math.max(0, ratedKva() * ratedKva() - power * power));
    }

    private static double within(double value, double most) {
        return Math.max(-most, Math.min(most, value));
    }

    @Override
    final LoadModel model() {
        LoadModel.Zip zip = impedance ? LoadModel.Zip.IMPEDANCE : LoadModel.Zip.POWER;
        return generation(zip, zip);
    }
}
