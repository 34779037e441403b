package dev.flexsum.formats.opendss;

import static dev.flexsum.formats.opendss.ReadScript.STIFF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.network.Topology;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ojalgo.scalar.ComplexNumber;

/** Lines, against impedances worked out by hand. */
class OpenDssLineTest {
    private static final String CODE =
            "New LineCode.c nphases=3 r1=0.3 x1=0.6 r0=0.9 x0=1.5 c1=12 c0=6 units=km normamps=250\n";
    private static final String WIRE = "New WireData.w rac=0.2 runits=km gmrac=8 diam=20 radunits=mm normamps=310\n";

    private static void assertOhms(ComplexNumber actual, double real, double imaginary, double tolerance) {
        assertThat(actual.subtract(ComplexNumber.of(real, imaginary)).norm())
                .as("%s", actual)
                .isLessThan(tolerance);
    }

    @ParameterizedTest
    @CsvSource({
        "linecode=c length=2000 units=m, 1, 1.8",
        "units=ft length=(2000 0.3048 /) linecode=c, 1, 1.8",
        "linecode=c length=1 units=mi, 0.804672, 1.4484096",
        "linecode=c length=2, 1, 1.8",
        "linecode=c length=2 phases=1, 0.6, 1.2",
        "linecode=c length=2 units=m r1=0.6, 1.4, 1.8",
        "linecode=c length=2 switch=y, 0.001, 0.001",
        "switch=y r1=4 r0=1, 0.003, 0.001",
        "phases=2 rmatrix=[2|1 3] xmatrix=[4 1|1 5] length=3 units=kft, 6, 12",
    })
    void theLastWordOnTheImpedanceHolds(String properties, double resistance, double reactance) {
        assertOhms(
                ReadScript.of(STIFF + CODE + "New Line.l s t " + properties).ohms("Line.l", 0, 0),
                resistance,
                reactance,
                1e-9);
    }

    @Test
    void sequencesGiveMutualsAndALineHasDefaults() {
        ReadScript read =
                ReadScript.of(STIFF + CODE + "New Line.l s t c 2\nNew Line.bare t u r1=1 r0=1 length=304.8 units=m");
        assertOhms(read.ohms("Line.l", 0, 2), 0.4, 0.6, 1e-9);
        assertThat(read.nanofarads("Line.l", 0, 1)).isCloseTo(-4, within(1e-6));
        assertThat(read.branch("Line.l").ratedAmperes()).containsOnly(250);
        assertThat(read.nanofarads("Line.bare", 0, 0)).isCloseTo(2.8, within(1e-6));
        assertThat(read.branch("Line.bare").ratedAmperes()).containsOnly(400);
    }

    @Test
    void kronTakesOutTheNeutral() {
        ReadScript read = ReadScript.of(STIFF
                + "New LineCode.c nphases=2 rmatrix=[4|2 3] xmatrix=[0|0 1] neutral=1 kron=y\nNew Line.l s.1 t.1 c");
        assertOhms(read.ohms("Line.l", 0, 0), 3 - 2.0 * 2 / 4, 1, 1e-9);
    }

    /**
     * The modified Carson equations per km at 60 Hz. Deri's image lies two complex depths down, and goes with the resistance to
     * direct current. The terms for the height, which this closed form lacks, come to about 0.002.
     */
    @ParameterizedTest
    @CsvSource({"carson, 0.2, 850.12, 1e-5", "fullcarson, 0.2, 850.12, 0.003", "deri, 0.19608, 918.88, 0.003"})
    void aWireOverTheEarth(String model, double resistance, double depth, double tolerance) {
        ReadScript read = ReadScript.of(STIFF + WIRE + """
                Set earthmodel=%s
                New LineGeometry.g nconds=2 nphases=2
                ~ cond=1 wire=w x=0 h=10 units=m
                ~ cond=2 wire=w x=1 h=10
                New LineSpacing.p nconds=1 nphases=1 x=[0] h=[1000] units=cm
                New Line.pair s t geometry=g length=1 units=km
                New Line.one s u spacing=p wires=[w] length=1 units=km
                """.formatted(model));
        assertOhms(read.ohms("Line.pair", 0, 0), resistance + 0.059218, 0.075398 * Math.log(depth / 0.008), tolerance);
        assertOhms(read.ohms("Line.pair", 0, 1), 0.059218, 0.075398 * Math.log(depth), tolerance);
        assertThat(read.nanofarads("Line.one", 0, 0)).isCloseTo(55.631 / Math.log(20 / 0.01), within(1e-3));
        assertThat(read.branch("Line.one").ratedAmperes()).containsOnly(310);
    }

    /** With a screen of next to no resistance, all of the current returns in it, as in a coaxial cable. */
    @ParameterizedTest
    @CsvSource({
        "CNData.c k=40 diastrand=1 gmrstrand=0.5 rstrand=1e-6 diacable=41, cncable",
        "TSData.c diashield=1e6 tapelayer=(1e6 40 -), tscable",
    })
    void aCableWithAPerfectScreenIsCoaxial(String cable, String kind) {
        ReadScript read = ReadScript.of(STIFF + """
                New %s rac=0.2 runits=km gmrac=8 radunits=mm diains=36 inslayer=8 epsr=2.5
                New LineGeometry.g nconds=1 nphases=1 cond=1 %s=c h=-1 units=m
                New Line.l s t geometry=g length=1 units=km earthmodel=carson
                """.formatted(cable, kind));
        assertOhms(read.ohms("Line.l", 0, 0), 0.2, 0.075398 * Math.log(20 / 8.0), 1e-6);
        assertThat(read.nanofarads("Line.l", 0, 0)).isCloseTo(2.5 * 55.631 / Math.log(18 / 10.0), within(0.01));
    }

    @ParameterizedTest
    @CsvSource({
        "Open Line.l 2, 0",
        "Open Line.l term=1 cond=2, 2",
        "New SwtControl.c switchedobj=Line.l action=open, 0",
        "New Fuse.f Line.l 1 state=[open closed closed], 2",
        "New Recloser.r monitoredobj=Line.l phasetrip=400, 3",
    })
    void anOpenConductorLeavesAnIslandThatIsStillRead(String line, int fed) {
        ReadScript read = ReadScript.of(STIFF + "New Line.l s t\nNew Load.far bus1=t kv=1.7\nSet voltagebases=[1.7]\n"
                + line + "\nCalcV\nSolve");
        Topology topology = new Topology(read.file().feeder());
        assertThat(IntStream.rangeClosed(1, 3).filter(phase -> topology.isEnergised(topology.indexOf(1, phase))))
                .hasSize(fed);
        assertThat(read.bus("t").baseVolts()).isCloseTo(1700 / Math.sqrt(3), within(1e-9));
    }
}
