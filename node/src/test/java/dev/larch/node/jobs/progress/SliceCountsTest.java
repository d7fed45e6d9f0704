package dev.larch.node.jobs.progress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.index.shard.definition.ShardId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SliceCountsTest {
    private static JobCheckpoint blank(int shards, int slices) {
        List<SourceShard> sources = IntStream.range(0, shards)
                .mapToObj(number -> new SourceShard(new ShardId("a", "u", number), List.of(), 1000))
                .toList();
        return JobCheckpoint.blank(5, sources, slices);
    }

    private static SliceCounts ofOneShard(long... ahead) {
        return new SliceCounts(blank(1, ahead.length), List.of(ahead));
    }

    private static List<Long> each(List<SliceProgress> slices, Counter counter) {
        return slices.stream().map(slice -> slice.tally().get(counter)).toList();
    }

    @Test
    void aSliceHasItsDocumentsOfAllShardsAhead() {
        List<SliceProgress> slices =
                new SliceCounts(blank(2, 2), List.of(new long[] {1, 2}, new long[] {10, 20})).unchanged();
        assertThat(each(slices, Counter.TOTAL)).containsExactly(11L, 22L);
        assertThat(slices.get(1).places()).containsExactly(new Place(-1, 2), new Place(-1, 20));
    }

    @Test
    void whatASmallSliceCannotUseGoesToTheOthers() {
        assertThat(ofOneShard(100, 2, 100).sharing(30))
                .extracting(SliceProgress::quota)
                .containsExactly(14L, 2L, 14L);
    }

    @Test
    void theSharesTakeAsManyDocumentsAsAreAllowedAndThere() {
        Random random = new Random(1);
        for (int round = 0; round < 1000; round++) {
            long[] ahead = random.longs(1 + random.nextInt(6), 0, 40).toArray();
            long maxDocs = ahead.length + random.nextInt(150);
            List<Long> totals = each(ofOneShard(ahead).sharing(maxDocs), Counter.TOTAL);
            assertThat(totals.stream().mapToLong(Long::longValue).sum())
                    .as("%d of %s", maxDocs, Arrays.toString(ahead))
                    .isEqualTo(Math.min(maxDocs, LongStream.of(ahead).sum()));
        }
    }

    @Test
    void documentsThatAreMissingAfterACrashAreOwnWorkAndThenConflicts() {
        JobCheckpoint saved = blank(1, 3).with(ofOneShard(100, 100, 100).unchanged(), Map.of());
        List<SliceProgress> slices =
                new SliceCounts(saved, List.of(new long[] {100, 93, 75})).crediting(Counter.DELETED, 10);
        assertThat(each(slices, Counter.DELETED)).containsExactly(0L, 7L, 10L);
        assertThat(each(slices, Counter.VERSION_CONFLICTS)).containsExactly(0L, 0L, 15L);
        assertThat(each(slices, Counter.TOTAL)).containsOnly(100L);
        assertThat(saved.with(slices, Map.of()).follows(saved)).isTrue();
    }

    @Test
    void aCheckpointDoesNotFollowOneThatIsFurther() {
        JobCheckpoint start = blank(1, 1);
        JobCheckpoint moved = start.with(List.of(new SliceProgress(Tally.ZERO, List.of(new Place(4, 0)), 9)), Map.of());
        JobCheckpoint counted =
                start.with(List.of(start.slices().getFirst().with(Tally.ZERO.plus(Counter.SEEN, 1))), Map.of());
        JobCheckpoint written = start.with(start.slices(), Map.of("copy", "uuid"));
        assertThat(List.of(moved, counted, written)).allMatch(later -> later.follows(start) && !start.follows(later));
    }
}
