package dev.flexsum.aggregate.scenario;

/**
 * Where a horizon's steps lie in the day.
 *
 * @param startHour the hours from local midnight to the first step, as if that were a whole one
 * @param hours the length of each step
 */
public record StepClock(double startHour, double[] hours) {

    public int steps() {
        return hours.length;
    }

    /** The length of a whole step. */
    public double stepHours() {
        return hours[hours.length - 1];
    }
}
