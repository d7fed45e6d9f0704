package dev.larch.index.cost;

import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The heap that a node has for the documents it is parsing and indexing. Light documents are worked on side by side,
 * and heavy ones one at a time, so that several which each fit cannot fill the heap together.
 */
public final class DocumentRoom {
    private static final int DEFAULT_PERCENT = 40;

    public static final Setting<Long> LIMIT = Setting.bytes("indices.memory.document_limit", DEFAULT_PERCENT + "%")
            .describe("The heap that indexing one document may take, at most 1.5 GB; a larger one is refused.");

    /** Lucene addresses the terms of a segment in the making with an int, and closes its writer when that overflows. */
    private static final long LUCENE_LIMIT = 1536L << 20;

    private static final int LIGHT_DOCUMENTS_PER_CORE = 4;

    private final long maxBytes;
    private final long lightBytes;
    private final ReentrantLock heavy;

    public DocumentRoom(Settings nodeSettings) {
        this.maxBytes = Math.clamp(LIMIT.get(nodeSettings), 0, LUCENE_LIMIT);
        int cores = Runtime.getRuntime().availableProcessors();
        long shared = Math.max(maxBytes, Runtime.getRuntime().maxMemory() / 3);
        this.lightBytes = Math.min(maxBytes / 2, shared / ((long) LIGHT_DOCUMENTS_PER_CORE * cores));
        this.heavy = new ReentrantLock(true);
    }

    private DocumentRoom(long maxBytes, long lightBytes, ReentrantLock heavy) {
        this.maxBytes = maxBytes;
        this.lightBytes = lightBytes;
        this.heavy = heavy;
    }

    /** The same room, for documents that a node with this much heap has to index too. */
    public DocumentRoom sharedWith(long otherHeapBytes) {
        long otherBytes = otherHeapBytes / 100 * DEFAULT_PERCENT;
        boolean smaller =
                otherHeapBytes > 0 && otherHeapBytes < Runtime.getRuntime().maxMemory() && otherBytes < maxBytes;
        return smaller ? new DocumentRoom(otherBytes, Math.min(lightBytes, otherBytes / 2), heavy) : this;
    }

    long maxBytes() {
        return maxBytes;
    }

    /** What one thread may take without regard for the others. */
    public long lightBytes() {
        return lightBytes;
    }

    void enterHeavy() {
        heavy.lock();
    }

    void leaveHeavy() {
        heavy.unlock();
    }
}
