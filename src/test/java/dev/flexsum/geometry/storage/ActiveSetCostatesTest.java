package dev.flexsum.geometry.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.RandomSets;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The plain twin is the dynamic programme, which needs no guess. */
class ActiveSetCostatesTest {
    private static final int CASES = 4000;

    @Test
    void anyGuessLeadsToTheDynamicProgrammesAnswer() {
        int withoutFallback = 0;
        for (int seed = 0; seed < CASES; seed++) {
            Random random = new Random(seed);
            int steps = 1 + random.nextInt(40);
            StorageSet set = RandomSets.store(random, steps, 3, seed % 2 == 0, RandomSets.firstShare(seed));
            double[] target = RandomSets.gaussian(random, steps, Math.pow(10, random.nextInt(-1, 4)));
            double[] similar =
                    Vectors.plus(target, 1, RandomSets.gaussian(random, steps, Math.pow(10, random.nextInt(-3, 3))));
            double[] guess = new double[steps];
            double[] plain = new double[steps];
            set.nearest(similar, guess, null);
            set.nearest(target, plain, null);
            withoutFallback +=
                    new ActiveSetCostates().find(set, target, guess, new double[steps], new double[steps]) ? 1 : 0;

            set.nearestFrom(guess, target, guess, new ProjectionJacobian(steps));

            assertThat(guess).as("seed %d", seed).containsExactly(plain, within(1e-7));
        }
        assertThat(withoutFallback).isGreaterThan(CASES * 3 / 4);
    }

    @Test
    void jacobianTellsHowTheAnswerMoves() {
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            int steps = 1 + random.nextInt(12);
            StorageSet set = RandomSets.store(random, steps, 3, seed % 2 == 0);
            double[] target = RandomSets.gaussian(random, steps, 2);
            double[] direction = RandomSets.gaussian(random, steps, 1);
            double[] kw = new double[steps];
            double[] moved = new double[steps];
            ProjectionJacobian jacobian = new ProjectionJacobian(steps);

            set.nearestFrom(set.natural(), target, kw, jacobian);

            set.nearest(Vectors.plus(target, 1e-6, direction), moved, null);
            assertThat(jacobian.times(direction))
                    .as("seed %d", seed)
                    .containsExactly(Vectors.scaled(1e6, Vectors.plus(moved, -1, kw)), within(1e-3));
        }
    }
}
