package dev.flexsum.formats.opendss;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.controls.CapacitorControl;
import dev.flexsum.formats.opendss.controls.RegulatorControl;
import dev.flexsum.formats.opendss.controls.Switchgear;
import dev.flexsum.formats.opendss.customers.DssGenerator;
import dev.flexsum.formats.opendss.customers.DssLoad;
import dev.flexsum.formats.opendss.customers.DssStorage;
import dev.flexsum.formats.opendss.customers.LoadShape;
import dev.flexsum.formats.opendss.customers.PvSystem;
import dev.flexsum.formats.opendss.customers.XyCurve;
import dev.flexsum.formats.opendss.equipment.CapacitorBank;
import dev.flexsum.formats.opendss.equipment.DssReactor;
import dev.flexsum.formats.opendss.equipment.DssTransformer;
import dev.flexsum.formats.opendss.equipment.TransformerCode;
import dev.flexsum.formats.opendss.equipment.VoltageSource;
import dev.flexsum.formats.opendss.lines.ConductorData;
import dev.flexsum.formats.opendss.lines.DssLine;
import dev.flexsum.formats.opendss.lines.LineCode;
import dev.flexsum.formats.opendss.lines.LineGeometry;
import dev.flexsum.formats.opendss.lines.LineSpacing;
import dev.flexsum.formats.opendss.script.Keywords;
import dev.flexsum.formats.opendss.script.ScriptPlace;
import dev.flexsum.formats.opendss.script.Token;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** OpenDSS's classes, commands and options. */
final class Vocabulary {
    static final Keywords COMMANDS = new Keywords("""
            new edit more m ~ select save show solve enable disable plot reset compile set dump open close redirect help
            quit ? next panel sample clear about calcvoltagebases setkvbase buildy get init export fileedit voltages
            currents powers seqvoltages seqcurrents seqpowers losses phaselosses cktlosses allocateloads formedit totals
            capacity classes userclasses zsc zsc10 zscrefresh ysc puvoltages varvalues varnames buscoords makebuslist
            makeposseq reduce interpolate alignfile top rotate vdiff summary distribute di_plot comparecases yearlycurves
            cd visualize closedi doscmd estimate reconductor _initsnap _solvenocontrol _samplecontrols _docontrolactions
            _showcontrolqueue _solvedirect _solvepflow addbusmarker addmarker uuids guids setloadandgenkv cvrtloadshapes
            nodediff rephase setbusxy updatestorage obfuscate latlongcoords batchedit pstcalc variable reprocessbuses
            clearbusmarkers relcalc var cleanup finishtimestep nodelist connect disconnect remove calcincmatrix
            calcincmatrix_o refine_buslevels calclaplacian exportoverloads exportvviolations zsc012 allpceatbus
            allpdeatbus totalpowers giscoords clearall comhelp newactor wait solveall tear_circuit abort clone
            aggregateprofiles fncspublish""");

    /** The commands that change a circuit in ways that are not supported. */
    static final Set<String> UNSUPPORTED_COMMANDS = Set.of(
            "allocateloads",
            "capacity",
            "makeposseq",
            "reduce",
            "distribute",
            "estimate",
            "reconductor",
            "setloadandgenkv",
            "rephase",
            "obfuscate",
            "remove",
            "tear_circuit",
            "aggregateprofiles",
            "_docontrolactions");

    static final Keywords OPTIONS = new Keywords("""
            type element hour sec year frequency stepsize mode random number time class object circuit editor tolerance
            maxiterations h loadmodel loadmult normvminpu normvmaxpu emergvminpu emergvmaxpu %mean %stddev ldcurve %growth
            genkw genpf capkvar addtype allowduplicates zonelock ueweight lossweight ueregs lossregs voltagebases algorithm
            trapezoidal autobuslist controlmode tracecontrol genmult defaultdaily defaultyearly allocationfactors cktmodel
            pricesignal pricecurve terminal basefrequency harmonics maxcontroliter bus datapath keeplist reduceoption
            demandinterval %normal diverbose casename markercode nodewidth log recorder overloadreport voltexceptionreport
            cfactors showexport numallociterations defaultbasefrequency markswitches switchmarkercode daisysize
            marktransformers transmarkercode transmarkersize loadshapeclass earthmodel querylog markcapacitors
            markregulators markpvsystems markstorage capmarkercode regmarkercode pvmarkercode storemarkercode
            capmarkersize regmarkersize pvmarkersize storemarkersize neglectloady markfuses fusemarkercode fusemarkersize
            markreclosers reclosermarkercode reclosermarkersize registryupdate markrelays relaymarkercode relaymarkersize
            processtime totaltime steptime sampleenergymeters miniterations dssvisualizationtool opendssviewer keepload
            zmag seasonrating seasonsignal linetypes eventlogdefault longlinecorrection showreports numcpus numcores
            numactors activeactor cpu actorprogress parallel concatenatereports numanodes allowforms allowprogressbar""");

    private static final Map<String, DssClass> CLASSES = Stream.of(
                    List.of(
                            VoltageSource.TYPE,
                            DssLine.TYPE,
                            LineCode.TYPE,
                            LineGeometry.TYPE,
                            LineSpacing.TYPE,
                            ConductorData.WIRE,
                            ConductorData.CONCENTRIC_NEUTRAL,
                            ConductorData.TAPE_SHIELD,
                            DssTransformer.TYPE,
                            TransformerCode.TYPE,
                            CapacitorBank.TYPE,
                            DssReactor.TYPE,
                            DssLoad.TYPE,
                            DssGenerator.TYPE,
                            PvSystem.TYPE,
                            DssStorage.TYPE,
                            LoadShape.TYPE,
                            XyCurve.TYPE,
                            RegulatorControl.TYPE,
                            CapacitorControl.TYPE),
                    Switchgear.TYPES,
                    UnmodelledObject.TYPES)
            .flatMap(List::stream)
            .collect(Collectors.toMap(type -> type.name().toLowerCase(Locale.ROOT), type -> type));

    private Vocabulary() {}

    static DssClass classNamed(String name, ScriptPlace place) {
        DssClass type = CLASSES.get(name.toLowerCase(Locale.ROOT));
        if (type == null) {
            throw place.refuse(Faults.quote(name) + " is not a class of OpenDSS");
        }
        return type;
    }

    /** The command that a line starts with, if any. */
    static Optional<String> commandOf(Token first) {
        return first.name().isEmpty() || first.name().equalsIgnoreCase("command")
                ? COMMANDS.find(first.text())
                : Optional.empty();
    }
}
