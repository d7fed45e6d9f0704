package dev.larch.node.documents.write;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.SharedLoop;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardSchema;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.read.GetResult;
import dev.larch.node.freeze.FrozenShards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Carries the writes of one request through the primary of their shard, as one log entry for each stretch of them.
 * The calling thread only waits; parsing and indexing run on the write pool.
 */
final class PrimaryWriter {
    private static final int MAX_STRETCH_WRITES = 4096;
    private static final int MAX_STRETCH_BYTES = 4 << 20;
    private static final int PARSE_SLICE = 128;
    private static final int GROWTH = 8;
    private static final int MAX_MAPPING_ROUNDS = 16;

    private final ClusterService service;
    private final ThreadPools pools;
    private final FrozenShards frozen;
    private final PrimaryMappings mappings;
    private final WritePreparers preparers;
    private final ShardCopy copy;
    private final ShardWrites call;
    private final List<ShardWrites.Item> items;
    private final boolean hasUpdates;
    private final @Nullable WriteResult[] results;
    private final int[] conflicts;
    private final Map<Integer, GetResult> documents = new HashMap<>();
    private int first;
    private boolean logged;
    private int mappingRounds;

    /** How many documents may bring their fields in one change of the mapping. It shrinks when a change is refused. */
    private int gatherLimit = Integer.MAX_VALUE;

    private int gatheredAt = -1;

    /** After a new field the next documents are likely to bring more, and parsing far ahead would be wasted. */
    private int stretchLimit = MAX_STRETCH_WRITES;

    /** The writes that were handed to the log, and the one that stopped the stretch by needing a mapping. */
    private record Stretch(
            ShardSchema schema,
            int[] positions,
            List<DocumentWrite> writes,
            CompletableFuture<List<WriteResult>> applied,
            int stoppedAt,
            PreparedWrite.@Nullable NeedsMapping needed) {}

    PrimaryWriter(
            ClusterService service,
            ThreadPools pools,
            FrozenShards frozen,
            PrimaryMappings mappings,
            WritePreparers preparers,
            ShardCopy copy,
            ShardWrites call) {
        this.service = service;
        this.pools = pools;
        this.frozen = frozen;
        this.mappings = mappings;
        this.preparers = preparers;
        this.copy = copy;
        this.call = call;
        this.items = call.items();
        this.results = new WriteResult[items.size()];
        this.conflicts = new int[items.size()];
        boolean updates = false;
        for (ShardWrites.Item item : items) {
            updates |= item.request().action() == WriteAction.UPDATE;
        }
        this.hasUpdates = updates;
    }

    /** One result for each write, in order. A failure is thrown only if nothing has been logged. */
    List<WriteResult> run() {
        try {
            mappings.await(copy, call.mappingVersion());
            while (first < results.length) {
                writeStretch();
            }
        } catch (LarchException failure) {
            if (!logged) {
                throw failure;
            }
            WriteResult failed = WriteResult.failed(failure);
            Arrays.setAll(results, position -> results[position] == null ? failed : results[position]);
        }
        List<WriteResult> finished = new ArrayList<>(results.length);
        for (WriteResult result : results) {
            finished.add(Objects.requireNonNull(result));
        }
        return finished;
    }

    /** What updates were asked to return, by position. */
    Map<Integer, GetResult> documents() {
        return documents;
    }

    private void writeStretch() {
        frozen.awaitThaw(copy);
        if (hasUpdates) {
            copy.awaitLatest();
        }
        // One wake-up for the whole way: the pool, the log's sync, and back.
        Stretch stretch = Futures.await(pools.submit(Pool.WRITE, this::prepareAndAppend)
                .thenCompose(started -> started.applied().thenApply(_ -> started)));
        logged |= !stretch.writes().isEmpty();
        if (hasUpdates && stretch.writes().isEmpty()) {
            // An update that found no document, or nothing to change, answers from what it has read.
            copy.awaitDurable(Long.MAX_VALUE);
        }
        // A batch that met a migration has no results, and so is prepared again.
        List<WriteResult> applied = Futures.await(stretch.applied());
        assert applied.isEmpty() || applied.size() == stretch.writes().size() : "the shard answered for other writes";
        for (int index = 0; index < applied.size(); index++) {
            record(stretch.positions()[index], stretch.writes().get(index), applied.get(index));
        }
        PreparedWrite.NeedsMapping needed = stretch.needed();
        stretchLimit = needed == null ? Math.min(MAX_STRETCH_WRITES, stretchLimit * GROWTH) : GROWTH;
        if (needed != null && !mapAhead(stretch.stoppedAt())) {
            confirmMapping(stretch.stoppedAt(), needed);
        }
        while (first < results.length && results[first] != null) {
            first++;
            mappingRounds = 0;
        }
    }

    private Stretch prepareAndAppend() {
        requireWritable();
        Shard shard = copy.shard();
        ShardSchema schema = shard.versionedSchema();
        int[] chosen = choose();
        PreparedWrite[] prepared = new PreparedWrite[chosen.length];
        WritePreparer preparer = preparers.forShard(shard, schema.schema());
        new SharedLoop(
                        chosen.length,
                        PARSE_SLICE,
                        index -> prepared[index] = preparer.prepare(items.get(chosen[index])))
                .invite(pools.executor(Pool.WRITE))
                .finish();
        List<DocumentWrite> writes = new ArrayList<>(chosen.length);
        List<@Nullable ParsedDocument> parsed = new ArrayList<>(chosen.length);
        PreparedWrite.NeedsMapping needed = null;
        int stoppedAt = -1;
        for (int index = 0; index < chosen.length && needed == null; index++) {
            int position = chosen[index];
            switch (prepared[index]) {
                case PreparedWrite.Ready ready -> {
                    chosen[writes.size()] = position;
                    writes.add(ready.write());
                    parsed.add(ready.parsed());
                }
                case PreparedWrite.Finished finished -> finish(position, finished.result(), finished.document());
                case PreparedWrite.NeedsMapping mapping -> {
                    needed = mapping;
                    stoppedAt = position;
                }
            }
        }
        CompletableFuture<List<WriteResult>> applied = writes.isEmpty()
                ? CompletableFuture.completedFuture(List.of())
                : copy.log().appendAsync(shard.batchOf(schema, writes, parsed));
        return new Stretch(schema, chosen, writes, applied, stoppedAt, needed);
    }

    /** The coordinator has checked this, but a block may have come since, and a shrink must not miss a late write. */
    private void requireWritable() {
        ClusterState state = service.state();
        IndexMetadata index =
                state.requireIndex(copy.id().indexName(), copy.id().indexUuid());
        if (index.closed()) {
            throw ErrorCode.INDEX_CLOSED.error("closed").withIndex(index.name(), index.uuid());
        }
        Block.check(state, List.of(index), IndexAccess.WRITE);
    }

    /** The next writes that have no result. An update must read what came before it, so an id ends a stretch there. */
    private int[] choose() {
        int[] chosen = new int[Math.min(stretchLimit, results.length - first)];
        Set<String> ids = hasUpdates ? new HashSet<>() : Set.of();
        int count = 0;
        long bytes = 0;
        for (int position = first; position < results.length && count < chosen.length; position++) {
            ShardWrites.Item item = items.get(position);
            if (results[position] == null) {
                if (bytes >= MAX_STRETCH_BYTES || (hasUpdates && !ids.add(item.id()))) {
                    break;
                }
                bytes += item.request().source().length;
                chosen[count++] = position;
            }
        }
        return count == chosen.length ? chosen : Arrays.copyOf(chosen, count);
    }

    private void record(int position, DocumentWrite write, WriteResult result) {
        assert results[position] == null : "a write that had its result was logged";
        UpdateSpec update = items.get(position).request().details().update();
        LarchException failure = result.failure();
        if (update == null) {
            results[position] = result;
        } else if (failure == null) {
            DocumentParts parts = update.returned();

            finish(
                    position,
                    result,
                    parts == null ? null : preparers.written(copy.shard().schema(), parts, write, result));
        } else if (!failure.is(ErrorCode.VERSION_CONFLICT_ENGINE)
                || conflicts[position]++ >= update.retryOnConflict()) {
            results[position] = result;
        }
    }

    private void finish(int position, WriteResult result, @Nullable GetResult document) {
        results[position] = result;
        if (document != null) {
            documents.put(position, document);
        }
    }

    /** Maps the new fields of many documents at once. Returns false if the one at the position must do so alone. */
    private boolean mapAhead(int position) {
        boolean isNext = Arrays.stream(results, first, position).allMatch(Objects::nonNull);
        if (!isNext || position == gatheredAt || position == items.size() - 1) {
            return false;
        }
        gatheredAt = position;
        while (gatherLimit > 1) {
            WritePreparer preparer =
                    preparers.forShard(copy.shard(), copy.shard().schema());
            NewFields fields =
                    pools.call(Pool.WRITE, () -> NewFields.gather(preparer, items, results, position, gatherLimit));
            try {
                fields.updates().forEach((type, update) -> mappings.extend(copy, type, update));
                fields.finished().forEach((at, end) -> finish(at, end.result(), end.document()));
                gatherLimit = (int) Math.min(Integer.MAX_VALUE, 2L * gatherLimit);
                return true;
            } catch (LarchException refusal) {
                gatherLimit = refusal.status() == 400 ? fields.documents() / 2 : 1;
            }
        }
        gatherLimit = 2;
        return false;
    }

    private void confirmMapping(int position, PreparedWrite.NeedsMapping needed) {
        try {
            if (++mappingRounds > MAX_MAPPING_ROUNDS) {
                throw ErrorCode.MAPPER.error(
                        "the mapping does not settle for this document: it still needs " + needed.update());
            }
            mappings.extend(copy, needed.type(), needed.update());
        } catch (LarchException failure) {
            results[position] = WriteResult.failed(failure);
        }
    }
}
