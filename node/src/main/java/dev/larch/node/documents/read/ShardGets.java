package dev.larch.node.documents.read;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonSizes;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.IdLookup;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Reads by id on one copy of a shard. */
record ShardGets(List<GetRequest> requests) implements Call<List<GetResult>> {
    private static final long BYTES_PER_RESULT = 200;

    /** Waiting for other copies must not hold up a search thread. */
    List<GetResult> run(ShardCopy copy, ThreadPools pools, MemoryBreaker breaker, Clock clock) {
        if (requests.getFirst().realtime() || requests.getFirst().refresh()) {
            copy.awaitLatest();
        }
        List<GetResult> results =
                pools.call(Pool.SEARCH, () -> RequestMemory.step(breaker, "<get>", () -> readAll(copy.shard(), clock)));
        if (requests.getFirst().realtime()) {
            copy.awaitDurable(newestSeqNo(results));
        }
        return results;
    }

    /** Which write has deleted a document is not known. */
    private static long newestSeqNo(List<GetResult> results) {
        long newest = -1;
        for (GetResult result : results) {
            DocumentVersion numbers = result.numbers();
            newest = Math.max(newest, numbers == null ? Long.MAX_VALUE : numbers.seqNo());
        }
        return newest;
    }

    private List<GetResult> readAll(Shard shard, Clock clock) {
        if (requests.getFirst().refresh()) {
            shard.refresh();
        }
        List<GetResult> results = new ArrayList<>(requests.size());
        RequestMemory memory = RequestMemory.current();
        for (GetRequest request : requests) {
            GetResult result = readOrFail(shard, request, clock);
            memory.add(heapBytes(result), "<get>");
            results.add(result);
        }
        return results;
    }

    static long heapBytes(GetResult result) {
        byte[] source = result.source();
        return BYTES_PER_RESULT + JsonSizes.of(result.fields()) + (source == null ? 0 : source.length);
    }

    private static GetResult readOrFail(Shard shard, GetRequest request, Clock clock) {
        try {
            return read(shard, request, clock);
        } catch (LarchException failure) {
            if (ShardCalls.isCopyUnavailable(failure)) {
                throw failure;
            }
            return GetResult.failed(shard.id().indexName(), request, failure);
        }
    }

    private static GetResult read(Shard shard, GetRequest request, Clock clock) {
        IndexSchema schema = shard.schema();
        DocumentViews views = new DocumentViews(schema, request.parts());
        Collection<String> known = schema.mapping().typeNames();
        String named = request.type();
        for (String type : named == null ? known : List.of(schema.mapping().resolveType(named))) {
            long nowMillis = clock.millis();
            FoundDocument document = known.contains(type)
                    ? shard.get(new IdLookup(
                            type, request.id(), request.realtime(), views.needsSource(), views.storedFields()))
                    : null;
            if (document != null) {
                requireVersion(shard.id(), request, document.numbers());
                return views.view(named == null ? type : named, document, nowMillis);
            }
        }
        String shown = named == null && known.size() == 1 ? known.iterator().next() : named;
        return GetResult.missing(schema.name(), shown, request.id());
    }

    private static void requireVersion(ShardId shard, GetRequest request, DocumentVersion numbers) {
        String conflict =
                WriteCondition.version(VersionType.INTERNAL, request.version()).conflictWith(numbers);
        if (conflict != null) {
            throw shard.versionConflict(request.id(), conflict);
        }
    }
}
