package dev.larch.search.suggest;

import java.util.List;

/** A stretch of the user's text and what is offered for it; options that score below {@code cutoff} are dropped. */
public record SuggestionEntry(String text, int offset, int length, double cutoff, List<SuggestionOption> options) {
    static SuggestionEntry whole(String text, double cutoff, List<SuggestionOption> options) {
        return new SuggestionEntry(text, 0, text.length(), cutoff, options);
    }
}
