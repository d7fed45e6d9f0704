package dev.larch.server.rest;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.function.Consumer;

/** Indents JSON the way Elasticsearch does, with a space on each side of a colon. */
final class PrettyJson {
    private final StringBuilder text = new StringBuilder();

    private PrettyJson() {}

    static byte[] bytes(Json value) {
        PrettyJson printer = new PrettyJson();
        printer.print(value, 0);
        return printer.text.append('\n').toString().getBytes(StandardCharsets.UTF_8);
    }

    private void print(Json value, int depth) {
        switch (value) {
            case JsonObject object ->
                printAll('{', object.members().entrySet(), '}', depth, member -> {
                    text.append(new JsonString(member.getKey())).append(" : ");
                    print(member.getValue(), depth + 1);
                });
            case JsonArray array -> printAll('[', array.elements(), ']', depth, element -> print(element, depth + 1));
            default -> text.append(JsonText.text(value));
        }
    }

    private <T> void printAll(char open, Collection<T> items, char close, int depth, Consumer<T> printItem) {
        text.append(open);
        String separator = "\n";
        for (T item : items) {
            text.append(separator).repeat("  ", depth + 1);
            printItem.accept(item);
            separator = ",\n";
        }
        text.append(items.isEmpty() ? " " : "\n" + "  ".repeat(depth)).append(close);
    }
}
