package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** Panels behind an inverter. */
public final class PvSystem extends InverterElement {
    public static final DssClass TYPE = DssClass.of("PVSystem", """
            phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve p-tcurve %r %x model
            vminpu vmaxpu balanced limitcurrent yearly daily duty tyearly tdaily tduty class usermodel userdata debugtrace
            varfollowinverter dutystart wattpriority pfpriority %pminnovars %pminkvarmax kvarmax kvarmaxabs kvdc kp pitol
            safevoltage safemode dynamiceq dynout controlmode amplimit amplimitgain pctpmpp kvarlimit""" + DssClass.CONVERSION, PvSystem::new);

    private double irradiance = 1;
    private double peakKw = 500;
    private double capPercent = 100;
    private double temperature = 25;
    private double cutInPercent = 20;
    private double cutOutPercent = 20;
    private @Nullable XyCurve byTemperature;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "irradiance" -> irradiance = value.notNegative();
            case "pmpp" -> peakKw = value.notNegative();
            case "%pmpp", "pctpmpp" -> capPercent = value.notNegative();
            case "temperature" -> temperature = value.number();
            case "%cutin" -> cutInPercent = value.number();
            case "%cutout" -> cutOutPercent = value.number();
            case "p-tcurve" -> byTemperature = circuit().require(XyCurve.TYPE, XyCurve.class, value);
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    @Override
    double defaultKva() {
        return 500;
    }

    private double panelKw() {
        return irradiance * peakKw * (byTemperature == null ? 1 : byTemperature.at(temperature));
    }

    private double availableKw() {
        return Math.max(0, Math.min(panelKw() * efficiencyAt(panelKw()), peakKw * capPercent / 100));
    }

    /** The inverter starts out running, so it is its cut-out that counts. */
    @Override
    ComplexNumber drawnKva() {
        boolean running = 100 * panelKw() >= Math.min(cutInPercent, cutOutPercent) * ratedKva();
        return drawnWhenGiving(running ? availableKw() : 0, peakKw, running);
    }

    @Override
    Customer.Equipment equipment() {
        LoadShape shape = loadShape();
        return new Customer.Solar(ratedKva(), availableKw(), shape == null ? null : shape.shape(), kvarLimits());
    }
}
