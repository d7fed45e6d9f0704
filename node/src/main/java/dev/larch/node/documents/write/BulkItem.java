package dev.larch.node.documents.write;

import dev.larch.common.error.LarchException;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.read.GetResult;
import org.jspecify.annotations.Nullable;

/**
 * How one write of a request ended.
 *
 * @param index the concrete index, if it was found
 * @param id null if the write failed before one was generated
 * @param document what an update was asked to return
 */
public record BulkItem(
        WriteAction action,
        String index,
        String type,
        @Nullable String id,
        WriteResult result,
        CopyTally copies,
        @Nullable GetResult document) {

    static BulkItem unwritten(WriteRequest request, String index, WriteResult result) {
        return new BulkItem(request.action(), index, request.type(), request.id(), result, CopyTally.NONE, null);
    }

    public @Nullable LarchException failure() {
        return result.failure();
    }

    public int status() {
        LarchException failure = result.failure();
        if (failure != null) {
            return failure.status();
        }
        return switch (result.outcome()) {
            case CREATED -> 201;
            case NOT_FOUND -> 404;
            default -> 200;
        };
    }
}
