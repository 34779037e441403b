package dev.flexsum.formats.opendss;

import static dev.flexsum.formats.opendss.ReadScript.STIFF;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.fault.Refusal;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Bus;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The language: how things may be spelled, how files find each other, and what is refused. */
class OpenDssScriptTest {
    private static final String LOAD = "New Load.house phases=1 bus1=s.1 kv=1 kw=7\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "New Load.house phases=1 bus1=s.1 kv=1 kw=7",
                "new object = \"LOAD.house\" 1, s.1, 1, 7 ! kw=8",
                "N Load.house ph=1 bus=s.1 kv=1 (3 4 +) // kw=8",
                "New Load.house\n\n! between\n~ 1 s.1\nmore kv=1\n~kw={2 3 ^ 90 sin -}",
                "New Load.house 1 s.1 1 1\n/* off\nEdit Load.house kw=8\n*/\nLoad.HOUSE.kw='49 sqrt'",
                "New Load.house 1 s.1 1 1\nNew Load.shed 1 s.1 1 1\nhouse.kw=6\nkw=7",
                "New Load.first 1 s.2 1 7\nNew Load.house bus1=s.1 like=first\nEdit Load.first kw=1",
                "New Load.house 1 s.1 1 1\nBatchEdit Load.^H.*e$ kw=7\nBatchEdit Load.shed kw=8",
                "var @size=3.5 @at=s\nNew Load.house 1 @at.1 1 (@size 2 *)",
                "New Load.house 1 s.1 1 14 enabled=no\nEnable Load.*\nSet loadmult=0.5",
            })
    void allTheseSayTheSame(String script) {
        assertThat(ReadScript.of(STIFF + script).load("Load.house"))
                .usingRecursiveComparison()
                .isEqualTo(ReadScript.of(STIFF + LOAD).load("Load.house"));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-8,false", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
    void filesFromWindowsAreRead(String charset, boolean marked) {
        String script = (marked ? "\uFEFF" : "") + (STIFF + LOAD.replace("house", "café")).replace("\n", "\r\n");
        ReadScript read = ReadScript.ofBytes(Map.of("a.dss", script.getBytes(Charset.forName(charset))), null);
        assertThat(read.load("Load.café").kw()).isEqualTo(7);
    }

    @Test
    void pathsAreRelativeToTheirFileWhateverTheirCaseOrSlash() {
        ReadScript read = ReadScript.of(
                Map.of(
                        "feeder/Run.dss",
                                "Compile (C:\\Users\\me\\model\\Base.dss)\nBusCoords xy.csv\nShow voltages\nDOScmd dir",
                        "feeder/model/base.DSS", STIFF + "Redirect ..\\Parts\\LOADS.dss\nNew Monitor.m Load.house 1",
                        "feeder/model/xy.csv", "S, 3, 4\nelsewhere, 0, 0",
                        "feeder/parts/loads.dss", LOAD,
                        "feeder/old/loads.dss", "New Load.old 1 s.1 1 1"),
                null);
        assertThat(read.file().feeder().loads()).extracting(BackgroundLoad::id).containsExactly("Load.house");
        assertThat(read.bus("s").coordinates()).isEqualTo(new Bus.Coordinates(3, 4));
        assertThat(String.join("\n", read.notes()))
                .contains(
                        "'feeder/Run.dss'",
                        "not run: show, doscmd",
                        "Monitor",
                        "'elsewhere'",
                        "left out: 'feeder/old/loads.dss'");
    }

    @Test
    void twoMainFilesNeedAChoice() {
        Map<String, String> files = Map.of(
                "base.dss",
                STIFF + LOAD,
                "peak.dss",
                "Redirect base.dss\nSet loadmult=2",
                "night.dss",
                "Redirect base");
        assertThatThrownBy(() -> ReadScript.of(files, null))
                .hasMessageContainingAll("master", "'night.dss'", "'peak.dss'");
        assertThatThrownBy(() -> ReadScript.of(files, "day.dss")).hasMessageContainingAll("'day.dss'", "'peak.dss'");
        assertThat(ReadScript.of(files, "PEAK.dss").load("Load.house").kw()).isEqualTo(14);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "New Isource.i bus1=s amps=5; Isource.i changes voltages",
                "New InvControl.c mode=voltvar; InvControl.c changes voltages",
                "New Generator.g bus1=s model=3; Generator.g is of model 3",
                "AllocateLoads; allocateloads changes the circuit",
                "Set cktmodel=positive; cktmodel of Set",
                "New Load.a bus1=s colour=red; Load.a has no property 'colour'",
                "New Load.a bus1=s kw=ten; kw of Load.a, 'ten', is not a usable number",
                "New Load.a bus1=s kw=(1 0 /); is not a usable number",
                "New Load.a bus1=s kw=1,5; decimal comma",
                "New Load.a bus1=s.x; must be a name and then nodes",
                "New Load.a kw=1; Load.a has no bus",
                "New Line.a s t linecode=none; is not a LineCode",
                "New Line.a s t r1=0 x1=0 r0=0 x0=0; Line.a has an impedance of zero",
                "New Line.a s t phases=1e9; must be from 1 to 24",
                "New Pylon.a; 'Pylon' is not a class",
                "Edit Line.a length=2; has not been defined",
                "Redirect ../other.dss; the upload has no file",
                "Redirect main.dss; circular",
                "BatchEdit Load.((){99}){99} kw=1; too intricate",
            })
    void aRefusalNamesTheFileTheLineAndTheCause(String line, String cause) {
        Refusal refusal = ReadScript.refusalOf(STIFF + line);
        assertThat(refusal.kind()).isEqualTo(Refusal.Kind.INVALID);
        assertThat(refusal.detail()).startsWith("'main.dss', line 2: ").contains(cause);
    }

    @Test
    void whatIsDisabledIsNotedAndNotRefused() {
        ReadScript read = ReadScript.of(
                STIFF + LOAD + "~ spectrum=defaultload\nNew Fault.f bus1=s\nDisable Fault.f\nSet tolerance=1e-5");
        assertThat(String.join("\n", read.notes())).contains("Fault.f", "Load.spectrum", "tolerance");
    }

    @Test
    void tooMuchIsRefused() {
        String wide = IntStream.range(0, 2100)
                .mapToObj(k -> "New Load.l" + k + " phases=24 bus1=b" + k)
                .collect(Collectors.joining("\n"));
        assertThat(ReadScript.refusalOf(STIFF + wide).detail()).contains("50,000 nodes");
        assertThat(ReadScript.refusalOf(
                                STIFF + "New Load." + "a".repeat(200) + " bus1=s\nBatchEdit Load..*.*.*.*.*.*b kw=1")
                        .code())
                .isEqualTo("network-too-large");

        Map<String, byte[]> doubling = new HashMap<>(Map.of("30", new byte[0]));
        IntStream.range(0, 30)
                .forEach(k -> doubling.put(
                        "" + k, ("Redirect " + (k + 1) + "\n").repeat(2).getBytes(UTF_8)));
        assertThatThrownBy(() -> ReadScript.ofBytes(doubling, "0")).hasMessageContaining("repeat too much work");
    }
}
