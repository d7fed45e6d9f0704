package dev.larch.common.json;

import tools.jackson.core.util.BufferRecycler;
import tools.jackson.core.util.JsonRecyclerPools;
import tools.jackson.core.util.RecyclerPool;

/**
 * Where parsers get their buffers. A pool's thread opens a parser for every document and keeps its own, since cores would
 * fight over a shared queue. A virtual thread lives for one request, and borrows.
 */
final class ParserBuffers implements RecyclerPool<BufferRecycler> {

    private static final long serialVersionUID = 1;
    private static final int MAX_SHARED = 64;

    private final RecyclerPool<BufferRecycler> own = JsonRecyclerPools.threadLocalPool();
    private final RecyclerPool<BufferRecycler> shared = JsonRecyclerPools.newBoundedPool(MAX_SHARED);

    @Override
    public BufferRecycler acquireAndLinkPooled() {
        return current().acquireAndLinkPooled();
    }

    @Override
    public BufferRecycler acquirePooled() {
        return current().acquirePooled();
    }

    @Override
    public void releasePooled(BufferRecycler buffers) {
        current().releasePooled(buffers);
    }

    private RecyclerPool<BufferRecycler> current() {
        return Thread.currentThread().isVirtual() ? shared : own;
    }
}
