package dev.flexsum.formats.opendss;

import static dev.flexsum.formats.opendss.ReadScript.STIFF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.network.Source;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.scalar.ComplexNumber;

/** Sources, transformers, compensation and their controls, against closed forms. */
class OpenDssEquipmentTest {
    private static final String REGULATED = STIFF + """
            New Transformer.reg phases=1 buses=[s.1 r.1] kvs=[1 1] kvas=[1e5 1e5] xhl=1e-3 %loadloss=0
            New Line.l r.1 t.1 phases=1 r1=1 x1=0 c1=0
            New Load.far 1 t.1 kv=1 kw=50 pf=1 model=5 vminpu=0.6
            New RegControl.c transformer=reg winding=2 ptratio=10 ctprim=100 vreg=100 band=0.7
            """;

    /** A fault of three phases draws V/Z1, and one of a single phase 3V/(2·Z1 + Z0). Here they are 1,000 A and 750 A. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "mvasc3=3 mvasc1=2.25",
                "isc3=1000 isc1=750 x1r1=10 x0r0=2",
                "r1=0.6 x1=0.8 r0=1.2 x0=1.6",
                "z0=[1.2, 1.6] z1=[0.6, 0.8]",
                "basemva=30 puz1=[6 8] puz0=[12 16]",
            })
    void aSourceHasItsFaultLevels(String impedance) {
        Source source = ReadScript.of("New Circuit.c basekv=(3 sqrt) " + impedance)
                .file()
                .feeder()
                .sources()
                .get(0);
        ZMatrixRMaj ohms = Admittances.inverse(source.admittance());
        ComplexNumber self = Admittances.get(ohms, 0, 0);
        assertThat(1000 / self.subtract(Admittances.get(ohms, 0, 1)).norm()).isCloseTo(1000, within(1e-6));
        assertThat(1000 / self.norm()).isCloseTo(750, within(1e-6));
    }

    /** A load of 1 per unit, as an impedance, behind 0.02 + 0.06j. */
    @ParameterizedTest
    @CsvSource({
        "wye wye, lag, 0",
        "delta wye, lag, -30",
        "delta wye, euro, 30",
        "wye delta, lag, -30",
        "delta delta, lag, 0"
    })
    void aTransformerDividesTheVoltageAndTurnsIt(String connections, String leadLag, double degrees) {
        ReadScript read = ReadScript.of(STIFF + """
                New XfmrCode.x conns=[%s] kvs=[(3 sqrt) 0.4] kvas=[100 100] xhl=6 %%loadloss=2
                New Transformer.t xfmrcode=x buses=[s t] leadlag=%s
                New Load.l bus1=t conn=delta kv=0.4 kw=100 pf=1 model=2
                """.formatted(connections, leadLag));
        ComplexNumber expected = ComplexNumber.makePolar(400 / Math.sqrt(3), Math.toRadians(degrees))
                .divide(ComplexNumber.of(1.02, 0.06));
        assertThat(read.volts("t", 1).subtract(expected).norm()).isLessThan(1e-3);
        assertThat(read.bus("t").baseVolts()).isCloseTo(400 / Math.sqrt(3), within(1e-9));
        assertThat(read.branch("Transformer.t").ratedAmperes()[1]).isCloseTo(110 / 0.4 / Math.sqrt(3), within(1e-9));
    }

    /** In the star of the three windings, the first has 0.01 + 0.03j and each half 0.02 + 0.01j. */
    @Test
    void aLoadOnOneHalfOfACentreTapLowersTheOtherByThePrimarysDrop() {
        ReadScript read = ReadScript.of(STIFF + """
                New Transformer.t phases=1 windings=3 buses=[s.1 t.1.0 t.0.2] kvs=[1 0.12 0.12] kvas=[25 25 25]
                ~ %rs=[1 2 2] xhl=4 xht=4 xlt=2
                New Load.l 1 t.1 kv=0.12 kw=25 pf=1 model=2
                Set voltagebases=[1.732 0.48 0.208]
                """);
        ComplexNumber loaded = ComplexNumber.of(120, 0).divide(ComplexNumber.of(1.03, 0.04));
        assertThat(read.volts("t", 1).subtract(loaded).norm()).isLessThan(1e-3);
        assertThat(read.volts("t", 2)
                        .add(loaded.multiply(ComplexNumber.of(1.02, 0.01)))
                        .norm())
                .isLessThan(1e-3);
        assertThat(read.bus("t").baseVolts()).isCloseTo(208 / Math.sqrt(3), within(1e-9));
    }

    @Test
    void anOpenDeltaMakesTheThirdVoltage() {
        ReadScript read = ReadScript.of(STIFF + """
                New Transformer.a phases=1 buses=[s.1 t.1.2] kvs=[1 0.24]
                New Transformer.b like=a buses=[s.2 t.2.3]
                SetkVBase bus=t kvln=0.14
                """);
        assertThat(read.volts("t", 3).subtract(read.volts("t", 1)).norm()).isCloseTo(240, within(1e-3));
        assertThat(read.bus("t").baseVolts()).isCloseTo(140, within(1e-9));
    }

    @Test
    void aNeutralsResistanceCarriesTheUnbalance() {
        ReadScript read = ReadScript.of(STIFF + """
                New Transformer.t buses=[s t.1.2.3.4] conns=[delta wye] kvs=[(3 sqrt) (3 sqrt)] xhl=1e-4 %loadloss=0 wdg=2 rneut=25
                New Load.l 1 t.1 kv=1 kw=10 pf=1 model=2
                """);
        assertThat(read.volts("t", 4).norm()).isCloseTo(1000 * 25 / 125.0, within(1e-2));
    }

    @ParameterizedTest
    @CsvSource({
        "Capacitor.c s kv=(3 sqrt) kvar=90, 0, -90",
        "Capacitor.c s kv=(12 sqrt) kvar=90 conn=delta, 0, -22.5",
        "Capacitor.c s.1.2 phases=1 kv=(3 sqrt) kvar=90 conn=delta, 0, -90",
        "Capacitor.c s kv=(3 sqrt) kvar=90 numsteps=3 states=[1 0 1], 0, -60",
        "Capacitor.c s.1 phases=1 cuf=[(1e4 120 pi * /)], 0, -10",
        "Reactor.r s kv=(3 sqrt) kvar=90, 0, 90",
        "Reactor.r s r=30 x=40 rp=1000, 39, 48",
        "Reactor.r s z1=[30 40] z0=[1 1], 36, 48",
        "Reactor.r s rmatrix=[40|10 40|10 10 40] xmatrix=[40|0 40|0 0 40], 36, 48",
        "Transformer.t buses=[s t] kvs=[(3 sqrt) 0.4] xhl=1e-3 %loadloss=0 %noloadloss=0.5 %imag=2 ppm=0, 5, 20",
    })
    void aShuntDrawsItsRating(String element, double kw, double kvar) {
        Complex_F64 drawn = ReadScript.of(STIFF.replace("1e-9", "1e-6") + "New " + element)
                .flow()
                .sourceKva();
        assertThat(drawn.real).isCloseTo(kw, within(1e-3));
        assertThat(drawn.imaginary).isCloseTo(kvar, within(1e-3));
    }

    /** The line drops 50 V, which is eight steps of 6.25 V. */
    @ParameterizedTest
    @CsvSource({
        "~ r=0, 1000",
        "~ r=10, 1050",
        "~ bus=t.1, 1050",
        "~ vreg=120, 1100",
        "~ vreg=97.5 band=20 vlimit=97.6, 975",
        "~ r=10 enabled=no tapnum=-2, 987.5",
    })
    void aRegulatorSettlesWithinItsBand(String setting, double volts) {
        assertThat(ReadScript.of(REGULATED + setting).volts("r", 1).norm()).isCloseTo(volts, within(0.01));
    }

    @Test
    void aRegulatorTornBetweenItsBandAndItsLimitIsStopped() {
        assertThat(ReadScript.of(REGULATED + "~ r=10 vlimit=102.6").notes()).anyMatch(note -> note.contains("hunt"));
    }

    @Test
    void tapsStayWhereTheLastSolutionWithControlsLeftThem() {
        String compensated = REGULATED + "~ r=10\n";
        assertThat(ReadScript.of(compensated).notes()).anyMatch(note -> note.endsWith("Transformer.reg at 1.05"));
        assertThat(ReadScript.of(compensated + "Set controlmode=off")
                        .volts("r", 1)
                        .norm())
                .isCloseTo(1000, within(0.01));
        assertThat(ReadScript.of(compensated + "Solve\nSet controlmode=off loadmult=0.1\nSolve")
                        .volts("r", 1)
                        .norm())
                .isCloseTo(1050, within(0.01));
    }

    /** The load draws 100 kW and 100 kvar, and each of the four steps gives 30 kvar. */
    @ParameterizedTest
    @CsvSource({
        "type=kvar on=20 off=-20, with 3 of its steps on",
        "type=kvar on=500 off=200, off",
        "type=pf on=0.9 off=-0.99, with 2 of its steps on",
        "type=current ctratio=1 on=45 off=10, with 1 of its steps on",
        "type=voltage ptratio=10 on=105 off=110, on",
        "type=kvar on=500 off=-500 ptratio=10 voltoverride=y vmin=105 vmax=110, with 1 of its steps on",
        "type=time on=0 off=6, on",
        "type=time on=8 off=19, off",
    })
    void aCapacitorIsSwitchedUntilItsControlIsContent(String setting, String state) {
        ReadScript read = ReadScript.of(STIFF + """
                New Line.l s t switch=y
                New Load.l bus1=t kv=(3 sqrt) kw=100 kvar=100
                New Capacitor.c t kv=(3 sqrt) kvar=120 numsteps=4 states=[0 0 0 0]
                New CapControl.c Line.l 1 c
                ~""" + " " + setting);
        assertThat(read.notes())
                .anyMatch(note -> note.endsWith("Capacitor.c " + state))
                .noneMatch(note -> note.contains("hunt"));
    }
}
