package dev.flexsum.formats.opendss;

import static dev.flexsum.formats.opendss.ReadScript.STIFF;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.network.BackgroundLoad;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.Complex_F64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Loads, generation and storage: what they draw, and what devices they would be. */
class OpenDssCustomerTest {
    @ParameterizedTest
    @CsvSource({
        "Load.x kw=8 pf=0.8, 8, 6",
        "Load.x kw=8 pf=-0.8, 8, -6",
        "Load.x pf=0.8 kw=8 kvar=1, 8, 1",
        "Load.x kvar=1 kw=8 pf=0.8, 8, 6",
        "Load.x kva=10 pf=0.8, 8, 6",
        "Load.x pf=0.8 xfkva=40 allocationfactor=0.25, 8, 6",
        "Load.x xfkva=20 pf=0.8, 8.8, 6.6",
        "Load.x kwh=1440 cfactor=4 pf=0.8, 8, 6",
        "Generator.x kw=8 pf=0.8, -8, -6",
        "PVSystem.x pmpp=10 kva=10 irradiance=0.8, -8, 0",
        "PVSystem.x pmpp=12 kva=10 kvar=6, -8, -6",
        "PVSystem.x pmpp=12 kva=10 kvar=6 wattpriority=y, -10, 0",
        "PVSystem.x pmpp=10 kva=10 irradiance=0.1, 0, 0",
        "PVSystem.x pmpp=10 kva=10 irradiance=0.5 effcurve=curve, -4.5, 0",
        "Storage.x kwrated=10, 0.1, 0",
        "Storage.x kwrated=10 state=discharging %discharge=40, -4, 0",
        "Storage.x kwrated=10 %stored=50 kw=-6, 6, 0",
    })
    void powerIsGivenInManyWays(String element, double kw, double kvar) {
        BackgroundLoad load = ReadScript.of(
                        STIFF + "New XYCurve.curve npts=2 points=[0,0.8 1,1]\nNew " + element + " bus1=s")
                .file()
                .feeder()
                .loads()
                .get(0);
        assertThat(load.kw()).isCloseTo(kw, within(1e-9));
        assertThat(load.kvar()).isCloseTo(kvar, within(1e-9));
    }

    /** The load is rated at 100 kW and 100 kvar, and sees 0.8 or 1.25 of its rated voltage. */
    @ParameterizedTest
    @CsvSource({
        "kv=1.25 vminpu=0.7 model=1, 100, 100",
        "kv=1.25 vminpu=0.7 model=2, 64, 64",
        "kv=1.25 vminpu=0.7 model=3, 100, 64",
        "kv=1.25 vminpu=0.7 model=4 cvrvars=3, 80, 51.2",
        "kv=1.25 vminpu=0.7 model=5, 80, 80",
        "kv=1.25 vminpu=0.7 model=8 zipv=[0.5 0.25 0.25 0 0 1 0], 77, 100",
        "kv=0.8 vmaxpu=1 model=1, 156.25, 156.25",
        "kv=0.8 vmaxpu=1.125 model=8 zipv=[1 0 0 0 1 0 0], 156.25, 138.8889",
    })
    void aLoadFollowsTheVoltageByItsModel(String model, double kw, double kvar) {
        Complex_F64 drawn = ReadScript.of(STIFF.replace("1e-9", "1e-6") + "New Load.x 1 s.1 kw=100 kvar=100 " + model)
                .flow()
                .sourceKva();
        assertThat(drawn.real).isCloseTo(kw, within(1e-3));
        assertThat(drawn.imaginary).isCloseTo(kvar, within(1e-3));
    }

    @Test
    void customersHaveTheirPhasesAndRatings() {
        List<Customer> customers = ReadScript.of(STIFF + """
                New Load.across phases=1 bus1=s.3.1 kw=2 pf=1
                New PVSystem.roof phases=1 bus1=s.2 pmpp=6 kva=5 irradiance=0.5
                New Storage.cellar bus1=s kwrated=5 kwhrated=10 %stored=60 %reserve=10 %effcharge=95
                New Load.gone bus1=s enabled=no
                """).file().customers();
        assertThat(customers)
                .containsExactly(
                        new Customer("Load.across", "s", "ac", false, new Customer.Demand(2, 0, null)),
                        new Customer(
                                "PVSystem.roof",
                                "s",
                                "b",
                                true,
                                new Customer.Solar(5, 3, null, Customer.KvarLimits.NONE)),
                        new Customer(
                                "Storage.cellar",
                                "s",
                                "abc",
                                true,
                                new Customer.Storage(10, 0.6, 0.1, 5, 5, 5.0, 0.95, 0.9, Customer.KvarLimits.NONE)));
    }

    /** Each stands for 2, 4 and 6 kW over half an hour each. */
    @ParameterizedTest
    @CsvSource({
        "minterval=30 mult=[0.2 0.4 0.6], 10",
        "npts=3 interval=0.5 mult=[2 4 6 8] useactual=yes, 6",
        "sinterval=1800 mult=(file=day.csv col=2 header=yes) pbase=10 action=normalize, 10",
        "interval=0.5 mult=(dblfile=day.dbl) useactual=yes, 6",
        "interval=0 csvfile=hours.csv useactual=yes, 6",
    })
    void aShapeGivesTheSameDay(String shape, double nominalKw) {
        ReadScript read = ReadScript.ofBytes(
                Map.of(
                        "main.dss",
                                (STIFF + "New LoadShape.day " + shape + "\nNew Load.x bus1=s kw=10 pf=0.8 yearly=day")
                                        .getBytes(UTF_8),
                        "day.csv", "time,kW\n0,2\n1,4\n2,6\n".getBytes(UTF_8),
                        "hours.csv", "0.5, 2\n1, 4\n1.5, 6\n".getBytes(UTF_8),
                        "day.dbl",
                                ByteBuffer.allocate(24)
                                        .order(ByteOrder.LITTLE_ENDIAN)
                                        .putDouble(2)
                                        .putDouble(4)
                                        .putDouble(6)
                                        .array()),
                null);
        Customer.Demand demand =
                (Customer.Demand) read.file().customers().get(0).equipment();
        assertThat(demand.shape().step()).isEqualTo(Duration.ofMinutes(30));
        assertThat(Arrays.stream(demand.shape().multipliers())
                        .map(share -> share * demand.kw())
                        .toArray())
                .containsExactly(new double[] {2, 4, 6}, within(1e-9));
        assertThat(demand.kvar() / demand.kw()).isCloseTo(0.75, within(1e-9));
        assertThat(read.load("Load.x").kw()).isEqualTo(nominalKw);
    }
}
