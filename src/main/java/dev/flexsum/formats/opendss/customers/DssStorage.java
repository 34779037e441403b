package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import org.ojalgo.scalar.ComplexNumber;

/** A battery behind an inverter, in the state in which the script leaves it. */
public final class DssStorage extends InverterElement {
    public static final DssClass TYPE = DssClass.of("Storage", """
            phases bus1 kv conn kw kvar pf kva %cutin %cutout effcurve varfollowinverter kvarmax kvarmaxabs wattpriority
            pfpriority %pminnovars %pminkvarmax kwrated %kwrated kwhrated kwhstored %stored %reserve state %discharge
            %charge %effcharge %effdischarge %idlingkw %idlingkvar %r %x model vminpu vmaxpu balanced limitcurrent yearly
            daily duty dispmode dischargetrigger chargetrigger timechargetrig class dynadll dynadata usermodel userdata
            debugtrace kvdc kp pitol safevoltage safemode dynamiceq dynout controlmode amplimit amplimitgain""" + DssClass.CONVERSION, DssStorage::new);

    private double ratedKw = 25;
    private double capacityKwh = 50;
    private double storedKwh = 50;
    private String state = "idling";

    // Fractions.
    private double cap = 1;
    private double reserve = 0.2;
    private double discharge = 1;
    private double charge = 1;
    private double chargeEfficiency = 0.9;
    private double dischargeEfficiency = 0.9;
    private double idling = 0.01;
    private double cutOut;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "kwrated" -> ratedKw = value.positive();
            case "kwhrated" -> {
                capacityKwh = value.positive();
                storedKwh = capacityKwh;
            }
            case "kwhstored" -> storedKwh = value.notNegative();
            case "%stored" -> storedKwh = capacityKwh * value.between(0, 100) / 100;
            case "%reserve" -> reserve = value.between(0, 100) / 100;
            case "%kwrated" -> cap = value.notNegative() / 100;
            case "%discharge" -> discharge = value.notNegative() / 100;
            case "%charge" -> charge = value.notNegative() / 100;
            case "%effcharge" -> chargeEfficiency = value.between(1, 100) / 100;
            case "%effdischarge" -> dischargeEfficiency = value.between(1, 100) / 100;
            case "%idlingkw" -> idling = value.notNegative() / 100;
            case "%cutout" -> cutOut = value.notNegative() / 100;
            case "state" -> state = value.choice("idling idle charging charge discharging discharge");
            case "kw" -> setKw(value.number());
            case "daily", "yearly" -> {
                return false;
            }
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    private void setKw(double kw) {
        state = kw > 0 ? "discharging" : kw < 0 ? "charging" : "idling";
        discharge = kw > 0 ? kw / ratedKw : discharge;
        charge = kw < 0 ? -kw / ratedKw : charge;
    }

    @Override
    double defaultKva() {
        return ratedKw;
    }

    @Override
    ComplexNumber drawnKva() {
        double share = 0;
        if (state.startsWith("d") && storedKwh > reserve * capacityKwh) {
            share = Math.min(cap, discharge);
        } else if (state.startsWith("c") && storedKwh < capacityKwh) {
            share = -Math.min(cap, charge);
        }
        boolean running = Math.abs(share) * ratedKw >= cutOut * ratedKva();
        double idleKw = idling * ratedKw;
        return drawnWhenGiving(
                share != 0 && running ? share * ratedKw : -idleKw / efficiencyAt(idleKw), ratedKw, running);
    }

    @Override
    Customer.Equipment equipment() {
        double kw = Math.min(ratedKva(), Math.min(1, cap) * ratedKw);
        return new Customer.Storage(
                capacityKwh,
                Math.min(1, storedKwh / capacityKwh),
                reserve,
                kw,
                kw,
                ratedKva(),
                chargeEfficiency,
                dischargeEfficiency,
                kvarLimits());
    }
}
