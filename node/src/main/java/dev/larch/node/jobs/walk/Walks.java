package dev.larch.node.jobs.walk;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.node.search.shards.ShardSearches;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.BiPredicate;
import org.apache.lucene.search.Query;

/** The walks that jobs have open on this node's shards, and the calls that drive them. */
public final class Walks implements AutoCloseable {
    private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(30);

    private final Clock clock;
    private final ThreadPools pools;
    private final ShardSearches searches;
    private final Map<Key, ShardWalk> open = new ConcurrentHashMap<>();
    private final Future<?> sweeper;

    private record Key(String walk, ShardId shard) {}

    /**
     * Opens a walk on a shard's primary.
     *
     * @param latest whether to see every write so far, and not only what a refresh has made searchable
     * @param positions for each slice, the {@code _seq_no} that it has got to
     * @param mark the highest {@code _seq_no} to take
     * @param limit lowers the mark to that of the document with this rank; 0 for no limit
     */
    public record OpenWalk(
            String walk,
            QuerySpec query,
            long queryMillis,
            boolean latest,
            long[] positions,
            long mark,
            int limit,
            Duration keepAlive)
            implements Call<Opened> {}

    /** The highest {@code _seq_no} found, and how many documents each slice has ahead of it. */
    public record Opened(long highest, long[] counts) {}

    /** Reads the next documents of a slice. Asking again with the same position gives the same page. */
    public record ReadPage(String walk, int slice, long position, int count, boolean withSource)
            implements Call<Page> {}

    /**
     * @param lost the walk is not open here, because the primary has changed or the job has been idle
     * @param taken how many documents the position has moved past, those that have expired meanwhile included
     * @param full the page has as many bytes as a batch should
     */
    public record Page(boolean lost, List<SourceDocument> documents, long position, int taken, boolean full) {
        static final Page LOST = new Page(true, List.of(), -1, 0, false);
    }

    /** Closes a walk on all of a node's shards. */
    public record CloseWalk(String walk) implements Call<Boolean> {}

    public Walks(
            ShardCalls shardCalls,
            NodeCalls nodeCalls,
            LocalShards shards,
            ShardSearches searches,
            ThreadPools pools,
            Clock clock) {
        this.clock = clock;
        this.pools = pools;
        this.searches = searches;

        shardCalls.register(OpenWalk.class, Pool.VIRTUAL, this::openWhenCurrent);
        shardCalls.register(ReadPage.class, Pool.SEARCH, this::read);
        nodeCalls.register(
                CloseWalk.class,
                Pool.VIRTUAL,
                call -> closeIf((key, _) -> key.walk().equals(call.walk())));
        shards.addCloseListener(shard -> closeIf((_, walk) -> walk.shard().equals(shard)));
        sweeper = pools.every(SWEEP_INTERVAL, Pool.MANAGEMENT, () -> closeIf((_, walk) -> walk.isIdle()));
    }

    /** A primary that is behind would show a resumed job documents that it has already written. */
    private Opened openWhenCurrent(OpenWalk call, ShardCopy copy) {
        if (call.latest()) {
            copy.awaitLatest();
        }
        return pools.call(Pool.SEARCH, () -> open(call, copy));
    }

    private Opened open(OpenWalk call, ShardCopy copy) {
        return Closer.build(onFailure -> {
            Shard shard = copy.shard();
            ShardSearcher view =
                    onFailure.add(call.latest() ? shard.acquireRealtimeSearcher() : shard.acquireSearcher());
            MatchedDocuments matches = match(call, view);
            ShardWalk replaced = open.put(
                    new Key(call.walk(), shard.id()),
                    new ShardWalk(view, matches, call.keepAlive(), pools.scheduler()));
            if (replaced != null) {
                replaced.close();
            }
            return new Opened(matches.highest(), matches.counts());
        });
    }

    private MatchedDocuments match(OpenWalk call, ShardSearcher view) {
        QueryContext context = searches.environment(view).contextFor(view, view.searcher(), call.queryMillis());
        Query query = context.visibleOnly(context.rootsOnly(context.toQuery(call.query())));
        try {
            long mark = call.mark();
            if (call.limit() > 0) {
                List<MatchedDocuments.Match> first =
                        new MatchedDocuments(view.searcher(), query, new long[] {-1}, mark).next(0, -1, call.limit());
                mark = first.isEmpty() ? mark : first.getLast().seqNo();
            }
            return new MatchedDocuments(view.searcher(), query, call.positions(), mark);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private Page read(ReadPage call, ShardCopy copy) {
        ShardWalk walk = open.get(new Key(call.walk(), copy.shard().id()));
        try {
            return walk == null ? Page.LOST : walk.read(call, clock.millis());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private boolean closeIf(BiPredicate<Key, ShardWalk> condition) {
        return open.entrySet().removeIf(entry -> {
            boolean matches = condition.test(entry.getKey(), entry.getValue());
            if (matches) {
                entry.getValue().close();
            }
            return matches;
        });
    }

    @Override
    public void close() {
        sweeper.cancel(false);
        closeIf((_, _) -> true);
    }
}
