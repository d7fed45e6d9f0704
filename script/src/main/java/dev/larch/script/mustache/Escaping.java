package dev.larch.script.mustache;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonString;
import java.net.URL;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** How a template writes the value of a {@code {{variable}}}. */
enum Escaping {
    JSON,
    URL,
    NONE;

    static Escaping of(@Nullable String contentType) {
        return switch (contentType == null ? "application/json" : contentType.split(";", -1)[0].strip()) {
            case "application/json" -> JSON;
            case "application/x-www-form-urlencoded" -> URL;
            case "text/plain" -> NONE;
            default -> throw LarchException.illegalArgument("No encoder found for MIME type [" + contentType + "]");
        };
    }

    String apply(String value) {
        return switch (this) {
            case JSON -> {
                String quoted = new JsonString(value).toString();
                yield quoted.substring(1, quoted.length() - 1);
            }
            case URL -> URLEncoder.encode(value, StandardCharsets.UTF_8);
            case NONE -> value;
        };
    }
}
