package dev.larch.search.termvectors;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to report of a document's terms.
 *
 * @param fields names and patterns; none means the fields that store term vectors
 * @param analyzers analyzers to use in place of those of the mapping, by field
 */
public record TermVectorOptions(
        List<String> fields,
        boolean positions,
        boolean offsets,
        boolean payloads,
        boolean fieldStatistics,
        boolean termStatistics,
        Map<String, String> analyzers,
        @Nullable TermChoice choice) {

    /** Keeps each field's most telling terms, by their tf-idf score. */
    public record TermChoice(
            int maxTerms,
            int minTermFrequency,
            int maxTermFrequency,
            int minDocumentFrequency,
            int maxDocumentFrequency,
            int minWordLength,
            int maxWordLength) {

        boolean admits(String term, long frequency, int documents) {
            return frequency >= minTermFrequency
                    && frequency <= maxTermFrequency
                    && documents >= Math.max(1, minDocumentFrequency)
                    && documents <= maxDocumentFrequency
                    && term.length() >= minWordLength
                    && (maxWordLength == 0 || term.length() <= maxWordLength);
        }
    }

    /** Reads its own keys; the caller finishes {@code fields}. */
    public static TermVectorOptions parse(JsonFields fields) {
        Map<String, String> analyzers = new HashMap<>();
        fields.objectOrEmpty("per_field_analyzer").forEach((field, name) -> analyzers.put(field, name.asString(field)));
        JsonObject filter = fields.object("filter");
        return new TermVectorOptions(
                fields.strings("fields"),
                fields.bool("positions", true),
                fields.bool("offsets", true),
                fields.bool("payloads", true),
                fields.bool("field_statistics", true),
                fields.bool("term_statistics", false),
                analyzers,
                filter == null ? null : choice(filter.fields("filter")));
    }

    private static TermChoice choice(JsonFields fields) {
        TermChoice choice = new TermChoice(
                Math.max(0, fields.integer("max_num_terms", 25)),
                fields.integer("min_term_freq", 0),
                fields.integer("max_term_freq", Integer.MAX_VALUE),
                fields.integer("min_doc_freq", 0),
                fields.integer("max_doc_freq", Integer.MAX_VALUE),
                fields.integer("min_word_length", 0),
                fields.integer("max_word_length", 0));
        fields.finish();
        return choice;
    }
}
