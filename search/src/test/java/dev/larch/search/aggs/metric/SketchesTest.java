package dev.larch.search.aggs.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.aggs.values.ValuesSource;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SketchesTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3000, 3001, 20_000, 500_000})
    void overlappingShardsCountEachValueOnce(int distinct) {
        DistinctSketch most = new DistinctSketch(3000, _ -> {});
        DistinctSketch few = new DistinctSketch(3000, _ -> {});
        for (long value = 0; value < distinct; value++) {
            most.add(ValuesSource.hash((Object) value));
            if (value % 200 == 0) {
                few.add(ValuesSource.hash((Object) value));
            }
        }
        few.merge(most.hashes(), most.registers());
        assertThat(count(few)).isEqualTo(count(most));
        assertThat(count(few)).isCloseTo(distinct, withinPercentage(distinct <= 3000 ? 0 : 2));
    }

    private static long count(DistinctSketch sketch) {
        return sketch.registers().length == 0 ? sketch.hashes().length : DistinctSketch.estimate(sketch.registers());
    }

    @Test
    void mergedMomentsEqualThoseOfTheWhole() {
        double[] values = new Random(1).doubles(500).map(Math::exp).toArray();
        CoMoments[] parts = {CoMoments.of(0, new double[0]), CoMoments.of(0, new double[0])};
        for (int index = 0; index < values.length; index++) {
            int part = index < 100 ? 0 : 1;
            parts[part] = parts[part].plus(CoMoments.of(1, new double[] {values[index], 5 - 2 * values[index]}));
        }
        CoMoments all = parts[0].plus(parts[1]);
        double mean = Arrays.stream(values).average().orElseThrow();
        IntToDoubleFunction moment = power -> Arrays.stream(values)
                .map(value -> Math.pow(value - mean, power))
                .average()
                .orElseThrow();
        assertThat(all.covariance(0, 0)).isCloseTo(moment.applyAsDouble(2) * 500 / 499, within(1e-9));
        assertThat(all.skewness(0))
                .isCloseTo(moment.applyAsDouble(3) / Math.pow(moment.applyAsDouble(2), 1.5), within(1e-9));
        assertThat(all.kurtosis(0))
                .isCloseTo(moment.applyAsDouble(4) / Math.pow(moment.applyAsDouble(2), 2), within(1e-9));
        assertThat(all.correlation(0, 1)).isCloseTo(-1, within(1e-9));
    }

    @Test
    void sumsSurviveOverflowAndRounding() {
        Sums sums = new Sums(new MemoryAccount(MemoryBreaker.unlimited()));
        sums.addWhole(new long[] {Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE}, new int[3], 3, 1);
        IntStream.range(0, 10).forEach(_ -> sums.add(1, 0.1));
        assertThat(sums.get(0)).isEqualTo(3 * 0x1p63);
        assertThat(sums.get(1)).isEqualTo(1.0);
    }
}
