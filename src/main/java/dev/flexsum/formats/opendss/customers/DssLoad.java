package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.formats.opendss.circuit.CircuitOptions;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.LoadModel;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** A load. Its power is given in one of five ways, and the property that was set last says which. */
public final class DssLoad extends PowerElement {
    public static final DssClass TYPE = DssClass.of("Load", """
            phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu vmaxpu vminnorm
            vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts cvrvars kwh kwhdays cfactor cvrcurve numcust zipv
            %seriesrl relweight vlowpu puxharm xrharm""" + DssClass.CONVERSION, DssLoad::new);

    private static final int FIXED_KVAR = 6;
    private static final int FIXED_REACTANCE = 7;
    private static final int ZIP = 8;

    private enum Given {
        KW_AND_POWER_FACTOR,
        KW_AND_KVAR,
        KVA,
        TRANSFORMER_KVA,
        ENERGY
    }

    private Given given = Given.KW_AND_POWER_FACTOR;
    private double kw = 10;
    private double kvar = 5;
    private double kva;
    private double powerFactor = 0.88;
    private boolean powerFactorGiven;
    private boolean kvarInThisLine;
    private double transformerKva;
    private double allocationFactor = 0.5;
    private double kwh;
    private double days = 30;
    private double peakOverMean = 4;
    private int model = 1;
    private double lowPu = 0.5;
    private double kwExponent = 1;
    private double kvarExponent = 2;
    private double[] zip = {};
    private String status = "variable";
    private boolean ownGrowth;

    DssLoad() {
        minPu = 0.95;
        maxPu = 1.05;
    }

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "model" -> model = value.integer(1, ZIP);
            case "vlowpu" -> lowPu = value.notNegative();
            case "cvrwatts" -> kwExponent = value.between(-20, 20);
            case "cvrvars" -> kvarExponent = value.between(-20, 20);
            case "zipv" -> zip = value.numbers();
            case "status" -> status = value.choice("variable fixed exempt");
            case "growth" -> ownGrowth = !value.lowerCase().equals("none");
            case "daily", "yearly", "duty" -> {
                takePeakOf(shapeNamed(value));
                return super.set(property, value);
            }
            default -> {
                return setPower(property, value) || super.set(property, value);
            }
        }
        return true;
    }

    private boolean setPower(String property, Argument value) {
        switch (property) {
            case "kw" -> kw = value.number();
            case "kvar" -> kvar = value.number();
            case "kva" -> kva = value.number();
            case "pf" -> powerFactor = powerFactor(value);
            case "xfkva" -> transformerKva = value.number();
            case "allocationfactor" -> allocationFactor = value.number();
            case "kwh" -> kwh = value.number();
            case "kwhdays" -> days = value.positive();
            case "cfactor" -> peakOverMean = value.number();
            default -> {
                return false;
            }
        }
        kvarInThisLine |= property.equals("kvar");
        powerFactorGiven = property.equals("pf") || (powerFactorGiven && !property.equals("kvar"));
        given = switch (property) {
            case "pf" -> given;
            case "kw" -> Given.KW_AND_POWER_FACTOR;
            case "kvar" -> Given.KW_AND_KVAR;
            case "kva" -> Given.KVA;
            case "xfkva", "allocationfactor" -> Given.TRANSFORMER_KVA;
            default -> Given.ENERGY;
        };
        if (given == Given.TRANSFORMER_KVA && transformerKva > 0 && !property.equals("pf")) {
            kw = allocatedKw();
        } else if (given == Given.ENERGY) {
            kw = kwh / (24 * days) * peakOverMean;
        }
        return true;
    }

    private double allocatedKw() {
        return transformerKva * allocationFactor * Math.abs(powerFactor);
    }

    private void takePeakOf(@Nullable LoadShape shape) {
        if (shape != null && shape.isActual()) {
            kw = shape.peakKw();
            kvar = shape.peakKvar();
            given = powerFactorGiven ? Given.KW_AND_POWER_FACTOR : Given.KW_AND_KVAR;
        }
    }

    @Override
    protected void endEdit() {
        if (kvarInThisLine && given == Given.KW_AND_POWER_FACTOR && !powerFactorGiven) {
            note("as in OpenDSS, these loads go by their power factor, since their kW comes after their kvar");
        }
        kvarInThisLine = false;
        if (given == Given.KW_AND_KVAR) {
            powerFactor = kw == 0 && kvar == 0 ? powerFactor : powerFactorOf(kw, kvar);
        } else {
            kw = given == Given.KVA ? kva * Math.abs(powerFactor) : kw;
            kvar = kw * kvarPerKw(powerFactor);
        }
    }

    @Override
    boolean isGenerator() {
        return false;
    }

    @Override
    ComplexNumber drawnKva() {
        CircuitOptions options = circuit().options();
        if (ownGrowth && options.year() != 0) {
            throw refuse("has a growth shape, which changes voltages once the year is set and is not supported");
        }
        if (given == Given.TRANSFORMER_KVA && transformerKva > 0 && kw != allocatedKw()) {
            note(
                    "as in OpenDSS, these loads were allocated their kW before their pf was set, and so at an earlier one");
        }
        double scale = options.growth() * (status.equals("variable") ? options.loadMultiplier() : 1);
        if (model == ZIP) {
            return ComplexNumber.of(scale * kw * zipSum(0), scale * kvar * zipSum(3));
        }
        return ComplexNumber.of(scale * kw, model == FIXED_KVAR || model == FIXED_REACTANCE ? kvar : scale * kvar);
    }

    @Override
    LoadModel model() {
        return switch (model) {
            case 1 -> within(LoadModel.Zip.POWER, LoadModel.Zip.POWER, 0);
            case 2 -> new LoadModel(LoadModel.Zip.IMPEDANCE, LoadModel.Zip.IMPEDANCE, 0, 0, LoadModel.NO_MAXIMUM, 2);
            case 3 -> within(LoadModel.Zip.POWER, LoadModel.Zip.IMPEDANCE, 0);
            case 4 -> within(new LoadModel.Zip(0, 0, kwExponent), new LoadModel.Zip(0, 0, kvarExponent), 0);
            case 5 -> within(LoadModel.Zip.CURRENT, LoadModel.Zip.CURRENT, 1);
            case FIXED_KVAR -> {
                note(
                        "outside vminpu and vmaxpu, the kvar of these loads of model 6 goes on from the end of that range, while OpenDSS lets it jump");
                yield generation(LoadModel.Zip.POWER, LoadModel.Zip.POWER);
            }
            case FIXED_REACTANCE -> generation(LoadModel.Zip.POWER, LoadModel.Zip.IMPEDANCE);
            default -> {
                if (zip.length > 6 && zip[6] > 0) {
                    note("these loads stay on below the cut-off voltage of their ZIPV");
                }
                yield within(zipShares(0), zipShares(3), LoadModel.CONTINUOUS);
            }
        };
    }

    private LoadModel within(LoadModel.Zip real, LoadModel.Zip reactive, double edgeExponent) {
        double least = Math.max(lowPu, minPu);
        return new LoadModel(real, reactive, lowPu, least, Math.max(least, maxPu), edgeExponent);
    }

    private double zipSum(int first) {
        if (zip.length < 6) {
            throw refuse("is of model 8, and needs the seven numbers of ZIPV");
        }
        return zip[first] + zip[first + 1] + zip[first + 2];
    }

    private LoadModel.Zip zipShares(int first) {
        double sum = zipSum(first);
        if (sum == 0 && (zip[first] != 0 || zip[first + 1] != 0)) {
            throw refuse("has shares in ZIPV that add up to 0, which is not supported");
        }
        return sum == 0 ? LoadModel.Zip.POWER : new LoadModel.Zip(zip[first] / sum, zip[first + 1] / sum, 0);
    }

    @Override
    Customer.Equipment equipment() {
        return status.equals("fixed")
                ? new Customer.Demand(drawnKva().getReal(), drawnKva().i, null)
                : demand(1, kvarPerKw(powerFactor));
    }

    /** What {@code Set allocationfactors} and {@code Set cfactors} do to each load. */
    public void allocate(boolean byEnergy, Argument factor) {
        if (byEnergy ? given == Given.ENERGY : transformerKva > 0) {
            setPower(byEnergy ? "cfactor" : "allocationfactor", factor);
            endEdit();
        }
    }
}
