package dev.larch.node.search;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonSizes;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import dev.larch.search.termvectors.TermVectorOptions;
import dev.larch.search.termvectors.TermVectorReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Reports the terms of single documents. */
public final class TermVectorLookups {
    private final Names names;
    private final Indices indices;
    private final ShardCalls calls;
    private final Clock clock;

    /**
     * A request for the terms of one document.
     *
     * @param artificial a source to analyze in place of an indexed document, whose id then only picks the shard
     * @param condition the version that the document must have
     */
    public record Lookup(
            DocumentAddress address,
            @Nullable JsonObject artificial,
            TermVectorOptions options,
            boolean realtime,
            WriteCondition condition)
            implements Call<DocumentTerms> {}

    /** The answer; the vectors are null if there is no such document. */
    public record DocumentTerms(
            String index, long version, @Nullable JsonObject vectors) {}

    public TermVectorLookups(Names names, Indices indices, ShardCalls calls, Clock clock) {
        this.names = names;
        this.indices = indices;
        this.calls = calls;
        this.clock = clock;
        calls.register(Lookup.class, Pool.SEARCH, this::onShard);
    }

    public DocumentTerms find(Lookup lookup) {
        DocumentAddress address = lookup.address;
        DocumentTerms terms = calls.onAnyCopy(address.shardIn(names, indices), address.preference(), lookup);
        if (terms.vectors != null) {
            RequestMemory.current().add(JsonSizes.of(terms.vectors), "<term_vectors>");
        }
        return terms;
    }

    private DocumentTerms onShard(Lookup lookup, ShardCopy copy) {
        String index = copy.id().indexName();
        if (lookup.realtime) {
            copy.awaitLatest();
        }
        try (ShardSearcher view = lookup.realtime
                ? copy.shard().acquireRealtimeSearcher()
                : copy.shard().acquireSearcher()) {
            if (lookup.artificial != null) {
                IndexSchema schema = knowing(lookup.artificial, lookup.address.type(), view.schema());
                return new DocumentTerms(
                        index,
                        0,
                        new TermVectorReport(view.reader(), schema, lookup.options).ofArtificial(lookup.artificial));
            }
            int doc = lookup.address.findIn(view, clock.millis());
            if (doc < 0) {
                return new DocumentTerms(index, 0, null);
            }
            long version = new StoredDocuments(view.reader()).version(doc);
            if (lookup.condition.hasVersion() && lookup.condition.version() != version) {
                throw copy.id()
                        .describe(ErrorCode.VERSION_CONFLICT_ENGINE.error("[" + lookup.address.id()
                                + "]: version conflict, current version [" + version
                                + "] is different than the one provided ["
                                + lookup.condition.version() + "]"));
            }
            return new DocumentTerms(
                    index, version, new TermVectorReport(view.reader(), view.schema(), lookup.options).ofIndexed(doc));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The schema with the fields that the document would add, for this request only. */
    private static IndexSchema knowing(JsonObject document, String type, IndexSchema schema) {
        byte[] source = JsonText.bytes(document);
        JsonObject update = schema.parse(type, "_artificial", null, source, 0, source.length)
                .mappingUpdate();
        return update == null ? schema : schema.mergeDynamic(type, update);
    }
}
