package dev.larch.cluster.machine;

import dev.larch.cluster.log.LocalLog;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.SystemRandom;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.definition.ShardSchema;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.IdLookup;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.index.shard.indexing.ShardResources;
import dev.larch.index.shard.readers.ShardSearcher;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;

/** A shard with a local log, driven as the node drives it. */
final class LoggedShard implements AutoCloseable {
    private static final LocalLogs LOGS = new LocalLogs(Scheduler.system(), SystemRandom.INSTANCE);
    static final JsonObject MAPPINGS = JsonText.parseObject("""
            {"_doc": {"properties": {
              "n": {"type": "long"}, "tag": {"type": "text", "analyzer": "keyword"},
              "parts": {"type": "nested", "properties": {"n": {"type": "long"}}}}}}""");

    final Shard shard;
    final LocalLog<ShardEntry, List<WriteResult>> log;

    LoggedShard(Path folder, ShardResources resources, JsonObject mappings, long mappingVersion) {
        Settings settings = Settings.of(Map.of("index.refresh_interval", "-1", "index.gc_deletes", "100ms"));
        IndexSchema schema = IndexSchema.of("test", "uuid", settings, mappings, folder);
        shard = Shard.open(new ShardId("test", "uuid", 0), folder, schema, mappingVersion, resources);
        try {
            log = LOGS.open(folder.resolve("log"), new ShardMachine(shard), 1, null);
        } catch (RuntimeException failure) {
            shard.close();
            throw failure;
        }
        shard.refresh();
    }

    static DocumentWrite write(WriteKind kind, String id, WriteCondition condition, long expiresAt, String source) {
        return new DocumentWrite(
                kind,
                "_doc",
                id,
                false,
                null,
                condition,
                new DocumentExtras(null, null, expiresAt),
                new BytesRef(source));
    }

    static DocumentWrite index(String id, String source) {
        return write(WriteKind.INDEX, id, WriteCondition.NONE, DocumentExtras.NEVER, source);
    }

    List<WriteResult> append(List<DocumentWrite> writes) {
        ShardSchema schema = shard.versionedSchema();
        List<ParsedDocument> parsed = new ArrayList<>();
        writes.forEach(write -> parsed.add(write.kind() == WriteKind.DELETE ? null : write.parse(schema.schema())));
        return log.append(shard.batchOf(schema, writes, parsed));
    }

    FoundDocument get(String id) {
        return shard.get(IdLookup.latest("_doc", id));
    }

    /** The source of each document that a search finds, by id. */
    Map<String, String> search(long nowMillis) throws IOException {
        try (ShardSearcher view = shard.acquireSearcher()) {
            BooleanQuery.Builder query = new BooleanQuery.Builder();
            query.add(view.schema().mapping().rootFilter(), BooleanClause.Occur.FILTER);
            Query visibility = view.visibility(nowMillis);
            if (visibility != null) {
                query.add(visibility, BooleanClause.Occur.FILTER);
            }
            StoredDocuments documents = new StoredDocuments(view.reader());
            return Stream.of(view.searcher().search(query.build(), 100_000).scoreDocs)
                    .map(hit -> documents.read(hit.doc))
                    .collect(Collectors.toMap(
                            StoredDocument::id, stored -> new String(stored.source(), StandardCharsets.UTF_8)));
        }
    }

    @Override
    public void close() {
        log.close();
        shard.close();
    }
}
