package dev.flexsum.formats.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The columns of a header that runs across a day.
 *
 * @param numbered whether they are numbered, as {@code 1} to {@code 24} are, and not times on the clock
 */
record DayColumns(List<Integer> indexes, boolean numbered) {
    /** A day of 25 hours, by the minute. */
    private static final int MOST = 1500;

    static Optional<DayColumns> in(Row header) {
        List<Integer> clocks = matching(header, TimesOfDay::isClock);
        List<Integer> numbers = matching(header, text -> TimesOfDay.number(text).isPresent());
        if (clocks.size() >= 2 && numbers.isEmpty() && standAlone(header, clocks)) {
            return Optional.of(new DayColumns(clocks, false));
        }
        return numbers.size() >= 3 && countUp(header, numbers) && standAlone(header, numbers)
                ? Optional.of(new DayColumns(numbers, true))
                : Optional.empty();
    }

    private static List<Integer> matching(Row row, Predicate<String> kind) {
        return IntStream.range(0, row.cells().size())
                .filter(i -> kind.test(row.cell(i).text()))
                .boxed()
                .toList();
    }

    /** A row of data has a date, a time or a number besides. */
    private static boolean standAlone(Row row, List<Integer> indexes) {
        return indexes.size() <= MOST
                && IntStream.range(0, row.cells().size())
                        .filter(i -> row.cell(i).isValue() || row.cell(i).startsWithDigit())
                        .allMatch(indexes::contains);
    }

    /** From 0 or 1 in steps of one, but for the hour that clocks repeat, as in {@code 3A} and {@code 3B}. */
    private static boolean countUp(Row row, List<Integer> indexes) {
        int[] numbers = indexes.stream()
                .mapToInt(i -> TimesOfDay.number(row.cell(i).text()).orElseThrow())
                .toArray();
        int[] distinct = IntStream.range(0, numbers.length)
                .filter(i -> i == 0 || numbers[i] != numbers[i - 1])
                .map(i -> numbers[i])
                .toArray();
        return distinct[0] <= 1
                && numbers.length - distinct.length <= (numbers.length > 24 ? 1 : 0)
                && IntStream.range(0, distinct.length).allMatch(i -> distinct[i] == distinct[0] + i);
    }
}
