package dev.flexsum.query.answer;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An answer that holds a schedule, which can also be written as CSV. */
public interface ScheduleAnswer {
    AnswerHeader header();

    String status();

    double[] kw();

    double @Nullable [] kvar();

    @Nullable
    List<Setpoint> setpoints();
}
