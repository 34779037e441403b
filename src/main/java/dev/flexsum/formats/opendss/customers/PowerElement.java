package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.LoadModel;
import dev.flexsum.network.Node;
import dev.flexsum.network.Terminal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** Something that draws or gives power at one bus, over legs in wye or in delta. */
public abstract class PowerElement extends CircuitElement {
    double minPu = 0.9;
    double maxPu = 1.1;
    private double kv = 12.47;
    private boolean delta;
    private double neutralOhms = -1;
    private double neutralReactance;
    private @Nullable LoadShape daily;
    private @Nullable LoadShape yearly;

    /** The kW and kvar that it draws at its rated voltage. */
    abstract ComplexNumber drawnKva();

    abstract LoadModel model();

    abstract Customer.Equipment equipment();

    boolean isGenerator() {
        return true;
    }

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "kv" -> kv = value.positive();
            case "conn" -> delta = value.isDelta();
            case "vminpu" -> minPu = value.notNegative();
            case "vmaxpu" -> maxPu = value.positive();
            case "rneut" -> neutralOhms = value.number();
            case "xneut" -> neutralReactance = value.number();
            case "daily" -> daily = shapeNamed(value);
            case "yearly" -> yearly = shapeNamed(value);
            case "balanced", "limitcurrent" -> {
                if (value.yes()) {
                    throw value.unsupported();
                }
            }
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    final @Nullable LoadShape shapeNamed(Argument name) {
        return name.lowerCase().equals("none") ? null : circuit().require(LoadShape.TYPE, LoadShape.class, name);
    }

    final @Nullable LoadShape loadShape() {
        return daily != null ? daily : yearly;
    }

    /** With a shape in kW, the powers are those of one kW. */
    final Customer.Demand demand(double sign, double kvarPerActualKw) {
        LoadShape given = loadShape();
        Customer.Shape shape = given == null ? null : given.shape();
        if (given != null && shape != null && given.isActual()) {
            return new Customer.Demand(sign, sign * kvarPerActualKw, shape);
        }
        return new Customer.Demand(drawnKva().getReal(), drawnKva().i, shape);
    }

    static double powerFactor(Argument value) {
        if (value.between(-1, 1) == 0) {
            throw value.refuse("must not be 0; give kvar instead");
        }
        return value.number();
    }

    /** A negative power factor gives the two powers opposite signs. */
    static double kvarPerKw(double powerFactor) {
        return powerFactor == 0 ? 0 : Math.copySign(Math.sqrt(1 / (powerFactor * powerFactor) - 1), powerFactor);
    }

    static double powerFactorOf(double kw, double kvar) {
        return kvar == 0 ? 1 : Math.abs(kw) / Math.hypot(kw, kvar) * Math.signum(kw * kvar);
    }

    /** Constant power within its range of voltages, and an impedance outside it. */
    final LoadModel generation(LoadModel.Zip kw, LoadModel.Zip kvar) {
        return new LoadModel(kw, kvar, 0, minPu, Math.max(minPu, maxPu), LoadModel.CONTINUOUS);
    }

    private int conductorCount() {
        return delta ? deltaConductors() : phases + 1;
    }

    /** The two nodes of each leg, with the ground last. */
    private List<int[]> legs() {
        int[] nodes = bus(0).conductors(phases, conductorCount());
        return IntStream.range(0, phases)
                .mapToObj(leg -> new int[] {nodes[leg], nodes[delta ? (leg + 1) % nodes.length : phases]})
                .filter(leg -> leg[0] != leg[1])
                .map(leg -> leg[0] == Terminal.GROUND ? new int[] {leg[1], leg[0]} : leg)
                .toList();
    }

    @Override
    protected final void addTo(FeederAssembly feeder) {
        if (isSwitchedOff()) {
            return;
        }
        Terminal terminal = feeder.terminal(bus(0), phases, conductorCount());
        List<int[]> legs = legs();
        if (legs.size() < phases) {
            note("these have a leg whose two ends are one node, which takes none of its share of the power");
        }
        ComplexNumber kva = drawnKva().multiply((double) legs.size() / phases);
        if (!Double.isFinite(kva.norm())) {
            throw refuse("has a power that cannot be computed");
        }
        if (!legs.isEmpty()) {
            feeder.add(new BackgroundLoad(
                    id(),
                    terminal.bus(),
                    legs.stream().mapToInt(leg -> leg[0]).toArray(),
                    legs.stream().mapToInt(leg -> leg[1]).toArray(),
                    kva.getReal(),
                    kva.i,
                    legVolts(kv, delta),
                    circuit().options().loadsAsAdmittances()
                            ? generation(LoadModel.Zip.IMPEDANCE, LoadModel.Zip.IMPEDANCE)
                            : model(),
                    isGenerator()));
        }
        if (!delta && neutralOhms >= 0 && terminal.conductors()[phases] != Terminal.GROUND) {
            Terminal neutral = new Terminal(terminal.bus(), new int[] {terminal.conductors()[phases]});
            ZMatrixRMaj grounding =
                    Admittances.matrix(1, (i, j) -> Admittances.ofGrounding(neutralOhms, neutralReactance));
            feeder.add(this, new Branch(id(), Branch.Kind.COMPENSATION, List.of(neutral), grounding, 1, new double[1]));
        }
    }

    /** Empty if it is not part of the feeder. */
    public final Optional<Customer> customer() {
        if (!isEnabled() || isSwitchedOff() || legs().isEmpty()) {
            return Optional.empty();
        }
        String letters = legs().stream()
                .flatMapToInt(Arrays::stream)
                .sorted()
                .distinct()
                .mapToObj(node -> new Node(0, node))
                .filter(Node::isPhase)
                .map(Node::phase)
                .collect(Collectors.joining());
        boolean toNeutral =
                legs().stream().allMatch(leg -> new Node(0, leg[0]).isPhase() != new Node(0, leg[1]).isPhase());
        return Optional.of(new Customer(id(), bus(0).bus(), letters, toNeutral, equipment()));
    }
}
