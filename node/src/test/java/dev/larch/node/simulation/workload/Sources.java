package dev.larch.node.simulation.workload;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.node.documents.write.UpdateSpec;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.script.ScriptSource;
import org.apache.lucene.util.BytesRef;

/** The documents of the simulation. Each has a {@code text} that tells which writes made it, and a {@code size}. */
final class Sources {
    static final String MAPPINGS = """
            {"_ttl": {"enabled": true}, "properties": {"text": {"type": "keyword"}, "size": {"type": "keyword"},
              "group": {"type": "keyword"}, "passes": {"type": "integer"}}}""";

    private static final int SIZES = 30;

    private Sources() {}

    static JsonObject of(String text) {
        return JsonObject.of("text", text).with("size", Math.floorMod(text.hashCode(), SIZES));
    }

    static String textOf(JsonObject source) {
        return source.fields("source").requiredString("text");
    }

    static WriteRequest write(WriteAction action, String index, String id, JsonObject source) {
        return request(action, index, id, new BytesRef(JsonText.bytes(source)));
    }

    static WriteRequest append(String index, String id, String text) {
        ScriptSource script =
                ScriptSource.painless("ctx._source.text += params.text").withParams(JsonObject.of("text", text));
        return request(WriteAction.UPDATE, index, id, WriteRequest.NO_SOURCE)
                .withDetails(
                        WriteDetails.NONE.withUpdate(new UpdateSpec(null, script, null, false, false, true, 1, null)));
    }

    static WriteRequest delete(String index, String id) {
        return request(WriteAction.DELETE, index, id, WriteRequest.NO_SOURCE);
    }

    private static WriteRequest request(WriteAction action, String index, String id, BytesRef source) {
        return new WriteRequest(
                action, index, DocumentKey.DEFAULT_TYPE, id, null, WriteCondition.NONE, source, WriteDetails.NONE);
    }
}
