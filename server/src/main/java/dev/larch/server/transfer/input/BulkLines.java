package dev.larch.server.transfer.input;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Joins each action line of a bulk request's body to the document after it. Other lines pass through. */
final class BulkLines implements Consumer<InputRow> {
    private static final Pattern ACTION_START =
            Pattern.compile("\\{\"(index|create|update|delete)\":\\{.*", Pattern.DOTALL);
    private static final int START_BYTES = 12;
    private static final Set<String> PLAIN_OPTIONS =
            Set.of("routing", "pipeline", "version", "version_type", "retry_on_conflict");

    private final boolean takesIds;
    private final Consumer<InputRow> next;
    private @Nullable Action open;

    BulkLines(boolean takesIds, Consumer<InputRow> next) {
        this.takesIds = takesIds;
        this.next = next;
    }

    @Override
    public void accept(InputRow row) {
        Action action = open;
        open = action == null ? readAction(row) : null;
        if (open == null) {
            next.accept(action != null && row instanceof InputRow.Loadable document ? join(action, document) : row);
        } else if (open.verb().equals("delete")) {
            finish();
        }
    }

    /** Rejects an action that is still without a document. */
    void finish() {
        if (open != null) {
            next.accept(open.rejected(""));
            open = null;
        }
    }

    private InputRow join(Action action, InputRow.Loadable document) {
        if (action.verb().equals("update")) {
            return action.rejected("\n" + new String(document.source(), StandardCharsets.UTF_8));
        }
        JsonFields options = action.options().fields("action");
        String routing = options.string(options.has("routing") ? "routing" : "_routing");
        return new InputRow.Loadable(
                document.line(), takesIds ? options.string("_id") : document.id(), routing, document.source());
    }

    private static @Nullable Action readAction(InputRow row) {
        if (!(row instanceof InputRow.Loadable document)) {
            return null;
        }
        byte[] source = document.source();
        Matcher start = ACTION_START.matcher(
                new String(source, 0, Math.min(source.length, START_BYTES), StandardCharsets.UTF_8));
        if (!start.matches()) {
            return null;
        }
        JsonObject line = JsonText.parseObject(source);
        JsonObject options = line.object(start.group(1));
        boolean isAction = line.size() == 1
                && options.keys().stream().allMatch(key -> key.startsWith("_") || PLAIN_OPTIONS.contains(key));
        return isAction ? new Action(row.line(), start.group(1), options) : null;
    }

    private record Action(long line, String verb, JsonObject options) {
        InputRow rejected(String rest) {
            return new InputRow.Rejected(
                    line,
                    "the bulk action [" + verb + "] has no whole document to load",
                    JsonObject.of(verb, options) + rest);
        }
    }
}
