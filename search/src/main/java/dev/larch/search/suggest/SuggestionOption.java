package dev.larch.search.suggest;

import dev.larch.common.json.JsonObject;
import dev.larch.search.hits.Hit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One suggestion.
 *
 * @param frequency in how many documents a suggested term occurs
 * @param details further members to print
 * @param hit the document that a completion comes from
 */
public record SuggestionOption(
        String text,
        float score,
        long frequency,
        JsonObject details,
        @Nullable Hit hit) {
    static final Comparator<SuggestionOption> BY_SCORE =
            Comparator.comparingDouble(SuggestionOption::score).reversed();

    /** Joins options with the same text into one, and keeps the order in which they first appear. */
    static List<SuggestionOption> distinct(List<SuggestionOption> options, BinaryOperator<SuggestionOption> join) {
        Map<String, SuggestionOption> byText = new LinkedHashMap<>();
        options.forEach(option -> byText.merge(option.text, option, join));
        return new ArrayList<>(byText.values());
    }
}
