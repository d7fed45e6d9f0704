package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;
import java.util.function.Consumer;

/** A result that is only printed, such as top hits or a bounding box. */
public record DocumentResult(String typeName, Consumer<JsonWriter> members) implements AggregationResult {
    @Override
    public void writeMembers(JsonWriter out, boolean typedKeys) {
        members.accept(out);
    }
}
