package dev.larch.node.documents.write;

import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.documents.GeneratedIds;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Takes the writes of a request through pipelines, finds their indices and shards, and gathers the results. */
public final class DocumentWriter {
    private final Indices indices;
    private final Ingest ingest;
    private final ShardCalls shardCalls;
    private final ThreadPools pools;
    private final Clock clock;
    private final GeneratedIds ids;

    public DocumentWriter(
            Indices indices, Ingest ingest, ShardCalls shardCalls, ThreadPools pools, Clock clock, GeneratedIds ids) {
        this.indices = indices;
        this.ingest = ingest;
        this.shardCalls = shardCalls;
        this.pools = pools;
        this.clock = clock;
        this.ids = ids;
    }

    /** Writes to one document are applied in the order of the requests. */
    public BulkOutcome write(List<WriteRequest> given, BulkOptions options) {
        BulkItem[] items = new BulkItem[given.size()];
        PipelineStep pipelines = new PipelineStep(ingest, indices, pools, options.indexDefaults());
        if (!pipelines.appliesToAny(given)) {
            return new BulkOutcome(write(given, options, items), null);
        }
        long start = pools.scheduler().nanos();
        List<WriteRequest> requests = pipelines.run(given, items);
        long ingestMillis = TimeUnit.NANOSECONDS.toMillis(pools.scheduler().nanos() - start);
        return new BulkOutcome(write(requests, options, items), ingestMillis);
    }

    /** Does the writes that have no item yet. */
    private List<BulkItem> write(List<WriteRequest> requests, BulkOptions options, BulkItem[] items) {
        BulkRouter router = new BulkRouter(indices, options, ids, clock.millis());
        for (int position = 0; position < items.length; position++) {
            WriteRequest request = requests.get(position);
            try {
                if (items[position] == null) {
                    router.route(position, request);
                }
            } catch (LarchException failure) {
                items[position] =
                        BulkItem.unwritten(request, router.concreteName(request), WriteResult.failed(failure));
            }
        }
        List<Supplier<Boolean>> calls = new ArrayList<>();
        for (BulkRouter.ShardGroup group : router.groups()) {
            calls.add(() -> send(group, options, items));
        }
        pools.callAll(Pool.VIRTUAL, calls);
        assert Arrays.stream(items).allMatch(Objects::nonNull) : "a write has no result";
        return Arrays.asList(items);
    }

    private boolean send(BulkRouter.ShardGroup group, BulkOptions options, BulkItem[] items) {
        ShardWrites.Outcome outcome;
        try {
            indices.awaitActiveCopies(group.index(), group.shard().number(), options.activeCopies(), options.timeout());
            ShardWrites call = new ShardWrites(group.items(), group.index().mappingVersion(), options.refresh());
            outcome = shardCalls.onPrimary(group.shard(), call, options.timeout());
        } catch (LarchException failure) {
            List<WriteResult> failures = Collections.nCopies(group.items().size(), WriteResult.failed(failure));
            outcome = new ShardWrites.Outcome(failures, Map.of(), CopyTally.NONE);
        }
        assert outcome.results().size() == group.items().size() : "the primary answered for other writes";
        for (int index = 0; index < group.items().size(); index++) {
            ShardWrites.Item item = group.items().get(index);
            WriteResult result = outcome.results().get(index);
            assert items[group.positions().get(index)] == null : "a write has two results";
            items[group.positions().get(index)] = new BulkItem(
                    item.request().action(),
                    group.shard().indexName(),
                    item.request().type(),
                    item.id(),
                    result,
                    result.outcome() == WriteOutcome.NOOP ? CopyTally.NONE : outcome.copies(),
                    outcome.documents().isEmpty() ? null : outcome.documents().get(index));
        }
        return true;
    }
}
