package dev.flexsum.web.formats;

import dev.flexsum.formats.DeviceSchedule;
import dev.flexsum.formats.sheet.CsvExport;
import dev.flexsum.query.answer.AnswerHeader;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.answer.Setpoint;
import dev.flexsum.web.query.Disconnects;
import dev.flexsum.web.query.DispatchRequest;
import dev.flexsum.web.query.OptimizeRequest;
import dev.flexsum.web.query.Queries;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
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

    QueryCsvController(Queries queries) {
        this.queries = queries;
    }

    @PostMapping("/optimize")
    void optimize(@PathVariable String fleet, @RequestBody OptimizeRequest request, HttpServletResponse response)
            throws IOException {
        OptimizeAnswer answer = Disconnects.stopping(watcher -> queries.optimize(fleet, request, watcher));
        response.setHeader("Flexsum-Status", answer.status());
        write(answer.header(), answer.kw(), answer.kvar(), answer.setpoints(), response);
    }

    @PostMapping("/dispatch")
    void dispatch(@PathVariable String fleet, @RequestBody DispatchRequest request, HttpServletResponse response)
            throws IOException {
        DispatchAnswer answer = Disconnects.stopping(watcher -> queries.dispatch(fleet, request, watcher));
        response.setHeader("Flexsum-Status", answer.status());
        write(answer.header(), answer.kw(), answer.kvar(), answer.setpoints(), response);
    }

    private static void write(
            AnswerHeader header,
            double[] kw,
            double @Nullable [] kvar,
            @Nullable List<Setpoint> setpoints,
            HttpServletResponse response)
            throws IOException {
        response.setIntHeader("Flexsum-Warning-Count", header.warningCount());
        response.setContentType(TableController.CSV + ";charset=UTF-8");
        if (setpoints == null) {
            CsvExport.schedule(header.window(), kw, kvar, response.getOutputStream());
        } else {
            CsvExport.setpoints(
                    header.window(),
                    header.instant() != null,
                    setpoints.stream()
                            .map(setpoint -> new DeviceSchedule(setpoint.id(), setpoint.kw(), setpoint.kvar()))
                            .iterator(),
                    response.getOutputStream());
        }
    }
}
