package dev.flexsum.web;

import dev.flexsum.fault.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Answers with a problem, whatever the caller said that it accepts. */
@Component
public class Problems {
    /** The request attribute that holds the code of the problem with which a request was answered. */
    public static final String CODE_ATTRIBUTE = "flexsum.problemCode";

    private static final String RETRY_AFTER_SECONDS = "2";

    private final JsonMapper mapper;

    Problems(JsonMapper mapper) {
        this.mapper = mapper;
    }

    public void write(HttpServletRequest request, HttpServletResponse response, Refusal refusal) throws IOException {
        write(request, response, ProblemResponse.of(refusal));
    }

    public void write(HttpServletRequest request, HttpServletResponse response, int status, String code, String detail)
            throws IOException {
        write(request, response, ProblemResponse.of(status, code, detail));
    }

    /** Where an answer is already on its way, fails instead, so that the connection breaks and nobody takes it for whole. */
    void write(HttpServletRequest request, HttpServletResponse response, ProblemResponse problem) throws IOException {
        request.setAttribute(CODE_ATTRIBUTE, problem.code());
        if (response.isCommitted()) {
            throw new IOException("the answer was cut short: " + problem.detail());
        }
        byte[] body = mapper.writeValueAsBytes(problem);
        response.resetBuffer();
        response.setStatus(problem.status());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        response.setContentLength(body.length);
        if ((problem.status() == 429 || problem.status() == 503) && !response.containsHeader(HttpHeaders.RETRY_AFTER)) {
            response.setHeader(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS);
        }
        response.getOutputStream().write(body);
    }
}
