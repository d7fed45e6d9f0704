package dev.larch.common.json;

import java.util.function.LongConsumer;

/** Indents JSON the way Elasticsearch does, with a space on each side of a colon. */
final class IndentingSink extends JsonSink {
    private final JsonWriter text;
    private int depth;
    private boolean empty;
    private boolean afterName;

    IndentingSink(JsonWriter text, LongConsumer heap) {
        super(heap);
        this.text = text;
    }

    @Override
    void open(boolean object) {
        startItem();
        text.punctuation(object ? "{" : "[");
        depth++;
        empty = true;
    }

    @Override
    void close(boolean object) {
        depth--;
        if (empty) {
            text.punctuation(" ");
        } else {
            newLine("\n");
        }
        text.punctuation(object ? "}" : "]");
        empty = false;
    }

    @Override
    void name(String name) {
        startItem();
        text.value(name).punctuation(" : ");
        afterName = true;
    }

    @Override
    void scalar(Json value) {
        startItem();
        text.value(value);
    }

    private void startItem() {
        if (!afterName && depth > 0) {
            newLine(empty ? "\n" : ",\n");
        }
        afterName = false;
        empty = false;
    }

    private void newLine(String lineBreak) {
        text.punctuation(lineBreak);
        for (int level = 0; level < depth; level++) {
            text.punctuation("  ");
        }
    }
}
