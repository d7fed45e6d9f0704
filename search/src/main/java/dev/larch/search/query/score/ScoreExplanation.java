package dev.larch.search.query.score;

import dev.larch.script.ScriptApi;
import org.jspecify.annotations.Nullable;

/** What a score script sees as {@code explanation} when a score is being explained. */
public final class ScoreExplanation implements ScriptApi {
    private @Nullable String description;

    ScoreExplanation() {}

    public void set(String text) {
        description = text;
    }

    String descriptionOr(String fallback) {
        return description == null ? fallback : description;
    }
}
