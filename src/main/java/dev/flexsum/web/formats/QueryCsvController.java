package dev.flexsum.web.formats;

import dev.flexsum.device.Site;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.formats.sheet.CsvExport;
import dev.flexsum.query.answer.AnswerHeader;
import dev.flexsum.query.answer.EnvelopesAnswer;
import dev.flexsum.query.answer.ScheduleAnswer;
import dev.flexsum.query.answer.Setpoint;
import dev.flexsum.web.query.Disconnects;
import dev.flexsum.web.query.DispatchRequest;
import dev.flexsum.web.query.EnvelopesRequest;
import dev.flexsum.web.query.OptimizeRequest;
import dev.flexsum.web.query.Queries;
import dev.flexsum.web.query.QueryRequest;
import dev.flexsum.work.LazyList;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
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
        write(fleet, request, response);
    }

    @PostMapping("/dispatch")
    void dispatch(@PathVariable String fleet, @RequestBody DispatchRequest request, HttpServletResponse response)
            throws IOException {
        write(fleet, request, response);
    }

    @PostMapping("/envelopes")
    void envelopes(@PathVariable String fleet, @RequestBody EnvelopesRequest request, HttpServletResponse response)
            throws IOException {
        EnvelopesAnswer answer = Disconnects.stopping(watcher -> queries.answer(fleet, request, watcher));
        response.setIntHeader("Flexsum-Warning-Count", answer.header().warningCount());
        response.setContentType(TableController.CSV + ";charset=UTF-8");
        CsvExport.envelopes(
                answer.header().window(),
                answer.envelopes().stream()
                        .map(site -> new CsvExport.Envelope(site.id(), site.maxImportKw(), site.maxExportKw()))
                        .toList(),
                response.getOutputStream());
    }

    private void write(String fleet, QueryRequest<? extends ScheduleAnswer> request, HttpServletResponse response)
            throws IOException {
        ScheduleAnswer answer = Disconnects.stopping(watcher -> queries.answer(fleet, request, watcher));
        AnswerHeader header = answer.header();
        List<Setpoint> setpoints = answer.setpoints();
        response.setHeader("Flexsum-Status", answer.status());
        response.setIntHeader("Flexsum-Warning-Count", header.warningCount());
        response.setContentType(TableController.CSV + ";charset=UTF-8");
        if (setpoints == null) {
            CsvExport.schedule(header.window(), answer.kw(), answer.kvar(), response.getOutputStream());
        } else {
            CsvExport.setpoints(
                    header.window(),
                    header.instant() != null,
                    answer.kvar() != null,
                    hasMeters(fleet, header, setpoints),
                    new LazyList<>(setpoints.size(), i -> shareOf(setpoints.get(i))),
                    response.getOutputStream());
        }
    }

    private static CsvExport.Share shareOf(Setpoint setpoint) {
        return new CsvExport.Share(setpoint.id(), setpoint.kw(), setpoint.kvar(), setpoint.meterKw(), setpoint.bill());
    }

    /** Setpoints are made as they are read, so a fleet that is known to have no site is spared the search. */
    private boolean hasMeters(String fleet, AnswerHeader header, List<Setpoint> setpoints) {
        FleetSnapshot now = registry.snapshot(fleet);
        boolean possible =
                now.version() != header.fleetVersion() || now.devices().stream().anyMatch(Site.class::isInstance);
        return possible && setpoints.stream().anyMatch(setpoint -> setpoint.meterKw() != null);
    }
}
