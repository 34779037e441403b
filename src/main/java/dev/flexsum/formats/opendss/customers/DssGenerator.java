package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.LoadModel;
import org.ojalgo.scalar.ComplexNumber;

/** A generator that gives a set power. */
public final class DssGenerator extends PowerElement {
    public static final DssClass TYPE = DssClass.of("Generator", """
            phases bus1 kv kw pf kvar model vminpu vmaxpu yearly daily duty dispmode dispvalue conn rneut xneut status
            class vpu maxkvar minkvar pvfactor forceon kva mva xd xdp xdpp h d usermodel userdata shaftmodel shaftdata
            dutystart debugtrace balanced xrdp usefuel fuelkwh %fuel %reserve refuel dynamiceq dynout""" + DssClass.CONVERSION, DssGenerator::new);

    private double kw = 1000;
    private double kvar = 60;
    private double powerFactor = 0.88;
    private int model = 1;
    private boolean fixed;
    private boolean dispatched;
    private boolean forcedOn;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "kw" -> {
                kw = value.number();
                kvar = kw * kvarPerKw(powerFactor);
            }
            case "pf" -> {
                powerFactor = powerFactor(value);
                kvar = kw * kvarPerKw(powerFactor);
            }
            case "kvar" -> {
                kvar = value.number();
                powerFactor = powerFactorOf(kw, kvar);
            }
            case "model" -> model = value.integer(1, 7);
            case "status" -> fixed = value.choice("variable fixed").equals("fixed");
            case "dispvalue" -> dispatched = value.number() > 0;
            case "forceon" -> forcedOn = value.yes();
            case "rneut", "xneut" -> {
                return false;
            }
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    @Override
    ComplexNumber drawnKva() {
        if (dispatched && !forcedOn) {
            throw refuse("is switched by its dispvalue, which changes voltages and is not supported");
        }
        double scale = fixed ? 1 : circuit().options().generatorMultiplier();
        return ComplexNumber.of(-scale * kw, model == 4 || model == 5 ? -kvar : -scale * kvar);
    }

    @Override
    LoadModel model() {
        return switch (model) {
            case 1, 4 -> generation(LoadModel.Zip.POWER, LoadModel.Zip.POWER);
            case 2 -> generation(LoadModel.Zip.IMPEDANCE, LoadModel.Zip.IMPEDANCE);
            case 5 -> generation(LoadModel.Zip.POWER, LoadModel.Zip.IMPEDANCE);
            case 7 -> {
                note("below vminpu these generators of model 7 are an impedance, while OpenDSS holds their current");
                yield new LoadModel(LoadModel.Zip.POWER, LoadModel.Zip.POWER, 0, minPu, LoadModel.NO_MAXIMUM, 0);
            }
            default ->
                throw refuse("is of model " + model
                        + (model == 3 ? ", which holds a voltage" : ", which is a program of its own")
                        + "; that changes voltages and is not supported");
        };
    }

    @Override
    Customer.Equipment equipment() {
        return fixed ? new Customer.Demand(-kw, -kvar, null) : demand(-1, kvarPerKw(powerFactor));
    }
}
