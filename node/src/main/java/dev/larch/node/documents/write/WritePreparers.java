package dev.larch.node.documents.write;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.index.cost.DocumentRoom;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.read.DocumentViews;
import dev.larch.node.documents.read.GetResult;
import dev.larch.node.ingest.Ingest;
import dev.larch.script.ScriptEngine;
import java.time.Clock;

/** Makes what turns requests into log entries on a primary, as of the present time and cluster state. */
public final class WritePreparers {
    private final ClusterService service;
    private final ScriptEngine scripts;
    private final Ingest ingest;
    private final Clock clock;

    public WritePreparers(ClusterService service, ScriptEngine scripts, Ingest ingest, Clock clock) {
        this.service = service;
        this.scripts = scripts;
        this.ingest = ingest;
        this.clock = clock;
    }

    WritePreparer forShard(Shard shard, IndexSchema schema) {
        long nowMillis = clock.millis();
        Updater updater = new Updater(shard, schema, scripts, ingest, nowMillis);
        return new WritePreparer(schema, roomOnEveryCopy(shard, service.state()), updater, nowMillis);
    }

    /** What an update returns of the document that it wrote. */
    GetResult written(IndexSchema schema, DocumentParts parts, DocumentWrite write, WriteResult result) {
        DocumentVersion numbers = new DocumentVersion(
                result.version(),
                result.seqNo(),
                result.primaryTerm(),
                write.extras().expiresAt(),
                false);
        FoundDocument document = FoundDocument.of(write, numbers, write.kind() != WriteKind.DELETE);
        return new DocumentViews(schema, parts).view(write.type(), document, clock.millis());
    }

    /** No replica may refuse what is logged, so the one with the least heap decides what fits. */
    private static DocumentRoom roomOnEveryCopy(Shard shard, ClusterState state) {
        DocumentRoom room = shard.documentRoom();
        ShardId id = shard.id();
        ShardRouting routing = state.shard(id.indexName(), id.indexUuid(), id.number());
        if (routing == null) {
            return room;
        }
        for (CopyRouting copy : routing.copies()) {
            ClusterNode node = copy.node() == null ? null : state.nodes().get(copy.node());
            room = node == null ? room : room.sharedWith(node.heapBytes());
        }
        return room;
    }
}
