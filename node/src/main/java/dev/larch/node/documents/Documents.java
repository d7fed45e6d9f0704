package dev.larch.node.documents;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.error.LarchException;
import dev.larch.node.documents.heap.HeapClaim;
import dev.larch.node.documents.read.DocumentReader;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.read.GetResult;
import dev.larch.node.documents.write.BulkItem;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.BulkOutcome;
import dev.larch.node.documents.write.DocumentWriter;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.documents.write.WriteRules;
import java.util.List;

/** Reads and writes of documents by id, on whichever nodes hold them. Every method blocks. */
public final class Documents {

    private final DocumentReader reader;
    private final DocumentWriter writer;
    private final MemoryBreaker breaker;

    public Documents(DocumentReader reader, DocumentWriter writer, MemoryBreaker breaker) {
        this.reader = reader;
        this.writer = writer;
        this.breaker = breaker;
    }

    /** A missing document is a result, and any failure is thrown. */
    public GetResult get(GetRequest request) {
        return reader.get(request);
    }

    /** One result for each request, in order; a failure is in its result. */
    public List<GetResult> getAll(List<GetRequest> requests) {
        return reader.getAll(requests);
    }

    /**
     * One item for each request, in order; a failure is in its item. Those that succeeded are durable. Requests from a
     * client must have passed {@link WriteRules}.
     */
    public List<BulkItem> bulk(List<WriteRequest> requests, BulkOptions options) {
        return writer.write(requests, options).items();
    }

    /** The same as {@link #bulk}, with the time spent in pipelines. */
    public BulkOutcome timedBulk(List<WriteRequest> requests, BulkOptions options) {
        return writer.write(requests, options);
    }

    /** For a caller that builds many requests from a client's input, and should stop before the heap runs out. */
    public HeapClaim claimHeap(String label) {
        return new HeapClaim(breaker, label);
    }

    /** A single write, whose failure is thrown. */
    public BulkItem write(WriteRequest request, BulkOptions options) {
        BulkItem item = bulk(List.of(request), options).getFirst();
        LarchException failure = item.failure();
        if (failure != null) {
            throw failure;
        }
        return item;
    }
}
