package dev.larch.node.documents.read;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.entry.DocumentVersion;
import org.jspecify.annotations.Nullable;

/**
 * What a read by id found.
 *
 * @param numbers null if there is no such document
 * @param metadata {@code _routing} and the like
 * @param fields the values of the fields that were asked for, each as an array
 * @param failure why this read failed, where it was one of several
 */
@SuppressWarnings("ArrayRecordComponent")
public record GetResult(
        String index,
        @Nullable String type,
        String id,
        @Nullable DocumentVersion numbers,
        JsonObject metadata,
        byte @Nullable [] source,
        JsonObject fields,
        @Nullable LarchException failure) {

    public static GetResult missing(String index, @Nullable String type, String id) {
        return new GetResult(index, type, id, null, JsonObject.EMPTY, null, JsonObject.EMPTY, null);
    }

    static GetResult failed(String index, GetRequest request, LarchException failure) {
        return new GetResult(
                index, request.type(), request.id(), null, JsonObject.EMPTY, null, JsonObject.EMPTY, failure);
    }

    public boolean found() {
        return numbers != null;
    }
}
