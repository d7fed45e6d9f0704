package dev.larch.node.upkeep;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Pool;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.apache.lucene.util.Version;

/** Refreshes, flushes, merges and measures every copy of some indices. */
public final class ShardUpkeep {
    private final Names names;
    private final ShardCalls calls;
    private final Semaphore merging = new Semaphore(Runtime.getRuntime().availableProcessors(), true);

    public ShardUpkeep(ShardCalls calls, Names names) {
        this.names = names;
        this.calls = calls;
        calls.register(Refresh.class, Pool.MANAGEMENT, (_, copy) -> {
            copy.awaitLatest();
            copy.shard().refresh();
            return true;
        });
        calls.register(Flush.class, Pool.MANAGEMENT, (_, copy) -> {
            copy.awaitLatest();
            copy.flush();
            return true;
        });
        // The merge runs on Lucene's own threads, so waiting for it must not hold up refreshes.
        calls.register(ForceMerge.class, Pool.VIRTUAL, this::merge);
        calls.register(Measure.class, Pool.MANAGEMENT, (_, copy) -> measure(copy));
    }

    public ShardTally refresh(IndexSelection selection) {
        return run(metadata(selection, IndexAccess.UPKEEP), new Refresh());
    }

    public ShardTally flush(IndexSelection selection) {
        return run(metadata(selection, IndexAccess.UPKEEP), new Flush());
    }

    /** A maximum below 1 starts only the merges that are due anyway. */
    public ShardTally forceMerge(IndexSelection selection, int maxSegments, boolean onlyExpungeDeletes, boolean flush) {
        return run(
                metadata(selection, IndexAccess.METADATA_WRITE),
                new ForceMerge(maxSegments, onlyExpungeDeletes, flush));
    }

    /** Rewrites each copy that has a segment of an older Lucene. */
    public ShardTally upgrade(IndexSelection selection) {
        List<IndexMetadata> selected = metadata(selection, IndexAccess.METADATA_WRITE);
        List<CopyAnswer<Size>> sizes = calls.onEveryCopy(shardsOf(selected), new Measure());
        Set<ShardId> outdated = sizes.stream()
                .filter(answer -> answer.value() != null && answer.value().outdatedBytes() > 0)
                .map(CopyAnswer::shard)
                .collect(Collectors.toSet());
        List<CopyAnswer<?>> answers = new ArrayList<>(sizes.stream()
                .filter(answer -> !outdated.contains(answer.shard()))
                .toList());
        answers.addAll(calls.onEveryCopy(outdated, new ForceMerge(1, false, true)));
        return ShardTally.of(selected, answers);
    }

    /** The sum over the primaries that answered. */
    public Size sizeOf(IndexMetadata index) {
        Size sum = Size.NONE;
        for (CopyAnswer<Size> answer : calls.onEveryCopy(ResolvedIndex.shardsOf(index), new Measure())) {
            if (answer.primary() && answer.value() != null) {
                sum = sum.plus(answer.value());
            }
        }
        return sum;
    }

    /** Commits what the indices hold and makes it searchable, as opening them anew would. */
    public void settle(List<IndexMetadata> closed) {
        calls.onEveryCopy(shardsOf(closed), new Flush());
        calls.onEveryCopy(shardsOf(closed), new Refresh());
    }

    private ShardTally run(List<IndexMetadata> selected, Call<Boolean> call) {
        return ShardTally.of(selected, calls.onEveryCopy(shardsOf(selected), call));
    }

    private List<IndexMetadata> metadata(IndexSelection selection, IndexAccess access) {
        return names.resolve(selection, access).stream()
                .map(ResolvedIndex::metadata)
                .toList();
    }

    private static List<ShardId> shardsOf(List<IndexMetadata> selected) {
        return selected.stream()
                .flatMap(index -> ResolvedIndex.shardsOf(index).stream())
                .toList();
    }

    private Boolean merge(ForceMerge call, ShardCopy copy) {
        merging.acquireUninterruptibly();
        try {
            copy.awaitLatest();
            copy.shard().forceMerge(call.maxSegments(), call.onlyExpungeDeletes());
            if (call.flush()) {
                copy.flush();
            }
            return true;
        } finally {
            merging.release();
        }
    }

    private static Size measure(ShardCopy copy) {
        Size sum = Size.NONE;
        for (SegmentSummary segment : copy.shard().segments()) {
            if (segment.searchable()) {
                boolean outdated = !segment.luceneVersion().startsWith(Version.LATEST.major + ".");
                sum = sum.plus(new Size(
                        segment.documents(), segment.bytes(), outdated ? segment.bytes() : 0, segment.luceneVersion()));
            }
        }
        return sum;
    }

    /**
     * What the searchable segments hold.
     *
     * @param outdatedBytes of the segments that an earlier major version of Lucene wrote
     */
    public record Size(long documents, long bytes, long outdatedBytes, String oldestLucene) {
        public static final Size NONE = new Size(0, 0, 0, Version.LATEST.toString());

        public Size plus(Size other) {
            boolean older = Arrays.compare(numbers(other.oldestLucene), numbers(oldestLucene)) < 0;
            return new Size(
                    documents + other.documents,
                    bytes + other.bytes,
                    outdatedBytes + other.outdatedBytes,
                    older ? other.oldestLucene : oldestLucene);
        }

        private static int[] numbers(String version) {
            return Arrays.stream(version.split("\\.", -1))
                    .mapToInt(Integer::parseInt)
                    .toArray();
        }
    }

    private record Refresh() implements Call<Boolean> {
        @Override
        public String action() {
            return "indices:admin/refresh[s]";
        }
    }

    private record Flush() implements Call<Boolean> {
        @Override
        public String action() {
            return "indices:admin/flush[s]";
        }
    }

    private record ForceMerge(int maxSegments, boolean onlyExpungeDeletes, boolean flush) implements Call<Boolean> {
        @Override
        public String action() {
            return "indices:admin/forcemerge[n]";
        }
    }

    private record Measure() implements Call<Size> {}
}
