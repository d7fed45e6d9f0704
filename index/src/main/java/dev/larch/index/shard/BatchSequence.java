package dev.larch.index.shard;

import dev.larch.common.concurrent.SharedLoop;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.mapping.TypeMapping;
import dev.larch.index.shard.documents.DocumentFinder;
import dev.larch.index.shard.documents.DocumentPlace;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.index.shard.indexing.DocumentIndexer;
import dev.larch.index.shard.indexing.PendingWrite;
import dev.larch.index.shard.readers.ReaderState;
import dev.larch.index.shard.recent.RecentWrites;
import dev.larch.index.shard.recent.SequencedWrite;
import dev.larch.index.shard.recent.Tombstones;
import dev.larch.index.shard.recent.WriteRun;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** One batch on its way from the log to Lucene: its version checks, one thread at a time, and then its indexing. */
final class BatchSequence {
    /** Small batches come from applications, which often read what they wrote; large ones come from loaders. */
    private static final int KEEP_SOURCES_UP_TO = 32;

    private final ShardParts parts;
    private final Tombstones tombstones;
    private final WriteBatch batch;
    private final DocumentIndexer indexer;
    private final @Nullable List<@Nullable ParsedDocument> parsed;
    private final RecentWrites.View recent;
    private final boolean keepsSources;
    private final boolean recordsGeneratedIds;
    private final WriteResult[] results;
    private final @Nullable SequencedWrite[] accepted;
    private final int[] slots;
    private final WriteRun[] runs;
    private @Nullable VersionLookup lookup;

    private record VersionLookup(
            ReaderState state,
            DocumentFinder finder,
            StoredDocuments documents,
            DocumentPlace.@Nullable Locator places) {}

    /** What the key of a write holds before it. */
    private record Before(
            @Nullable DocumentVersion numbers,
            @Nullable SequencedWrite write,
            @Nullable DocumentPlace place) {

        static final Before NOTHING = new Before(null, null, null);
    }

    BatchSequence(ShardParts parts, Tombstones tombstones, WriteBatch batch, DocumentIndexer indexer) {
        int size = batch.writes().size();
        this.parts = parts;
        this.tombstones = tombstones;
        this.batch = batch;
        this.indexer = indexer;
        this.parsed = batch.mappingVersion() == parts.schemas().loggedVersion() ? batch.parsed() : null;
        this.recent = parts.recent().view();
        this.keepsSources = size <= KEEP_SOURCES_UP_TO || parts.recent().keepsSources();
        this.recordsGeneratedIds = parts.recent().recordsGeneratedIds();
        this.results = new WriteResult[size];
        this.accepted = new SequencedWrite[size];
        this.slots = new int[size];
        this.runs = new WriteRun[Math.ceilDiv(size, WriteRun.MAX_WRITES)];
        Arrays.setAll(runs, _ -> new WriteRun(indexer));
    }

    /** Numbers the writes whose conditions hold, and returns the last sequence number that is now in use. */
    long number(long maxSeqNo, long term, long nowMillis) throws IOException {
        tombstones.forgetUpTo(batch.timeMillis() - batch.tombstoneMillis());
        long seqNo = maxSeqNo;
        try {
            for (int index = 0; index < results.length; index++) {
                seqNo += number(index, seqNo + 1, term, nowMillis) ? 1 : 0;
            }
        } finally {
            if (lookup != null) {
                lookup.state().release();
                lookup = null;
            }
        }
        return seqNo;
    }

    private boolean number(int index, long seqNo, long term, long nowMillis) throws IOException {
        DocumentWrite write = batch.writes().get(index);
        BytesRef key = indexer.schema().key(write.type(), write.id());
        Before before = write.generatedId() ? Before.NOTHING : lookUp(key);
        DocumentVersion stored = before.numbers();
        boolean exists = stored != null && stored.isLiveAt(nowMillis);
        DocumentVersion last = exists || write.generatedId() ? stored : tombstones.get(key);
        String conflict = exists && last != null && write.kind() == WriteKind.CREATE
                ? "document already exists (current version [" + last.version() + "])"
                : write.condition().conflictWith(last);
        if (conflict != null) {
            results[index] = WriteResult.failed(parts.id().versionConflict(write.id(), conflict));
            return false;
        }
        boolean deletes = write.kind() == WriteKind.DELETE;
        DocumentVersion numbers = new DocumentVersion(
                write.condition().nextVersion(last), seqNo, term, write.extras().expiresAt(), deletes);
        if (deletes) {
            tombstones.add(key, numbers.version(), batch.timeMillis());
            parts.deletions().deleted(key);
            results[index] = WriteResult.of(exists ? WriteOutcome.DELETED : WriteOutcome.NOT_FOUND, numbers);
        } else {
            if (last != null && last.deleted()) {
                tombstones.remove(key);
            }
            results[index] = WriteResult.of(exists ? WriteOutcome.UPDATED : WriteOutcome.CREATED, numbers);
        }
        accept(index, key, numbers, before);
        return true;
    }

    private void accept(int index, BytesRef key, DocumentVersion numbers, Before before) {
        boolean replaces = before.numbers() != null && !before.numbers().deleted();
        DocumentWrite write = batch.writes().get(index);
        ParsedDocument document = parsed == null ? null : parsed.get(index);
        boolean recorded = recordsGeneratedIds || !write.generatedId();
        WriteRun run = runs[index / WriteRun.MAX_WRITES];
        SequencedWrite sequenced = new SequencedWrite(numbers, run, recorded ? retain(write) : null, before.write());
        accepted[index] = sequenced;
        run.add(new PendingWrite(key, numbers, write, document, replaces, before.place(), sequenced));
        recent.current().noteExpiry(numbers.expiresAt());
        if (recorded) {
            slots[index] = recent.current().put(key, sequenced);
        } else {
            slots[index] = -1;
            recent.current().skipGeneratedId();
        }
    }

    /** Only a source that is stored as it came can stand in for the stored one. */
    private @Nullable DocumentWrite retain(DocumentWrite write) {
        TypeMapping type = keepsSources ? indexer.schema().mapping().type(write.type()) : null;
        boolean verbatim = type != null
                && type.sourceEnabled()
                && type.sourceIncludes().isEmpty()
                && type.sourceExcludes().isEmpty();
        return verbatim ? write.withOwnSource() : null;
    }

    private Before lookUp(BytesRef key) throws IOException {
        SequencedWrite previous = recent.find(key);
        if (previous != null) {
            return new Before(previous.numbers(), previous, null);
        }
        if (lookup == null) {
            lookup = openLookup();
        }
        int document = lookup.finder().find(key);
        if (document < 0) {
            return Before.NOTHING;
        }
        DocumentPlace.Locator places = lookup.places();
        return new Before(
                lookup.documents().numbers(document), null, places == null ? null : places.placeOf(key, document));
    }

    /** A place is of use to writes that go to Lucene together, and does not cover nested documents. */
    private VersionLookup openLookup() {
        ReaderState state = parts.readers().acquireRealtime();
        IndexReader reader = state.reader();
        boolean locates = results.length > 1 && !indexer.schema().mapping().hasNested();
        return new VersionLookup(
                state,
                new DocumentFinder(reader),
                new StoredDocuments(reader),
                locates ? new DocumentPlace.Locator(reader) : null);
    }

    /** The loop that puts the numbered writes into Lucene. */
    SharedLoop indexing() {
        return new SharedLoop(runs.length, 1, run -> runs[run].apply());
    }

    /** To be called when the loop has finished. */
    List<WriteResult> finish() {
        recent.current().shrink(accepted, slots);
        for (int index = 0; index < results.length; index++) {
            SequencedWrite write = accepted[index];
            LarchException failure = write == null ? null : write.failure();
            if (failure != null) {
                results[index] = WriteResult.failed(failure);
            }
        }
        return Arrays.asList(results);
    }
}
