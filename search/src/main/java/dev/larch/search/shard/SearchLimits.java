package dev.larch.search.shard;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.search.fetch.FetchSettings;
import dev.larch.search.request.RescoreRequest;
import dev.larch.search.request.ScrollSlice;
import dev.larch.search.request.SearchRequest;
import java.util.List;

/** The limits that an index sets on how deep a search may go. */
public final class SearchLimits {
    public static final Setting<Integer> MAX_RESULT_WINDOW = Setting.integer("index.max_result_window", 10_000, 1)
            .dynamic()
            .describe("The greatest from + size of a search, and the greatest size of a scroll.");
    static final Setting<Integer> MAX_RESCORE_WINDOW = Setting.integer("index.max_rescore_window", 10_000, 1)
            .dynamic()
            .describe("The greatest window_size of a rescore; if it is not set, index.max_result_window.");
    static final Setting<Integer> MAX_SLICES = Setting.integer("index.max_slices_per_scroll", 1024, 1)
            .dynamic()
            .describe("The most slices that a scroll may be cut into.");

    public static final List<Setting<?>> ALL = List.of(MAX_RESULT_WINDOW, MAX_RESCORE_WINDOW, MAX_SLICES);

    private SearchLimits() {}

    static void check(ShardQuery query, Settings settings) {
        SearchRequest request = query.request();
        int most = MAX_RESULT_WINDOW.get(settings);
        long window = (long) request.hits().from() + request.hits().size();
        if (window > most) {
            String excess = " must be less than or equal to: [" + most + "] but was [" + window + "]. ";
            throw LarchException.illegalArgument(
                    query.scrolling()
                            ? "Batch size is too large, size" + excess + "Scroll batch sizes cost as much memory as "
                                    + "result windows so they are controlled by the [index.max_result_window] index "
                                    + "level setting."
                            : "Result window is too large, from + size" + excess + "See the scroll api for a more "
                                    + "efficient way to request large data sets. "
                                    + FetchSettings.advice(MAX_RESULT_WINDOW));
        }
        for (RescoreRequest rescore : request.rescores()) {
            int widest = MAX_RESCORE_WINDOW.isSet(settings) ? MAX_RESCORE_WINDOW.get(settings) : most;
            if (rescore.window() > widest) {
                throw LarchException.illegalArgument("Rescore window [" + rescore.window() + "] is too large. It must "
                        + "be less than [" + widest + "]. " + FetchSettings.advice(MAX_RESCORE_WINDOW));
            }
        }
        ScrollSlice slice = request.slice();
        if (slice != null && slice.max() > MAX_SLICES.get(settings)) {
            throw LarchException.illegalArgument("The number of slices [" + slice.max() + "] is too large. It must be "
                    + "less than [" + MAX_SLICES.get(settings) + "]. " + FetchSettings.advice(MAX_SLICES));
        }
    }
}
