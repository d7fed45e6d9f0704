package dev.larch.search.fetch;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.search.highlight.HitHighlighter;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.query.QueryContext;
import java.util.List;

/** The limits that an index sets on what is fetched with its hits. */
public final class FetchSettings {
    static final Setting<Integer> MAX_DOC_VALUE_FIELDS = Setting.integer("index.max_docvalue_fields_search", 100, 0)
            .dynamic()
            .describe("The most docvalue_fields that a search may ask for.");
    static final Setting<Integer> MAX_SCRIPT_FIELDS = Setting.integer("index.max_script_fields", 32, 0)
            .dynamic()
            .describe("The most script_fields that a search may ask for.");
    static final Setting<Integer> MAX_INNER_RESULT_WINDOW = Setting.integer("index.max_inner_result_window", 100, 1)
            .dynamic()
            .describe("The greatest from + size of inner hits and top_hits.");

    public static final List<Setting<?>> ALL = List.of(
            MAX_DOC_VALUE_FIELDS, MAX_SCRIPT_FIELDS, MAX_INNER_RESULT_WINDOW, HitHighlighter.MAX_ANALYZED_OFFSET);

    private FetchSettings() {}

    static void checkCount(String option, int count, Setting<Integer> limit, QueryContext context) {
        int most = count == 0 ? 0 : limit.get(context.schema().settings());
        if (count > most) {
            throw LarchException.illegalArgument("Trying to retrieve too many " + option
                    + ". Must be less than or equal to: [" + most + "] but was [" + count + "]. " + advice(limit));
        }
    }

    static void checkInnerWindow(String kind, String owner, HitsRequest request, QueryContext context) {
        int most = MAX_INNER_RESULT_WINDOW.get(context.schema().settings());
        if (request.window() > most) {
            throw LarchException.illegalArgument(kind + " result window is too large, the " + owner
                    + "'s from + size must be less than or equal to: [" + most + "] but was [" + request.window()
                    + "]. " + advice(MAX_INNER_RESULT_WINDOW));
        }
    }

    /** The sentence that ends the error for exceeding a limit. */
    public static String advice(Setting<?> limit) {
        return "This limit can be set by changing the [" + limit.key() + "] index level setting.";
    }
}
