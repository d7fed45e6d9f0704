package dev.larch.index.cost;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonText;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.util.JsonParserDelegate;

/** Reads a part of a source as a tree, which takes many times the heap of its text, within the open budget. */
public final class SourceTrees {
    private static final int BYTES_PER_VALUE = 64;

    private SourceTrees() {}

    /** Reads the value that starts at the parser's current token. */
    public static Json read(JsonParser parser) {
        WorkBudget budget = parser.currentToken().isStructStart() ? WorkBudget.entered() : null;
        return JsonText.read(budget == null ? parser : new Counting(parser, budget));
    }

    private static final class Counting extends JsonParserDelegate {
        private final WorkBudget budget;
        private long bytes;

        Counting(JsonParser parser, WorkBudget budget) {
            super(parser);
            this.budget = budget;
        }

        @Override
        public JsonToken nextToken() {
            JsonToken token = super.nextToken();
            if (token != JsonToken.END_ARRAY) {
                bytes += BYTES_PER_VALUE;
                budget.requireRoom(bytes);
            }
            return token;
        }
    }
}
