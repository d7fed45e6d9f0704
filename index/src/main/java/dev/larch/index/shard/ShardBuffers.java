package dev.larch.index.shard;

import dev.larch.index.shard.indexing.ShardResources;
import java.io.IOException;

/** The heap that a shard's writes take until they are in a segment and in the real-time reader. */
record ShardBuffers(ShardParts parts, Refresher refresher) implements ShardResources.BufferOwner {
    @Override
    public long bufferedBytes() {
        return ShardResources.bufferedBytes(parts.writer()) + parts.recent().bytes();
    }

    @Override
    public void freeBuffer() {
        try {
            if (parts.recent().bytes() * 3 > bufferedBytes() || !parts.writer().flushNextBuffer()) {
                refresher.reopen(false);
            }
        } catch (IOException | RuntimeException cause) {
            parts.health().fail(cause);
        }
    }
}
