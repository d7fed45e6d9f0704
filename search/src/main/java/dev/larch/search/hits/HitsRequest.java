package dev.larch.search.hits;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.sort.SortParser;
import dev.larch.search.sort.SortSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which page of matches to return, in which order and with what: the part that searches and inner hits share. */
public record HitsRequest(int from, int size, List<SortSpec> sort, boolean trackScores, FetchRequest fetch) {
    public static final int DEFAULT_INNER_SIZE = 3;

    /** Reads its own keys; the caller finishes {@code fields}. */
    public static HitsRequest parse(JsonFields fields, int defaultSize, @Nullable DocumentLookup lookup) {
        int from = fields.integer("from", 0);
        int size = fields.integer("size", -1);
        if (from < 0) {
            throw LarchException.illegalArgument("[from] parameter cannot be negative, found [" + from + "]");
        }
        if (size < -1) {
            throw LarchException.illegalArgument("[size] parameter cannot be negative, found [" + size + "]");
        }
        return new HitsRequest(
                from,
                size == -1 ? defaultSize : size,
                SortParser.parse(fields.get("sort"), lookup),
                fields.bool("track_scores", false),
                FetchRequest.parse(fields, lookup));
    }

    /** How many of the best matches it takes to fill the page. */
    public int window() {
        return (int) Math.min((long) from + size, Integer.MAX_VALUE);
    }

    /** The page out of the best matches. */
    public <T> List<T> page(List<T> best) {
        return best.subList(Math.min(from, best.size()), Math.min(window(), best.size()));
    }
}
