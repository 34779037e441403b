package dev.flexsum.web.formats;

import dev.flexsum.device.Site;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.formats.sheet.CsvExport;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.query.answer.AnswerHeader;
import dev.flexsum.query.answer.EnvelopesAnswer;
import dev.flexsum.query.answer.OfferAnswer;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.answer.ReserveAnswer;
import dev.flexsum.query.answer.ScheduleAnswer;
import dev.flexsum.query.answer.Setpoint;
import dev.flexsum.web.query.Disconnects;
import dev.flexsum.web.query.DispatchRequest;
import dev.flexsum.web.query.EnvelopesRequest;
import dev.flexsum.web.query.OfferRequest;
import dev.flexsum.web.query.OptimizeRequest;
import dev.flexsum.web.query.Queries;
import dev.flexsum.web.query.QueryRequest;
import dev.flexsum.web.query.ReserveRequest;
import dev.flexsum.work.LazyList;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Answers as CSV: the setpoints where the query has them, or else the fleet's schedule. The verdict goes in headers. */
@Hidden
@RestController
@RequestMapping(path = "/api/v1/fleets/{fleet}", produces = TableController.CSV)
class QueryCsvController {
    private final Queries queries;
    private final Registry registry;

    QueryCsvController(Queries queries, Registry registry) {
        this.queries = queries;
        this.registry = registry;
    }

    @PostMapping("/optimize")
    void optimize(@PathVariable String fleet, @RequestBody OptimizeRequest request, HttpServletResponse response)
            throws IOException {
        OptimizeAnswer answer = answer(fleet, request);
        List<CsvExport.StepValues> others = new ArrayList<>(besideKw(answer.kvar(), null, null));
        if (answer.baseline() != null && answer.setpoints() == null) {
            others.add(new CsvExport.StepValues("baselineKw", answer.baseline().kw()));
        }
        write(fleet, answer, others, response);
    }

    @PostMapping("/dispatch")
    void dispatch(@PathVariable String fleet, @RequestBody DispatchRequest request, HttpServletResponse response)
            throws IOException {
        ScheduleAnswer answer = answer(fleet, request);
        write(fleet, answer, besideKw(answer.kvar(), null, null), response);
    }

    @PostMapping("/reserve")
    void reserve(@PathVariable String fleet, @RequestBody ReserveRequest request, HttpServletResponse response)
            throws IOException {
        ReserveAnswer answer = answer(fleet, request);
        Horizon window = answer.header().window();
        double[] upKw = new double[window.steps()];
        double[] downKw = new double[window.steps()];
        for (int t = 0, block = 0; t < upKw.length; t++) {
            block += window.timeOf(t).isBefore(answer.blocks().get(block).end()) ? 0 : 1;
            upKw[t] = answer.blocks().get(block).upKw();
            downKw[t] = answer.blocks().get(block).downKw();
        }
        write(fleet, answer, besideKw(answer.kvar(), upKw, downKw), response);
    }

    @PostMapping("/offer")
    void offer(@PathVariable String fleet, @RequestBody OfferRequest request, HttpServletResponse response)
            throws IOException {
        OfferAnswer answer = answer(fleet, request);
        List<OfferAnswer.OfferPoint> points = answer.points();
        response.setHeader("Flexsum-Status", answer.status());
        OutputStream out = begin(answer.header(), response);
        if (points.isEmpty() || points.get(0).setpoints() == null) {
            CsvExport.schedules(
                    answer.header().window(),
                    columnsOf(answer, new OfferAnswer.OfferPoint(0, 0, answer.baselineKw(), false, null)),
                    points.stream().map(point -> columnsOf(answer, point)).toList(),
                    out);
        } else {
            List<List<CsvExport.Share>> shares = points.stream()
                    .map(point -> sharesOf(point.kw(), Objects.requireNonNull(point.setpoints())))
                    .toList();
            boolean meters = points.stream()
                    .anyMatch(point -> hasMeters(fleet, answer.header(), Objects.requireNonNull(point.setpoints())));
            CsvExport.Share layout = shares.stream()
                    .filter(ofPoint -> !ofPoint.isEmpty())
                    .map(ofPoint -> ofPoint.get(0))
                    .findFirst()
                    .orElse(new CsvExport.Share(0.0, "", answer.baselineKw(), List.of(), null, null));
            CsvExport.setpoints(answer.header().window(), false, meters, layout, shares, out);
        }
    }

    private static List<CsvExport.StepValues> columnsOf(OfferAnswer answer, OfferAnswer.OfferPoint point) {
        int steps = point.profileKw().length;
        return List.of(
                new CsvExport.StepValues("shiftKw", Vectors.filled(steps, point.kw())),
                new CsvExport.StepValues("cost", Vectors.filled(steps, point.cost())),
                new CsvExport.StepValues("baselineKw", answer.baselineKw()),
                new CsvExport.StepValues("profileKw", point.profileKw()));
    }

    @PostMapping("/envelopes")
    void envelopes(@PathVariable String fleet, @RequestBody EnvelopesRequest request, HttpServletResponse response)
            throws IOException {
        EnvelopesAnswer answer = answer(fleet, request);
        CsvExport.envelopes(
                answer.header().window(),
                answer.envelopes().stream()
                        .map(site -> new CsvExport.Envelope(site.id(), site.maxImportKw(), site.maxExportKw()))
                        .toList(),
                begin(answer.header(), response));
    }

    private <A> A answer(String fleet, QueryRequest<A> request) {
        return Disconnects.stopping(watcher -> queries.answer(fleet, request, watcher));
    }

    private static OutputStream begin(AnswerHeader header, HttpServletResponse response) throws IOException {
        response.setIntHeader("Flexsum-Warning-Count", header.warningCount());
        response.setContentType(TableController.CSV + ";charset=UTF-8");
        return response.getOutputStream();
    }

    private void write(
            String fleet, ScheduleAnswer answer, List<CsvExport.StepValues> others, HttpServletResponse response)
            throws IOException {
        AnswerHeader header = answer.header();
        List<Setpoint> setpoints = answer.setpoints();
        response.setHeader("Flexsum-Status", answer.status());
        if (setpoints == null) {
            List<CsvExport.StepValues> columns = Stream.concat(
                            Stream.of(new CsvExport.StepValues("kw", answer.kw())), others.stream())
                    .toList();
            CsvExport.schedules(header.window(), columns, List.of(columns), begin(header, response));
        } else {
            CsvExport.setpoints(
                    header.window(),
                    header.instant() != null,
                    hasMeters(fleet, header, setpoints),
                    new CsvExport.Share(null, "", answer.kw(), others, null, null),
                    List.of(sharesOf(null, setpoints)),
                    begin(header, response));
        }
    }

    private static List<CsvExport.StepValues> besideKw(
            double @Nullable [] kvar, double @Nullable [] upKw, double @Nullable [] downKw) {
        return List.of(
                new CsvExport.StepValues("kvar", kvar),
                new CsvExport.StepValues("upKw", upKw),
                new CsvExport.StepValues("downKw", downKw));
    }

    private static List<CsvExport.Share> sharesOf(@Nullable Double shiftKw, List<Setpoint> setpoints) {
        return new LazyList<>(setpoints.size(), i -> shareOf(shiftKw, setpoints.get(i)));
    }

    private static CsvExport.Share shareOf(@Nullable Double shiftKw, Setpoint setpoint) {
        return new CsvExport.Share(
                shiftKw,
                setpoint.id(),
                setpoint.kw(),
                besideKw(setpoint.kvar(), setpoint.upKw(), setpoint.downKw()),
                setpoint.meterKw(),
                setpoint.bill());
    }

    /** Setpoints are made as they are read, so a fleet that is known to have no site is spared the search. */
    private boolean hasMeters(String fleet, AnswerHeader header, List<Setpoint> setpoints) {
        FleetSnapshot now = registry.snapshot(fleet);
        boolean possible =
                now.version() != header.fleetVersion() || now.devices().stream().anyMatch(Site.class::isInstance);
        return possible && setpoints.stream().anyMatch(setpoint -> setpoint.meterKw() != null);
    }
}
