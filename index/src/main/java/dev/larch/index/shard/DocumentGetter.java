package dev.larch.index.shard;

import dev.larch.index.shard.documents.DocumentFinder;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.GeneratedIds;
import dev.larch.index.shard.documents.IdLookup;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.readers.ReaderState;
import dev.larch.index.shard.recent.RecentWrites;
import dev.larch.index.shard.recent.SequencedWrite;
import java.io.IOException;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads single documents by id. */
record DocumentGetter(ShardParts parts, Refresher refresher) {
    @Nullable
    FoundDocument get(IdLookup lookup, long nowMillis) throws IOException {
        BytesRef key = parts.schemas().newest().key(lookup.type(), lookup.id());
        if (!lookup.realtime()) {
            refresher.catchUp();
            return read(parts.readers().acquireVisible(), key, lookup, nowMillis);
        }
        RecentWrites.View recent = parts.recent().view();
        SequencedWrite write = recent.find(key);
        if (write != null) {
            DocumentWrite retained = write.retained();
            if (!write.numbers().isLiveAt(nowMillis)) {
                return null;
            }
            if (retained != null
                    && FoundDocument.extraFields(parts.schemas().newest().mapping())
                            .containsAll(lookup.storedFields())) {
                return FoundDocument.of(retained, write.numbers(), lookup.withSource());
            }
            parts.recent().needSources();
            refresher.reopen(false);
        } else if (GeneratedIds.mayBeGenerated(lookup.id()) && recent.lacksGeneratedIds()) {
            parts.recent().needGeneratedIds();
            refresher.reopen(false);
        }
        return read(parts.readers().acquireRealtime(), key, lookup, nowMillis);
    }

    private static @Nullable FoundDocument read(ReaderState state, BytesRef key, IdLookup lookup, long nowMillis)
            throws IOException {
        try {
            int document = new DocumentFinder(state.reader()).find(key);
            if (document < 0) {
                return null;
            }
            StoredDocuments documents = new StoredDocuments(state.reader());
            DocumentVersion numbers = documents.numbers(document);
            return numbers.isLiveAt(nowMillis)
                    ? new FoundDocument(numbers, documents.read(document, lookup.withSource(), lookup.storedFields()))
                    : null;
        } finally {
            state.release();
        }
    }
}
