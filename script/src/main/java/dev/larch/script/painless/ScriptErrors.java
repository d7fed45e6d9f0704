package dev.larch.script.painless;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.script.ScriptSource;
import dev.larch.script.painless.runtime.ScriptAbort;
import java.util.List;
import java.util.Locale;

/** Builds the {@code script_exception} that points at a place in a script. */
final class ScriptErrors {
    private static final int EXCERPT_REACH = 25;

    private ScriptErrors() {}

    static LarchException at(String reason, String name, String source, int offset, Throwable cause) {
        int start = Math.max(0, offset - EXCERPT_REACH);
        int end = Math.min(source.length(), offset + EXCERPT_REACH);
        String lead = start > 0 ? "... " : "";
        String excerpt = lead + source.substring(start, end) + (end < source.length() ? " ..." : "");
        String pointer = " ".repeat(lead.length() + offset - start) + "^---- HERE";
        return ErrorCode.SCRIPT
                .error(reason)
                .with("script_stack", List.of(excerpt, pointer))
                .with("script", name)
                .with("lang", ScriptSource.PAINLESS)
                .with(
                        "position",
                        JsonObject.builder()
                                .put("offset", offset)
                                .put("start", start)
                                .put("end", end)
                                .build())
                .with("caused_by", describe(cause));
    }

    private static JsonObject describe(Throwable cause) {
        if (cause instanceof LarchException) {
            return ErrorJson.describe(cause);
        }
        String type = cause instanceof ScriptAbort abort
                ? abort.type()
                : cause.getClass()
                        .getSimpleName()
                        .replaceAll("(?<=.)(?=[A-Z])", "_")
                        .toLowerCase(Locale.ROOT);
        return JsonObject.builder()
                .put("type", type)
                .put("reason", cause.getMessage())
                .build();
    }
}
