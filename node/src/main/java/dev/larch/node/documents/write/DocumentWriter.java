package dev.larch.node.documents.write;

import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import dev.larch.script.ScriptEngine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Takes the writes of a request through pipelines, finds their indices and shards, and gathers the results. */
public final class DocumentWriter {
    private final NodeCore core;
    private final Indices indices;
    private final Ingest ingest;
    private final ShardCalls shardCalls;

    public DocumentWriter(NodeCore core, Indices indices, ScriptEngine scripts, Ingest ingest) {
        this.ingest = ingest;
        this.core = core;
        this.indices = indices;
        this.shardCalls = core.cluster().shardCalls();
        PrimaryTools tools = new PrimaryTools(core, indices, scripts, ingest);
        shardCalls.register(ShardWrites.class, Pool.VIRTUAL, (writes, copy) -> {
            requireHeap(writes);
            return new PrimaryWriter(tools, copy, writes).run();
        });
        shardCalls.register(ShowWrites.class, Pool.VIRTUAL, (show, copy) -> show.run(copy, core.pools()));
    }

    /**
     * Writes from jobs and from other nodes have not passed this node's breaker yet. Deletes are let through, and so are
     * the node's own writes, such as the result of a cancelled task.
     */
    private void requireHeap(ShardWrites writes) {
        boolean forClient = RequestScope.current().caller().taskId() != null;
        if (forClient && writes.items().stream().anyMatch(item -> item.request().action() != WriteAction.DELETE)) {
            core.parentBreaker().requireRoom(0, "<shard_writes>");
        }
    }

    /** Writes to one document are applied in the order of the requests. */
    public BulkOutcome write(List<WriteRequest> given, BulkOptions options) {
        BulkItem[] items = new BulkItem[given.size()];
        PipelineStep pipelines = new PipelineStep(ingest, indices, core.pools(), options.indexDefaults());
        if (!pipelines.appliesToAny(given)) {
            return new BulkOutcome(write(given, options, items), null);
        }
        long start = System.nanoTime();
        List<WriteRequest> requests = pipelines.run(given, items);
        long ingestMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        return new BulkOutcome(write(requests, options, items), ingestMillis);
    }

    /** Does the writes that have no item yet. */
    private List<BulkItem> write(List<WriteRequest> requests, BulkOptions options, BulkItem[] items) {
        BulkRouter router = new BulkRouter(indices, options, core.clock().millis());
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
        core.pools().callAll(Pool.VIRTUAL, calls);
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
        for (int index = 0; index < group.items().size(); index++) {
            ShardWrites.Item item = group.items().get(index);
            WriteResult result = outcome.results().get(index);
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
