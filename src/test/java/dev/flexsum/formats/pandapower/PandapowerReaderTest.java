package dev.flexsum.formats.pandapower;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.PowerFlow;
import dev.flexsum.testing.Feeders;
import dev.flexsum.testing.PandapowerNet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each element's model against a closed form. */
class PandapowerReaderTest {
    private static final String LINE = "from_bus: 0, to_bus: 1, length_km: 2, r_ohm_per_km: 1, x_ohm_per_km: 2";

    /** 0.03 + 0.04j per unit of 1 MVA. */
    private static final String TRAFO =
            "hv_bus: 0, lv_bus: 1, sn_mva: 1, vn_hv_kv: 10, vn_lv_kv: 0.4, vk_percent: 5, vkr_percent: 3";

    /** Its legs are 0.02j, 0.04j and 0.06j per unit of 1 MVA. */
    private static final String TRAFO3W = """
            hv_bus: 0, mv_bus: 1, lv_bus: 2, vn_hv_kv: 110, vn_mv_kv: 20, vn_lv_kv: 10, sn_hv_mva: 4, sn_mv_mva: 2,
            sn_lv_mva: 1, vk_hv_percent: 12, vk_mv_percent: 10, vk_lv_percent: 8, vkr_hv_percent: 0, vkr_mv_percent: 0,
            vkr_lv_percent: 0, shift_lv_degree: 150""";

    private final Notes notes = new Notes();

    private Feeder read(PandapowerNet net) {
        return PandapowerReader.read(net.bytes(), notes).feeder();
    }

    private FlowState solve(PandapowerNet net) {
        return Feeders.converged(PowerFlow.of(read(net)).solve());
    }

    private static Complex_F64 perUnit(FlowState state, int bus, int phase) {
        ZMatrixRMaj volts = state.voltsAt(List.of(new Terminal(bus, new int[] {phase})));
        double base = state.flow().topology().feeder().buses().get(bus).baseVolts();
        return new Complex_F64(volts.getReal(0, 0) / base, volts.getImag(0, 0) / base);
    }

    private static void assertBalanced(FlowState state, int bus, double expectedPu) {
        for (int phase = 1; phase <= 3; phase++) {
            assertThat(perUnit(state, bus, phase).getMagnitude()).isCloseTo(expectedPu, within(1e-6));
        }
    }

    private static double degrees(FlowState state, int bus) {
        Complex_F64 volts = perUnit(state, bus, 1);
        return Math.toDegrees(Math.atan2(volts.imaginary, volts.real));
    }

    /** The voltage of a constant power behind an impedance, from 1 per unit. */
    private static double behind(double r, double x, double p, double q) {
        double half = 0.5 - (r * p + x * q);
        return Math.sqrt(half + Math.sqrt(half * half - (r * r + x * x) * (p * p + q * q)));
    }

    @Test
    void linesInParallelCarryTheScaledSumOfAllKindsOfPower() {
        FlowState state = solve(PandapowerNet.of(10, 10)
                .add("line", LINE + ", parallel: 2, df: 0.8, max_i_ka: 0.2")
                .add("line", LINE + ", in_service: false")
                .add("load", "bus: 1, p_mw: 4, q_mvar: 2, scaling: 0.5, type: 'delta'")
                .add("load", "bus: 1, p_mw: 9, in_service: false")
                .add("sgen", "bus: 1, p_mw: 1, q_mvar: 0.5")
                .add("storage", "bus: 1, p_mw: 0.25")
                .add("ward", "bus: 1, ps_mw: 0.25, qs_mvar: 0.125")
                .add("motor", "bus: 1, pn_mech_mw: 0.8, loading_percent: 50, efficiency_percent: 80, cos_phi: 0.8"));

        assertBalanced(state, 1, behind(0.01, 0.02, 2, 1));
        assertThat(state.flow().topology().feeder().branches().get(0).ratedAmperes())
                .containsExactly(320, 320);
        assertThat(notes.list()).contains("these are out of service, and were left out: line.1, load.1");
    }

    @Test
    void shuntsAndImpedanceLoadsDivideTheVoltage() {
        FlowState state = solve(PandapowerNet.of(10, 10)
                .add("line", LINE)
                .add("shunt", "bus: 1, q_mvar: -2, step: 3, vn_kv: 20")
                .add("load", "bus: 1, p_mw: 2, q_mvar: 0.5, const_z_p_percent: 100, const_z_q_percent: 100"));

        // 1 / |1 + (0.02 + 0.04j)(2 + 1j)|
        assertBalanced(state, 1, 1 / Math.hypot(1, 0.1));
    }

    @Test
    void aLineThatIsOpenAtOneEndKeepsItsCharging() {
        FlowState state = solve(PandapowerNet.of(10, 10)
                .with("f_hz: 60")
                .add("line", LINE + ", r_ohm_per_km: 0, c_nf_per_km: 5000")
                .add("switch", "bus: 1, element: 0, et: 'l', closed: false"));

        double half = 2 * Math.PI * 60 * 5000e-9;
        assertThat(state.sourceKva().imaginary).isCloseTo(-1e5 * (half + half / (1 - 4 * half)), within(0.01));
        assertThat(state.flow().topology().islandedBuses()).containsExactly("1");
    }

    @Test
    void switchesJoinBusesWithOrWithoutAnImpedance() {
        FlowState state = solve(PandapowerNet.of(10, 10, 10)
                .add("switch", "bus: 0, element: 1, et: 'b', closed: true, z_ohm: 0")
                .add("switch", "bus: 1, element: 2, et: 'b', closed: true, z_ohm: " + Math.sqrt(5))
                .add("switch", "bus: 0, element: 2, et: 'b', closed: false")
                .add("load", "bus: 2, p_mw: 2, q_mvar: 1"));

        assertBalanced(state, 1, 1);
        assertBalanced(state, 2, behind(0.02, 0.01, 2, 1));
    }

    @Test
    void twoGridsAtDifferentAnglesMeetHalfway() {
        FlowState state = solve(PandapowerNet.of(10, 10, 10)
                .add("ext_grid", "bus: 2, vm_pu: 1, va_degree: 20")
                .add("line", LINE)
                .add(
                        "impedance",
                        "from_bus: 1, to_bus: 2, sn_mva: 5, rft_pu: 0.1, xft_pu: 0.2, rtf_pu: 0.1, xtf_pu: 0.2"));

        assertBalanced(state, 1, Math.cos(Math.toRadians(10)));
        assertThat(degrees(state, 1)).isCloseTo(10, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            shift_degree: 150                                                         | 1        | -150
            tap_side: 'hv', tap_step_percent: 12.5, tap_changer_type: 'Ratio'         | 0.8      | 0
            tap_side: 'lv', tap_step_percent: 2.5, tap_phase_shifter: false           | 1.05     | 0
            tap_side: 'lv', tap_step_percent: 2.5, tap_changer_type: null             | 1        | 0
            tap_side: 'lv', tap_step_percent: 37.5, tap_step_degree: 90               | 1.25     | 36.8699
            tap_side: 'hv', tap_step_degree: 5, tap_changer_type: 'Ideal'             | 1        | -10
            tap_side: 'lv', tap_step_percent: 50, tap_phase_shifter: true             | 1        | 60
            tap2_side: 'lv', tap2_pos: -1, tap2_neutral: 0, tap2_step_percent: 4      | 0.96     | 0
            tap_side: 'lv', tap_dependency_table: true, id_characteristic_table: 7    | 1.07     | 3
            """)
    void aTapTwoStepsUpSetsTheRatioAndTheAngle(String tap, double pu, double degrees) {
        FlowState state = solve(
                PandapowerNet.of(10, 0.4)
                        .add("trafo", TRAFO + ", tap_pos: 3, tap_neutral: 1, " + tap)
                        .add(
                                "trafo_characteristic_table",
                                "id_characteristic: 7, step: 3, voltage_ratio: 1.07, angle_deg: 3, vk_percent: 6, vkr_percent: 1"));

        assertBalanced(state, 1, pu);
        assertThat(degrees(state, 1)).isCloseTo(degrees, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Dyn5", "YNyn", "Yzn", "YNd", "Yy", "Dd", "YNa0"})
    void noVectorGroupChangesABalancedFlow(String group) {
        FlowState state = solve(PandapowerNet.of(10, 0.4)
                .add("trafo", TRAFO + ", parallel: 2, vector_group: '" + group + "'")
                .add("sgen", "bus: 1, p_mw: 1.5, q_mvar: -0.5"));

        assertBalanced(state, 1, behind(0.015, 0.02, -1.5, 0.5));
        assertThat(notes.list().toString().contains("earthing transformer"))
                .isEqualTo(List.of("YNd", "Yy", "Dd").contains(group));
        assertThat(notes.list().toString().contains("for each winding: 'YNa0'")).isEqualTo(group.equals("YNa0"));
    }

    @Test
    void theCoreSitsInTheMiddleOfTheLeakageImpedance() {
        FlowState state = solve(PandapowerNet.of(10, 0.4).add("trafo", TRAFO + ", pfe_kw: 60, i0_percent: 10"));

        // 1 / |1 + (0.015 + 0.02j)(0.06 - 0.08j)|
        assertBalanced(state, 1, 1 / 1.0025);
    }

    @Test
    void threeWindingsMeetAtAStarPoint() {
        FlowState state =
                solve(PandapowerNet.of(110, 20, 10).add("trafo3w", TRAFO3W).add("shunt", "bus: 1, q_mvar: 1"));

        assertBalanced(state, 1, 1 / 1.06);
        assertBalanced(state, 2, 1.04 / 1.06);
        assertThat(degrees(state, 2)).isCloseTo(-150, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTapAtTheStarPointAlsoTransformsItsLeg(boolean atStar) {
        FlowState state = solve(PandapowerNet.of(110, 20, 10)
                .add(
                        "trafo3w",
                        TRAFO3W + ", tap_side: 'mv', tap_pos: 1, tap_neutral: 0, tap_step_percent: 10"
                                + ", tap_at_star_point: " + atStar)
                .add("shunt", "bus: 1, q_mvar: 1"));

        assertBalanced(state, 1, 1.1 / (1 + 0.02 * 1.21 + 0.04 * (atStar ? 1 : 1.21)));
    }

    /** With resistances alone, a load on one phase meets (2·R₁ + R₀) / 3. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            r0_ohm_per_km: 2.5, x0_ohm_per_km: 0 | 0.03
            std_type: 'cable'                    | 0.06
            std_type: 'other'                    | 0.04
            """)
    void aLoadOnOnePhaseMeetsTheZeroSequence(String zero, double loopPu) {
        FlowState state = solve(PandapowerNet.of(10, 10)
                .with("std_types: {line: {cable: {r0_ohm_per_km: 7, x0_ohm_per_km: 0}}}")
                .add("line", LINE + ", x_ohm_per_km: 0, " + zero)
                .add("asymmetric_load", "bus: 1, p_b_mw: 0.5"));

        assertThat(perUnit(state, 1, 2).getMagnitude()).isCloseTo(behind(loopPu, 0, 1.5, 0), within(1e-6));
        assertThat(notes.list().toString().contains("4 times")).isEqualTo(zero.contains("other"));
    }

    @Test
    void aDeltaWindingTakesALoadOnOnePhaseFromTwoOfItsOwn() {
        FlowState state = solve(PandapowerNet.of(10, 0.4)
                .add("trafo", TRAFO + ", shift_degree: 30, vector_group: 'Dyn', vk0_percent: 2.5, vkr0_percent: 1.5")
                .add("asymmetric_load", "bus: 1, p_a_mw: 0.2"));

        assertThat(perUnit(state, 1, 1).getMagnitude()).isCloseTo(behind(0.025, 0.1 / 3, 0.6, 0), within(1e-6));
        ZMatrixRMaj amperes =
                state.amperesInto(state.flow().topology().feeder().branches().get(0));
        double[] sizes = IntStream.range(0, 4)
                .mapToDouble(row -> Math.hypot(amperes.getReal(row, 0), amperes.getImag(row, 0)))
                .toArray();
        double line = sizes[3] * 0.04 / Math.sqrt(3);
        assertThat(sizes).containsExactly(new double[] {line, 0, line, sizes[3]}, within(1e-6));
    }

    @Test
    void aFileFromBeforeVersionTwoHasKilowattsAndNegativeGeneration() {
        String old = """
                {"bus": {"vn_kv": {"4": 10, "9": 0.4}}, "ext_grid": {"bus": {"0": 4.0}, "vm_pu": {"0": 1}},
                 "bus_geodata": {"x": {"9": 3}, "y": {"9": 5}},
                 "trafo": {"hv_bus": {"0": 4}, "lv_bus": {"0": 9}, "sn_kva": {"0": 1000}, "vn_hv_kv": {"0": 10},
                   "vn_lv_kv": {"0": 0.4}, "vsc_percent": {"0": 5}, "vscr_percent": {"0": 3}, "tp_pos": {"0": NaN}},
                 "sgen": {"bus": {"0": 9}, "p_kw": {"0": -500}, "q_kvar": {"0": 100}}}""";

        Feeder feeder = PandapowerReader.read(old.getBytes(UTF_8), notes).feeder();

        assertBalanced(PowerFlow.of(feeder).solve(), 1, behind(0.03, 0.04, -0.5, 0.1));
        assertThat(feeder.buses().get(1)).isEqualTo(new Bus("9", 400 / Math.sqrt(3), new Bus.Coordinates(3, 5)));
    }

    @Test
    void whatIsNotUsedIsNoted() {
        Feeder feeder = read(PandapowerNet.of(10)
                .add("bus", "vn_kv: 10, in_service: false, zone: 'north'")
                .add("bus", "vn_kv: 10, geo: '{\"type\": \"Point\", \"coordinates\": [7.5, 48]}'")
                .add("line", LINE)
                .add("gen", "bus: 1, p_mw: 1")
                .add("svc", "bus: 0, in_service: false")
                .add("controller", "in_service: true, object: {_module: 'os', _class: 'system', _object: 'ls'}")
                .add("measurement", "value: 1"));

        assertThat(feeder.buses()).extracting(Bus::coordinates).containsExactly(null, new Bus.Coordinates(7.5, 48));
        assertThat(new Topology(feeder).nodes()).hasSize(3);
        assertThat(String.join("\n", notes.list()))
                .contains("left out: bus.1", "left out: gen.0", "at an end: line.0", "controller.0", "bus.zone")
                .contains("not used: svc, measurement");
    }

    @Test
    void generatorsAndStoresAreDescribedAsDevicesWouldBe() {
        List<Customer> customers = PandapowerReader.read(
                        PandapowerNet.of(10)
                                .add("sgen", "bus: 0, p_mw: 0.5, scaling: 0.5, type: 'PV_MV'")
                                .add("sgen", "bus: 0, p_mw: 0.25, type: 'WT'")
                                .add(
                                        "storage",
                                        "bus: 0, p_mw: 0, max_e_mwh: 2, min_e_mwh: 0.5, soc_percent: 50, sn_mva: 1")
                                .add("storage", "bus: 0, p_mw: 0, max_e_mwh: 2")
                                .bytes(),
                        notes)
                .customers();

        assertThat(customers)
                .extracting(Customer::equipment)
                .containsExactly(
                        new Customer.Solar(500, 250, null, Customer.KvarLimits.NONE),
                        new Customer.Demand(-250, 0, null),
                        new Customer.Storage(2000, 0.5, 0.25, 1000, 1000, 1000.0, 1, 1, Customer.KvarLimits.NONE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            gen     | bus: 1, p_mw: 1, vm_pu: 1                      | /gen/0: is in service and holds
            xward   | bus: 1                                         | /xward/0: is in service and holds
            dcline  | from_bus: 0, to_bus: 1, in_service: true       | /dcline/0: is in service
            load    | bus: 5, p_mw: 1                                | /load/0/bus: is '5', and there is no bus
            load    | bus: 1, p_mw: 'much'                           | /load/0/p_mw: must be a number
            load    | bus: 1, p_mw: 1e999                            | /load/0/p_mw: must be a number
            load    | bus: 1                                         | /load/0/p_mw: is required
            bus     | vn_kv: 0                                       | /bus/2/vn_kv: must be positive
            switch  | bus: 1, element: 3, et: 'l', closed: false     | /switch/0/element: must be the index
            line    | LINE, r_ohm_per_km: 0, x_ohm_per_km: 0         | /line/0: has no impedance
            trafo   | TRAFO, vkr_percent: 6                          | /trafo/0/vk_percent: must not be 0, nor smaller
            trafo   | TRAFO, tap_dependent_impedance: true           | /trafo/0/tap_dependent_impedance: is not supported
            """)
    void whatWouldGiveWrongVoltagesIsRefusedByTableAndIndex(String table, String row, String message) {
        PandapowerNet net =
                PandapowerNet.of(10, 10).add(table, row.replace("LINE", LINE).replace("TRAFO", TRAFO));

        assertThatThrownBy(() -> read(net)).isInstanceOf(Refusal.class).hasMessageStartingWith(message);
    }

    @Test
    void controllersAreRefusedWhereTheFileSaysThatTheyRun() {
        PandapowerNet net =
                PandapowerNet.of(10).add("controller", "in_service: true").with("user_pf_options: {run_control: true}");

        assertThatThrownBy(() -> read(net)).hasMessageStartingWith("/controller/0: is in service under run_control");
    }

    @Test
    void aDamagedFileIsReadOrRefusedButNeverFails() {
        String whole = new String(
                PandapowerNet.of(10, 0.4)
                        .add("trafo", TRAFO)
                        .add("load", "bus: 1, p_mw: 1")
                        .bytes(),
                UTF_8);
        int refused = 0;
        for (int at = 0; at < whole.length(); at++) {
            for (String stray : List.of("", "0", "[]")) {
                try {
                    PandapowerReader.read(
                            (whole.substring(0, at) + stray + whole.substring(at + 1)).getBytes(UTF_8), notes);
                } catch (Refusal expected) {
                    refused++;
                }
            }
        }
        assertThat(refused).isGreaterThan(whole.length());
    }
}
