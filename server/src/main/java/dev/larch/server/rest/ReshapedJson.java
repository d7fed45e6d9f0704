package dev.larch.server.rest;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonPrinter;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import java.util.function.UnaryOperator;

/** A body that is edited as a tree. However many edits it goes through, the tree is built once. */
record ReshapedJson(JsonWritable original, UnaryOperator<JsonObject> change) implements JsonWritable {
    static Json treeOf(JsonWritable body, JsonPrinter printer) {
        if (!(body instanceof ReshapedJson reshaped)) {
            return printer.tree(body);
        }
        Json tree = treeOf(reshaped.original, printer);
        return tree instanceof JsonObject object ? reshaped.change.apply(object) : tree;
    }

    @Override
    public void writeTo(JsonWriter out) {
        out.value(treeOf(this, ReplyHeap.printer(out.human())));
    }
}
