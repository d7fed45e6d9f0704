package dev.larch.server.dialect.version2.search;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonString;
import dev.larch.common.time.JodaPatterns;

/** Date patterns in requests were Joda-Time's before 7.0. */
final class OldDates {
    private OldDates() {}

    static JsonEdit format(JsonEdit options) {
        return options.change(
                "format",
                format -> format instanceof JsonString(String pattern)
                        ? Json.of(JodaPatterns.translate(pattern))
                        : format);
    }
}
