package dev.larch.index.shard.indexing;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.documents.DocumentPlace;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import java.util.function.Consumer;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A write that has its numbers, on its way to Lucene.
 *
 * @param parsed null if the source has yet to be parsed
 * @param replaces whether Lucene may hold a document with this key
 * @param place where that document is, if that is known
 * @param outcome is told null once Lucene has the write, or why it refused it
 */
public record PendingWrite(
        BytesRef key,
        DocumentVersion numbers,
        DocumentWrite write,
        @Nullable ParsedDocument parsed,
        boolean replaces,
        @Nullable DocumentPlace place,
        Consumer<@Nullable LarchException> outcome) {

    /** Whether Lucene has to search for the document that this write replaces. */
    boolean needsSearch() {
        return replaces && place == null;
    }

    PendingWrite with(@Nullable ParsedDocument document) {
        return new PendingWrite(key, numbers, write, document, replaces, place, outcome);
    }

    /** The heap that it takes until Lucene has it, once it is parsed. */
    long bytes() {
        return parsed == null ? 0 : parsed.cost().bytes();
    }
}
